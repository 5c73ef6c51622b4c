import { expect, test } from "./support/fixtures.ts";

const READER = 'set S = 2\nprint det2(lattice[S] from "data/basis.txt")';

test("a dropped file is read, until it is removed", async ({ page, play }) => {
  const underline = page.locator(".cm-lintRange-error");
  await play.openLinkTo(READER);
  await expect(play.results).toContainText(["drop it on the page first"]);
  await expect(underline).toBeVisible();
  await play.drop("basis.txt", "2 0\n1 3\n");
  await expect(underline).toHaveCount(0);
  await play.button("Run").click();
  await expect(play.results).toHaveText(["line 236"]);
  await play.button("Remove basis.txt").click();
  await expect(underline).toBeVisible();
});

test("a program that is added with the button is opened", async ({ page, play }) => {
  await play.openLinkTo("");
  const chooser = page.waitForEvent("filechooser");
  await play.button("Add a file").click();
  const buffer = Buffer.from("\ufeffprint 6 * 7", "utf16le");
  await (await chooser).setFiles({ name: "mine.lk", mimeType: "text/plain", buffer });
  await expect(play.editor).toHaveText("print 6 * 7");
  await expect(play.results).toHaveText(["line 142"]);
});
