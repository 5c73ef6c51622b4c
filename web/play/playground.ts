import type { Catalogue } from "./catalogue.ts";
import { Diagram } from "./diagram.ts";
import { find, notify } from "./dom.ts";
import { Checker } from "./editor/checker.ts";
import { Editor } from "./editor/editor.ts";
import { Engine, Interruption } from "./engine/engine.ts";
import type { Code } from "./engine/load.ts";
import type { Program } from "./engine/protocol.ts";
import { Files } from "./files.ts";
import { Library } from "./library.ts";
import { Results } from "./results.ts";
import { share } from "./share.ts";

/** Joins the parts of the page. Checking, running and drawing have a worker each. */
export class Playground {
  private readonly checker: Checker;
  private readonly editor: Editor;
  private readonly results: Results;
  private readonly diagram: Diagram;
  private readonly files: Files;
  private readonly library: Library;
  private readonly decoder: Engine;
  private program: Program = { text: "", files: new Map(), revision: 0 };

  constructor(code: Code, catalogue: Catalogue) {
    this.checker = new Checker(code, () => this.program);
    this.editor = new Editor(this.checker, {
      edited: () => {
        this.changed();
        this.library.keep(this.program.text);
      },
      changedLine: () => this.diagram.refresh(),
    });
    this.results = new Results(code, {
      goToLine: (line) => this.editor.goToLine(line),
      openText: (text) => this.library.openText(text),
    });
    this.diagram = new Diagram(code, () => ({ program: this.program, line: this.editor.line }));
    this.files = new Files(
      catalogue.files,
      () => this.changed(),
      (name, content) => this.openFile(name, content),
    );
    this.library = new Library(catalogue.examples, (text, shouldRun) => this.open(text, shouldRun));
    this.decoder = new Engine(code);
  }

  async start(): Promise<void> {
    await this.library.openAddress();
    find("button", "run").addEventListener("click", () => this.run());
    find("button", "stop").addEventListener("click", () => this.stop());
    find("button", "share").addEventListener("click", () => {
      void share(this.program.text, this.files.hasAdded);
    });
    addEventListener("keydown", (event) => this.shortcut(event), { capture: true });
    find("fieldset", "controls").disabled = false;
  }

  private shortcut(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey)) return;
    if (event.key === "Enter") this.run();
    else if (event.key === ".") this.stop();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private run(): void {
    void this.results.run(this.program, { isLimited: false });
  }

  private stop(): void {
    this.results.stop();
    this.diagram.stop();
    this.checker.stop();
  }

  private open(text: string, shouldRun: boolean): void {
    this.editor.open(text);
    this.changed(0);
    if (shouldRun) void this.results.run(this.program, { isLimited: true });
    else this.results.clear("Press Run, or Ctrl-Enter.");
  }

  /** A program that is dropped is opened, unless the one in the editor is waiting to `use` it. */
  private async openFile(name: string, content: Blob): Promise<void> {
    if ([`"${name}"`, `/${name}"`].some((path) => this.program.text.includes(path))) return;
    const text = await this.decoder.ask("decode", content);
    if (text instanceof Interruption) notify(text.message);
    else this.library.openText(text);
  }

  private changed(delay?: number): void {
    const revision = this.program.revision + 1;
    this.program = { text: this.editor.text, files: this.files.all(), revision };
    this.editor.recheck(delay);
    this.diagram.refresh(delay);
    this.results.outdate();
  }
}
