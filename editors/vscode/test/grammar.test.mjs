// Runs the grammar on the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import test from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const engine = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(readFileSync(engine));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("../syntaxes/lk.tmLanguage.json")),
}).loadGrammar("source.lk");

/** Each token that has a scope, as `text:scope`. */
function scoped(line) {
  const tokens = grammar.tokenizeLine(line, null).tokens.filter(({ scopes }) => scopes[1]);
  const text = (token) => line.slice(token.startIndex, token.endIndex);
  return tokens.map((token) => `${text(token)}:${token.scopes[1].split(".")[0]}`).join(" ");
}

test("a name is whole, whatever word it starts with", () => {
  assert.equal(
    scoped("let set' = inner2ᵈ ↔ det2(L₁) # let"),
    "let:keyword set':variable =:keyword inner2:variable ᵈ:keyword ↔:keyword det2:entity " +
      "L₁:variable # let:comment",
  );
});

test("a range is no decimal, and a string holds no comment", () => {
  assert.equal(
    scoped('1..2.5e3 use "a#b"'),
    '1:constant ..:keyword 2.5e3:constant use:keyword "a#b":string',
  );
});

test("every word of the language is coloured", () => {
  const words = [...read("../../../grammar/lk.pest").matchAll(/"([a-z]+)" ~ !name_rest/g)];
  assert.ok(words.length > 20);
  for (const [, word] of words) {
    const line = { d: "^d", perp: "^perp", use: 'use "a"' }[word] ?? word;
    assert.doesNotMatch(scoped(line), /:variable/);
  }
});
