import { expect, test } from "./support/fixtures.ts";
import { ENDLESS } from "./support/programs.ts";

test("a new visitor sees the README's example evaluated, and unfolds its proof", async ({
  play,
}) => {
  await play.open();
  await expect(play.results).toContainText(["[16, 3]", "proved: (H ↔ A)^d == H^d ⇌ A^d"]);
  await expect(play.status).toHaveText("Done: 1 proved, 1 printed.");
  const proof = play.results.locator("details pre").last();
  await expect(proof).toBeHidden();
  await play.results.getByText("Proof").click();
  await expect(proof).toBeVisible();
  await expect(proof).toContainText("dual");
  await expect(play.figure.getByRole("img")).toBeVisible();
});

test("a refuted claim has a counterexample that can be run", async ({ play }) => {
  await play.openLinkTo("set S\nlinkage K[S]\nassert K == K^d");
  await expect(play.status).toHaveText("Done: 1 refuted.");
  await play.button("Open the counterexample").click();
  await expect(play.editor).toContainText("let K =");
  await expect(play.status).toContainText("Done: 1");
  await expect(play.results.locator("strong").first()).toHaveText(/holds|fails/);
});

test("Stop ends an endless job, and keeps the results so far", async ({ play }) => {
  await play.openLinkTo("");
  await play.run(ENDLESS);
  await expect(play.results).toHaveText(["line 27"]);
  await play.editor.pressSequentially("# still typing");
  await expect(play.editor).toContainText("# still typing");
  await expect(play.status).toHaveText("Running…");
  await play.button("Stop").click();
  await expect(play.status).toHaveText("Stopped.");
  await expect(play.results).toHaveCount(1);
  await play.run("print 6 * 7");
  await expect(play.results).toHaveText(["line 142"]);
});

test("a flood of results is counted, and only its start is shown", async ({ play }) => {
  await play.openLinkTo("");
  await play.run("print i for i in 1..3000");
  await expect(play.status).toHaveText("Done: 3000 printed, 2000 not shown.");
  await expect(play.results).toHaveCount(1000);
});

test("markup in a program stays text", async ({ page, play }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await play.openLinkTo(`set S = 1\nprint lattice[S] from "${markup}"`);
  await expect(play.results).toContainText([`cannot read ${markup}`]);
  await play.drop(markup, "1");
  await expect(page.locator("#files")).toContainText(markup);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});
