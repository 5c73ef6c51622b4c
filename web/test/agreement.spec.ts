// The engine has 32-bit words and one thread in a browser, and must still say what the command does.

import { fileURLToPath } from "node:url";
import type { Page } from "@playwright/test";
import { buildSync } from "esbuild";
import { catalogue } from "../site/examples.ts";
import { list, read } from "../site/repository.ts";
import { snippetsOf } from "../site/snippets.ts";
import type * as Bare from "./support/bare.ts";
import { lk } from "./support/command.ts";
import { expect, test } from "./support/fixtures.ts";

declare const bare: typeof Bare;

const { examples, files } = catalogue();

/** The one message that is meant to differ. */
const MISSING_FILE = ["no such file or directory", "drop it on the page first"] as const;

async function compare(page: Page, programs: { id: string; text: string }[]): Promise<void> {
  expect(programs.length).toBeGreaterThan(10);
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL("support/bare.ts", import.meta.url))],
    bundle: true,
    globalName: "bare",
    footer: { js: "globalThis.bare = bare;" },
    write: false,
  });
  await page.evaluate(outputFiles.map(({ text }) => text).join(""));
  for (const { id, text } of programs) {
    await test.step(id, async () => {
      const { entries, svg } = await page.evaluate(
        (input) => bare.evaluate(input.text, input.files),
        { text, files },
      );
      const stream = (kind: string) =>
        entries.flatMap((entry) => (entry.kind === kind ? `${entry.text}\n` : [])).join("");
      const { stdout, stderr } = lk(text, "eval", "--explain");
      expect.soft(stream("result"), id).toBe(stdout);
      expect.soft(stream("report"), id).toBe(stderr.replace(...MISSING_FILE));
      expect.soft(svg, id).toBe(lk(text, "diagram", "--to", "svg").stdout);
    });
  }
}

test.beforeEach(({ play }) => play.openLinkTo(""));

test("each example gives the command's results, diagnostics and picture", async ({ page }) => {
  await compare(page, examples);
});

test("so does each snippet of the manual", async ({ page }) => {
  const snippets = list("docs", ".md").flatMap((path) =>
    snippetsOf(read(path)).map(({ program }, i) => ({ id: `${path} ${i + 1}`, text: program })),
  );
  const isNew = (text: string) => !examples.some((example) => example.text.endsWith(text));
  await compare(
    page,
    snippets.filter(({ text }) => isNew(text)),
  );
});
