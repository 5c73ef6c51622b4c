// A page of the manual as mdBook gets it: the same Markdown, with links into the playground.

import { posix } from "node:path";
import { lexer, walkTokens } from "marked";
import { fragmentOf } from "../play/link.ts";
import { highlight } from "./highlight.ts";
import { read } from "./repository.ts";
import { snippetsOf } from "./snippets.ts";

/** Each link to a file of the repository, as it is written and as a path from the root. */
export function linksOf(page: string): { href: string; path: string }[] {
  const links = new Map<string, string>();
  walkTokens(lexer(read(page)), (token) => {
    if (token.type !== "link" && token.type !== "image") return;
    const file = token.href.split("#")[0];
    if (file && !URL.canParse(file)) links.set(token.href, posix.join(page, "..", file));
  });
  return [...links].map(([href, path]) => ({ href, path }));
}

/** The fragment that shows a path in the playground, if that is where it belongs. */
export function fragmentFor(path: string): string | undefined {
  if (path === "examples") return "#example=readme";
  return path.endsWith(".lk") ? `#example=${path}` : undefined;
}

export async function convert(page: string): Promise<string> {
  const playground = `${posix.relative(posix.dirname(`/${page}`), "/play")}/`;
  let rest = read(page);
  for (const { href, path } of linksOf(page)) {
    const fragment = fragmentFor(path);
    if (fragment === undefined) continue;
    rest = rest.replaceAll(`](${href})`, `](${playground}${fragment})`);
    rest = rest.replaceAll(`]: ${href}\n`, `]: ${playground}${fragment}\n`);
  }
  let done = "";
  for (const { markdown, text, program } of snippetsOf(rest)) {
    const start = rest.indexOf(`\n${markdown}`) + 1;
    const address = playground + (await fragmentOf(program));
    done += `${rest.slice(0, start)}<pre><code class="nohighlight">${highlight(text)}</code></pre>\n`;
    done += `<p class="try"><a href="${address}">Open in the playground</a></p>\n`;
    rest = rest.slice(start + markdown.length);
  }
  return done + rest;
}
