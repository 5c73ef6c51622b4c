// What the page and its workers say to each other. Places are offsets in the editor's text.

export interface Program {
  text: string;
  /** What `from` and `use` may read, by path. */
  files: Map<string, Blob>;
  /** It differs whenever the text or the files do. */
  revision: number;
}

export interface Span {
  from: number;
  to: number;
}

export type Severity = "error" | "warning" | "info";
export type Verdict = "holds" | "fails" | "proved" | "refuted" | "unrefuted";

/** What a `print` or an `assert` gave, as the command prints it. */
export interface Result {
  kind: "result";
  line: number;
  verdict: Verdict | null;
  counterexample: string | null;
  text: string;
  isCut: boolean;
}

/** A diagnostic. Its `text` is how the command draws it. */
export interface Report {
  kind: "report";
  line: number | null;
  severity: Severity;
  code: string;
  message: string;
  help: string;
  text: string;
}

export type Entry = Result | Report;

/** How often each kind of entry came up in a run, whether it was shown or not. */
export type Tally = Partial<Record<Verdict | "printed" | "error" | "hidden", number>>;

/** A picture or a plan. */
export interface Figure {
  kind: "figure";
  line: number;
  text: string;
}

/** A diagnostic as the editor shows it. */
export interface Finding extends Span {
  severity: Severity;
  code: string;
  message: string;
  label: string | null;
  help: string;
  remedy: (Span & { insert: string; title: string }) | null;
}

export interface Token extends Span {
  class: string;
}

export interface Offer {
  word: string;
  symbol: string | null;
  class: string;
  detail: string | null;
}

export interface Jobs {
  check(program: Program): { findings: Finding[]; tokens: Token[] };
  complete(program: Program, offset: number): Span & { offers: Offer[] };
  describe(program: Program, offset: number): (Span & { text: string }) | null;
  run(program: Program): Tally;
  draw(program: Program, line: number, dual: boolean, medium: "svg" | "tex"): Figure | Report;
  plan(program: Program, line: number): Figure | Report;
  decode(file: Blob): string;
}

/** A worker is sent the engine first, and then answers each question in turn. */
export type Request = WebAssembly.Module | { job: keyof Jobs; input: unknown[] };

export type Reply =
  | { kind: "entry"; entry: Entry }
  | { kind: "answer"; answer: unknown }
  | { kind: "crash"; message: string };
