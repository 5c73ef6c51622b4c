import { create, find } from "./dom.ts";
import { Engine, Interruption, REPLACED, STOPPED } from "./engine/engine.ts";
import type { Code } from "./engine/load.ts";
import type { Figure, Program, Report } from "./engine/protocol.ts";

/** How long the cursor and the text must rest, in milliseconds. */
const DELAY = 250;
/** The browser draws a picture on the page's thread, which one of more characters would freeze. */
const LARGEST_SHOWN = 1_000_000;

/** The pane with the diagram of the statement under the cursor, its dual or its plan. */
export class Diagram {
  private readonly views = find("form", "views");
  private readonly figure = find("div", "figure");
  private readonly caption = find("p", "caption");
  private readonly downloads = find("fieldset", "downloads");
  private readonly engine: Engine;
  private timer: number | undefined;

  constructor(
    code: Code,
    private readonly subject: () => { program: Program; line: number },
  ) {
    this.engine = new Engine(code);
    this.views.addEventListener("change", () => this.refresh(0));
    find("button", "save-svg").addEventListener("click", () => this.save("svg"));
    find("button", "save-tex").addEventListener("click", () => this.save("tex"));
  }

  refresh(delay = DELAY): void {
    this.engine.stop(REPLACED);
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.draw(), delay);
    this.figure.ariaBusy = "true";
  }

  stop(): void {
    if (this.figure.ariaBusy === "true") this.showMessage(STOPPED.message);
    window.clearTimeout(this.timer);
    this.engine.stop(STOPPED);
  }

  private get view() {
    return new FormData(this.views).get("view") as "diagram" | "dual" | "plan";
  }

  private async draw(): Promise<void> {
    const { program, line } = this.subject();
    const { view } = this;
    const figure = await this.unlessFailed(
      view === "plan"
        ? this.engine.ask("plan", program, line)
        : this.engine.ask("draw", program, line, view === "dual", "svg"),
    );
    if (!figure) return;
    if (figure.text.length > LARGEST_SHOWN) {
      this.showMessage("This is too large to show here, but the picture can be downloaded.");
    } else if (view === "plan") {
      this.show(create("pre", {}, figure.text));
    } else {
      // As an image, an SVG can run nothing and fetch nothing.
      const src = `data:image/svg+xml,${encodeURIComponent(figure.text)}`;
      const kind = view === "dual" ? "dual diagram" : "diagram";
      this.show(create("img", { src, alt: `The ${kind} of line ${figure.line}` }));
    }
    this.caption.textContent = `line ${figure.line}`;
    this.downloads.disabled = false;
  }

  private async save(medium: "svg" | "tex"): Promise<void> {
    const { program, line } = this.subject();
    const isDual = this.view === "dual";
    const figure = await this.unlessFailed(this.engine.ask("draw", program, line, isDual, medium));
    if (!figure) return;
    const href = URL.createObjectURL(new Blob([figure.text], { type: "application/octet-stream" }));
    create("a", { href, download: `${isDual ? "dual" : "diagram"}.${medium}` }).click();
    window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** The figure, if there is one. If not, the pane says why. */
  private async unlessFailed(question: Promise<Figure | Report | Interruption>) {
    const answer = await question;
    if (answer instanceof Interruption) {
      if (answer.cause !== "replaced") this.showMessage(answer.message);
    } else if (answer.kind === "report") {
      const reason = answer.line === null ? answer.help : `see line ${answer.line}`;
      this.showMessage(`No diagram: ${answer.message}; ${reason}.`);
    } else {
      return answer;
    }
  }

  private showMessage(message: string): void {
    this.show(create("p", {}, message));
    this.caption.textContent = "";
    this.downloads.disabled = true;
  }

  private show(content: Node): void {
    this.figure.replaceChildren(content);
    this.figure.ariaBusy = "false";
  }
}
