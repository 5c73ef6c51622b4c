import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import { find } from "../dom.ts";
import type { Checker } from "./checker.ts";
import { colours, setTokens } from "./colours.ts";
import { completion } from "./completion.ts";
import { underline } from "./findings.ts";
import { hover } from "./hover.ts";
import { theme } from "./theme.ts";

/** How long the typing must rest before a check, in milliseconds. */
const DELAY = 150;

interface Listener {
  edited(): void;
  changedLine(): void;
}

export class Editor {
  private readonly view = new EditorView({ parent: find("div", "editor") });
  private readonly extensions: Extension;
  private timer: number | undefined;

  constructor(
    private readonly checker: Checker,
    private readonly listener: Listener,
  ) {
    this.extensions = [
      theme,
      colours,
      completion(checker),
      hover(checker),
      history(),
      lineNumbers(),
      lintGutter(),
      highlightActiveLine(),
      highlightSpecialChars(),
      placeholder("Type a program, or choose an example."),
      // Tab is left to the browser, so that the keyboard can always leave the editor.
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** The line of the cursor. */
  get line(): number {
    return lineOf(this.view.state);
  }

  /** Starts afresh with `text`. This is no edit. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  goToLine(line: number): void {
    const { doc } = this.view.state;
    const anchor = doc.line(Math.min(line, doc.lines)).from;
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  /** Brings the colours and the underlines up to date. */
  recheck(delay = DELAY): void {
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.check(), delay);
  }

  private async check(): Promise<void> {
    const found = await this.checker.check();
    if (!found) return;
    const { state } = this.view;
    const underlines = found.findings.map((finding) => underline(finding, state.doc));
    this.view.dispatch(setDiagnostics(state, underlines), { effects: setTokens.of(found.tokens) });
  }

  private updated({ docChanged, state, startState }: ViewUpdate): void {
    if (docChanged) this.listener.edited();
    else if (lineOf(state) !== lineOf(startState)) this.listener.changedLine();
  }
}

function lineOf(state: EditorState): number {
  return state.doc.lineAt(state.selection.main.head).number;
}
