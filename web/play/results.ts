import { find } from "./dom.ts";
import { Engine, Interruption, REPLACED, STOPPED } from "./engine/engine.ts";
import type { Code } from "./engine/load.ts";
import type { Program, Tally } from "./engine/protocol.ts";
import { type Actions, entryItem } from "./entries.ts";

/** The words for one of each kind, and for several. */
const WORDS: [keyof Tally, string, string][] = [
  ["error", "error", "errors"],
  ["refuted", "refuted", "refuted"],
  ["fails", "fails", "fail"],
  ["unrefuted", "unrefuted", "unrefuted"],
  ["proved", "proved", "proved"],
  ["holds", "holds", "hold"],
  ["printed", "printed", "printed"],
  ["hidden", "not shown", "not shown"],
];

/** The pane that runs the program and lists what comes of it. */
export class Results {
  private readonly list = find("ol", "results");
  private readonly status = find("p", "status");
  private readonly stale = find("p", "stale");
  private readonly engine: Engine;

  constructor(code: Code, actions: Actions) {
    this.engine = new Engine(code, (entry) => this.list.append(entryItem(entry, actions)));
  }

  async run(program: Program, { isLimited }: { isLimited: boolean }): Promise<void> {
    this.clear("Running…");
    const { engine } = this;
    const end = await (isLimited
      ? engine.ask("run", program)
      : engine.askWithoutLimit("run", program));
    if (!(end instanceof Interruption)) this.status.textContent = summary(end);
    else if (end.cause === "time") this.status.textContent = `${end.message} Run has no limit.`;
    else if (end.cause !== "replaced") this.status.textContent = end.message;
  }

  stop(): void {
    this.engine.stop(STOPPED);
  }

  clear(status: string): void {
    this.engine.stop(REPLACED);
    this.list.replaceChildren();
    this.stale.hidden = true;
    this.status.textContent = status;
  }

  /** Says that the program is no longer the one that gave these results. */
  outdate(): void {
    this.stale.hidden = this.list.childElementCount === 0;
  }
}

function summary(tally: Tally): string {
  const counts = WORDS.flatMap(([kind, one, several]) => {
    const count = tally[kind];
    return count ? `${count} ${count === 1 ? one : several}` : [];
  });
  return `Done: ${counts.join(", ") || "there is no print or assert"}.`;
}
