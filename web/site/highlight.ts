// Colours the manual's snippets by the grammar that the editors use.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { read } from "./repository.ts";

/** The class in `tokens.css` for the scopes that start so. The first that fits is taken. */
const CLASSES = [
  ["keyword.operator.lk", "operator"],
  ["keyword", "keyword"],
  ["storage", "keyword"],
  ["entity", "function"],
  ["constant", "number"],
  ["string", "string"],
  ["comment", "comment"],
] as const;

const matcher = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(readFileSync(matcher));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => null,
}).addGrammar(JSON.parse(read("editors/vscode/syntaxes/lk.tmLanguage.json")));

/** A program as HTML. */
export function highlight(program: string): string {
  return program.split("\n").map(highlightLine).join("\n");
}

function highlightLine(line: string): string {
  const parts = grammar.tokenizeLine(line, null).tokens.map(({ startIndex, endIndex, scopes }) => {
    const text = line.slice(startIndex, endIndex).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const kind = CLASSES.find(([start]) => scopes[1]?.startsWith(start))?.[1];
    return kind ? `<span class="lk-${kind}">${text}</span>` : text;
  });
  return parts.join("");
}
