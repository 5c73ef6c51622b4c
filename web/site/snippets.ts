import { lexer } from "marked";

/** A block of `.lk` in a page. */
export interface Snippet {
  /** The heading that it stands under. */
  heading: string;
  /** The block with its fences, and without. */
  markdown: string;
  text: string;
  /** A whole program: a block that is marked `continued` comes after those before it. */
  program: string;
}

export function snippetsOf(page: string): Snippet[] {
  const snippets: Snippet[] = [];
  let heading = "";
  for (const token of lexer(page)) {
    if (token.type === "heading") heading = token.text;
    const marks: string[] = token.type === "code" ? (token.lang ?? "").split(" ") : [];
    if (token.type !== "code" || marks[0] !== "lk") continue;
    const before = marks.includes("continued") ? `${snippets.at(-1)?.program}\n` : "";
    const { raw, text } = token;
    snippets.push({ heading, markdown: raw.trimEnd(), text, program: `${before}${text}\n` });
  }
  return snippets;
}
