import { find } from "../dom.ts";
import { Engine, Interruption, REPLACED, STOPPED } from "../engine/engine.ts";
import type { Code } from "../engine/load.ts";
import type { Program } from "../engine/protocol.ts";

/** Answers the editor's questions about the text as it stands. With no answer, it gives nothing. */
export class Checker {
  private readonly engine: Engine;
  private revision: number | undefined;

  constructor(
    code: Code,
    private readonly program: () => Program,
  ) {
    this.engine = new Engine(code);
  }

  async check() {
    const program = this.current();
    const answer = await this.engine.ask("check", program);
    const trouble = answer instanceof Interruption ? answer.message : "";
    find("p", "unchecked").textContent = trouble && `The text is not checked. ${trouble}`;
    return this.ifCurrent(program, answer);
  }

  async complete(offset: number) {
    const program = this.current();
    return this.ifCurrent(program, await this.engine.ask("complete", program, offset));
  }

  async describe(offset: number) {
    const program = this.current();
    return this.ifCurrent(program, await this.engine.ask("describe", program, offset));
  }

  stop(): void {
    this.engine.stop(STOPPED);
  }

  /** The program now. Any work on an earlier one is dropped. */
  private current(): Program {
    const program = this.program();
    if (program.revision !== this.revision) this.engine.stop(REPLACED);
    this.revision = program.revision;
    return program;
  }

  private ifCurrent<Answer>(program: Program, answer: Answer | Interruption): Answer | undefined {
    const isCurrent = program.revision === this.program().revision;
    return isCurrent && !(answer instanceof Interruption) ? answer : undefined;
  }
}
