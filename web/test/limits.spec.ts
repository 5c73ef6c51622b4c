import { expect, test } from "./support/fixtures.ts";

const FAILURES = [
  {
    name: "a value with too many cells",
    text: "set S = 1\nprint theta(10^10000 * integers[S], 10^20016)",
    status: "Done: 1 error.",
  },
  {
    name: "running out of memory",
    text: `set S = 1
let a = 2^(30000000 + dim(full[S]))
let a_{i} = -a for i in 1..2000
print a_{i} == a_{i} for i in 1..2000`,
    status: /ran out of memory/,
  },
  {
    name: "running out of stack",
    text: `set S = 1\nlet K = integers[S]\nprint ${"(2 * ".repeat(999)}K${" + K)^d".repeat(999)}`,
    status: /ran out of stack/,
  },
];

for (const { name, text, status } of FAILURES) {
  test(`${name} gives a message, and the page goes on`, async ({ play }) => {
    await play.openLinkTo("");
    await play.run(text);
    await expect(play.status).toHaveText(status);
    await expect(play.editor).toContainText("print");
    await play.run("print 6 * 7");
    await expect(play.results).toHaveText(["line 142"]);
  });
}
