// How a result or a diagnostic looks in the list of results.

import { create } from "./dom.ts";
import type { Entry, Report, Result } from "./engine/protocol.ts";

export interface Actions {
  goToLine(line: number): void;
  openText(text: string): void;
}

export function entryItem(entry: Entry, actions: Actions): HTMLLIElement {
  const { line } = entry;
  const place =
    line === null
      ? create("span")
      : create(
          "button",
          { className: "line", onclick: () => actions.goToLine(line) },
          `line ${line}`,
        );
  const parts = entry.kind === "report" ? report(entry) : result(entry, actions);
  return create("li", { className: entry.kind }, place, create("div", {}, ...parts));
}

function result(result: Result, actions: Actions): Node[] {
  const parts = result.verdict ? claim(result, result.verdict, actions) : value(result.text);
  if (result.isCut) {
    parts.push(create("p", {}, "This is only the start. The lk command prints all of it."));
  }
  return parts;
}

/** A value may be followed by comments on how it was found. */
function value(text: string): Node[] {
  const [shown, method] = splitAt(text, "\n    # ");
  return [create("pre", {}, shown), ...(method ? [fold("Method", method)] : [])];
}

/** A claim is `line 7 proved: …`, and then its grounds. */
function claim({ text, counterexample }: Result, verdict: string, actions: Actions): Node[] {
  const [headline, grounds] = splitAt(text, "\n");
  const statement = headline.slice(headline.indexOf(verdict) + verdict.length);
  const word = create("strong", { className: verdict }, verdict);
  const parts: Node[] = [create("pre", { className: "claim" }, word, statement)];
  if (counterexample !== null) {
    const details = fold("Counterexample", grounds);
    const onclick = () => actions.openText(counterexample);
    details.open = true;
    details.append(create("button", { onclick }, "Open the counterexample"));
    parts.push(details);
  } else if (grounds) {
    parts.push(fold(verdict === "proved" ? "Proof" : "Reason", grounds));
  }
  return parts;
}

function report({ severity, message, help, text }: Report): Node[] {
  const word = create("strong", { className: severity }, severity);
  return [create("p", {}, word, `: ${message}`), create("p", {}, help), fold("In full", text)];
}

function fold(title: string, text: string): HTMLDetailsElement {
  return create("details", {}, create("summary", {}, title), create("pre", {}, text));
}

/** The lines before `separator`, which starts with a line break, and the rest without its indent. */
function splitAt(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1).replace(/^ {4}/gm, "")];
}
