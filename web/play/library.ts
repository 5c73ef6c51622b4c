import type { Example } from "./catalogue.ts";
import { notify } from "./dom.ts";
import { allDrafts, type Draft, readDraft, saveDraft } from "./drafts.ts";
import { unpack } from "./link.ts";
import { type Choice, Menu } from "./menu.ts";

const BAD_LINK = "This link is damaged or cut short, or its program is too long.";
const UNSAVED = "The browser cannot store this text. Keep a copy before you leave the page.";

/**
 * Decides which text is in the editor, and keeps every edit.
 *
 * The address names an example or carries a program. At the first edit the text becomes a draft,
 * which the history entry then names, so that a reload and the Back button find it again.
 */
export class Library {
  private readonly menu: Menu;
  private draft: Draft | undefined;
  private isUnsaved = false;
  private visits = 0;

  constructor(
    private readonly examples: Example[],
    private readonly show: (text: string, shouldRun: boolean) => void,
  ) {
    this.menu = new Menu(examples, (choice) => this.choose(choice));
    addEventListener("popstate", () => this.openAddress());
    addEventListener("beforeunload", (event) => {
      if (this.isUnsaved) event.preventDefault();
    });
  }

  async openAddress(): Promise<void> {
    const visit = ++this.visits;
    const fields = new URLSearchParams(location.hash.slice(1));
    const program = fields.get("program");
    const example = fields.get("example");
    const text = program === null ? undefined : await unpack(program).catch(() => undefined);
    if (visit !== this.visits || !this.mayLeave()) return;

    if (text !== undefined) {
      this.open(text, undefined);
    } else if (!this.openExample(example)) {
      this.openOwn();
      if (program !== null) notify(BAD_LINK);
      else if (example !== null) notify("The example that this link names is not here.");
    }
  }

  /** Opens a text from a file or a result as a new draft. */
  openText(text: string): void {
    if (!this.mayLeave()) return;
    history.pushState(null, "", location.pathname);
    this.open(text, undefined);
    this.keep(text);
  }

  /** Saves the text as it is after an edit. */
  keep(text: string): void {
    try {
      this.draft = saveDraft(text, this.draft);
    } catch {
      this.isUnsaved = true;
      notify(UNSAVED);
      return;
    }
    if (this.isUnsaved) notify("");
    this.isUnsaved = false;
    const choice = { draft: this.draft.id };
    if (history.state?.draft !== choice.draft) history.replaceState(choice, "", location.pathname);
    this.menu.show(choice);
  }

  private choose(choice: Choice): void {
    if ("example" in choice) history.pushState(null, "", `#example=${choice.example}`);
    else history.pushState(choice, "", location.pathname);
    void this.openAddress();
  }

  private openExample(id: string | null | undefined): boolean {
    const example = this.examples.find((each) => each.id === id);
    if (example) this.open(example.text, { example: example.id });
    return example !== undefined;
  }

  /** Opens the draft of this history entry, or else the latest, or else the first example. */
  private openOwn(): void {
    const id: string | undefined = history.state?.draft ?? allDrafts()[0]?.id;
    if (id === undefined) {
      this.openExample(this.examples[0]?.id);
      return;
    }
    const draft = readDraft(id);
    history.replaceState({ draft: id }, "", location.pathname);
    this.open(draft?.text ?? "", { draft: id });
    this.draft = draft;
  }

  private open(text: string, choice: Choice | undefined): void {
    this.draft = undefined;
    this.isUnsaved = false;
    notify("");
    this.menu.show(choice);
    // A draft waits for Run: it may be the very program that made its author reload.
    this.show(text, !(choice && "draft" in choice));
  }

  private mayLeave(): boolean {
    return !this.isUnsaved || confirm("The text in the editor is not stored. Replace it?");
  }
}
