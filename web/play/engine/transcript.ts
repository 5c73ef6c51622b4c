import type { Entry, Tally } from "./protocol.ts";

/** More than these would keep the page too busy to answer a click on Stop. */
const MOST_ENTRIES = 1000;
const MOST_CHARACTERS = 1_000_000;

/** Counts the entries of a run, and passes on as many as the page can show. */
export class Transcript {
  readonly tally: Tally = {};
  private entries = 0;
  private characters = 0;

  constructor(private readonly show: (entry: Entry) => void) {}

  hear(json: string): void {
    const entry: Entry = JSON.parse(json);
    if (entry.kind === "result") {
      this.count(entry.verdict ?? "printed");
    } else if (entry.severity === "error" && entry.code !== "lk::assertion") {
      this.count("error");
    }
    this.entries += 1;
    this.characters += entry.text.length;
    if (this.entries <= MOST_ENTRIES && this.characters <= MOST_CHARACTERS) {
      this.show(entry);
    } else {
      this.count("hidden");
    }
  }

  private count(kind: keyof Tally): void {
    this.tally[kind] = (this.tally[kind] ?? 0) + 1;
  }
}
