import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { convert, fragmentFor, linksOf } from "./pages.ts";
import { list, ROOT, read, WORK } from "./repository.ts";

const BOOK = join(WORK, "book");

/** The book keeps the repository's folders, so that the links between its files stay right. */
export async function buildManual(folder: string): Promise<void> {
  rmSync(BOOK, { recursive: true, force: true });
  cpSync(join(ROOT, "web/site/book"), BOOK, { recursive: true });
  cpSync(join(ROOT, "web/play/tokens.css"), join(BOOK, "tokens.css"));

  const pages = pagesInOrder();
  const contents = pages.map((page) => `- [${titleOf(page)}](${page})\n`);
  write("SUMMARY.md", contents.join(""));
  for (const page of pages) {
    write(page, await convert(page));
    for (const { path } of linksOf(page)) {
      const isAttachment = !pages.includes(path) && fragmentFor(path) === undefined;
      if (isAttachment) cpSync(join(ROOT, path), join(BOOK, "src", path), { recursive: true });
    }
  }
  execFileSync("mdbook", ["build", BOOK, "--dest-dir", folder], { stdio: "inherit" });
}

/** The README, and then the pages in the order of its table, which is their last mention there. */
function pagesInOrder(): string[] {
  const readme = read("README.md");
  const place = (page: string) => readme.lastIndexOf(`](${page})`);
  const pages = ["CONTRIBUTING.md", ...list("docs", ".md")];
  const listed = pages.filter((page) => place(page) >= 0).sort((a, b) => place(a) - place(b));
  return [...new Set(["README.md", ...listed, ...pages])];
}

function titleOf(page: string): string {
  return /^# (.*)/.exec(read(page))?.[1] ?? page;
}

function write(page: string, text: string): void {
  const path = join(BOOK, "src", page);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
