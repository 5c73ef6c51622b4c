import { fragmentOf, MOST_BYTES } from "../play/link.ts";
import { expect, test } from "./support/fixtures.ts";
import { Play } from "./support/play.ts";
import { ENDLESS } from "./support/programs.ts";

test("a shared link opens and runs in another browser", async ({ browser, page, play }) => {
  await play.openLinkTo("");
  await play.write("print 6 * 7 # ↔ & #");
  await play.button("Share").click();
  const link = page.getByRole("textbox", { name: "Link" });
  await expect(link).toBeVisible();
  const other = await browser.newPage();
  await other.goto(await link.inputValue());
  const reader = new Play(other);
  await expect(reader.editor).toHaveText("print 6 * 7 # ↔ & #");
  await expect(reader.results).toHaveText(["line 142"]);
  await other.close();
});

test("links that readers have kept still open", async ({ play }) => {
  await play.open("#program=eJwrKMrMK1EwU9BSMAcAFt8DJQ");
  await expect(play.results).toHaveText(["line 142"]);
});

test("a link runs under a time limit", async ({ play }) => {
  await play.openLinkTo(ENDLESS);
  await expect(play.status).toContainText("Stopped at the limit of 10 seconds.");
});

test("a link that is cut short, or too long, says so", async ({ page, play }) => {
  const cut = (await fragmentOf(ENDLESS)).slice(0, -12);
  for (const fragment of [cut, await fragmentOf(" ".repeat(MOST_BYTES + 1))]) {
    await page.goto("about:blank");
    await play.open(fragment);
    await expect(play.notice).toContainText("This link is damaged");
  }
});
