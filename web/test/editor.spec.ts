import { expect, test } from "./support/fixtures.ts";

test.beforeEach(({ play }) => play.openLinkTo(""));

test("a malformed linkage is underlined as it is typed, until it is mended", async ({
  page,
  play,
}) => {
  // The comment's characters differ in length between the editor and the engine.
  await play.editor.pressSequentially("set S = 2 # ↔ 𝔽\nprint lattice[S] { 1 0; 1 2 3");
  await play.editor.pressSequentially(" }");
  const underline = page.locator(".cm-lintRange-error");
  await expect.poll(async () => (await underline.allTextContents()).join("")).toBe("1 2 3");
  await underline.first().hover();
  await expect(page.locator(".cm-diagnostic")).toContainText("3 entries");
  for (const key of ["ArrowLeft", "ArrowLeft", "Backspace"]) await page.keyboard.press(key);
  await expect(underline).toHaveCount(0);
});

test("a misspelt name has a quick fix", async ({ page, play }) => {
  await play.write("let total = 1\nprint totl");
  await page.locator(".cm-lintRange-error").hover();
  await page.locator(".cm-diagnosticAction").click();
  await expect(play.editor).toContainText("print total");
});

test("words are coloured, and show their type", async ({ page, play }) => {
  await play.write("set S = 2\nprint det2(integers[S])");
  await expect(page.locator(".lk-set")).toHaveText(["S", "S"]);
  await page.locator(".lk-function", { hasText: "det2" }).hover();
  await expect(page.locator(".description")).toContainText("det2(");
});

test("names and symbols are completed", async ({ page, play }) => {
  const offer = page.locator(".cm-tooltip-autocomplete:not([class*=disabled]) [aria-selected]");
  await play.write("set S = 1\nlet Kernel = full[S]\nprint ");
  await play.editor.pressSequentially("Ker");
  await expect(offer).toContainText("Kernel");
  await play.editor.press("Tab");
  await play.editor.pressSequentially(" \\cir");
  await expect(offer).toContainText("\\circ");
  await play.editor.press("Enter");
  await expect(play.editor).toContainText("print Kernel ∘");
});

test("the text survives a reload, and the choice of an example", async ({ page, play }) => {
  await play.write("print 6 * 7");
  await expect(page).toHaveURL("play/");
  await page.reload();
  await expect(play.editor).toHaveText("print 6 * 7");
  await play.menu.selectOption({ label: "six nodes" });
  await expect(play.editor).toContainText("six-node diagram");
  await page.goBack();
  await expect(play.editor).toHaveText("print 6 * 7");
});
