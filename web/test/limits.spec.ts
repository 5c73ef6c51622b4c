import { expect, test } from "./support/fixtures.ts";

const FAILURES = [
  {
    name: "a matrix of 2^32 cells",
    text: "set S = 65536\nprint lll(integers[S])",
    message: /Done: 1 error.*--max-cells/s,
  },
  {
    name: "running out of memory",
    text: `set S = 1
let a = 2^(1000000 + dim(full[S]))
let a_{i} = -a for i in 1..2000
print a_{i} == a_{i} for i in 1..2000`,
    message: /ran out of memory/,
  },
  {
    name: "running out of stack",
    text: `set S = 1\nlet K = integers[S]\nprint ${"(2 * ".repeat(999)}K${" + K)^d".repeat(999)}`,
    message: /ran out of stack/,
  },
];

// A browser that gives the engine 64 MiB, which is soon filled.
test.use({
  launchOptions: ({ launchOptions }, use) => {
    const args = [...(launchOptions.args ?? []), "--js-flags=--wasm-max-mem-pages=1024"];
    return use({ ...launchOptions, args });
  },
});

for (const { name, text, message } of FAILURES) {
  test(`${name} gives a message, and the page goes on`, async ({ page, play }) => {
    await play.openLinkTo("");
    await play.run(text);
    await expect(page.getByRole("region", { name: "Results" })).toContainText(message);
    await expect(play.editor).toContainText("print");
    await play.run("print 6 * 7");
    await expect(play.results).toHaveText(["line 142"]);
  });
}
