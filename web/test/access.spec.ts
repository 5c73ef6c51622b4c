import { expect, test } from "./support/fixtures.ts";

test("the keyboard alone edits, runs, and leaves the editor", async ({ page, play }) => {
  const { keyboard } = page;
  await play.openLinkTo("");
  for (const control of [play.menu, ...["Run", "Stop", "Share"].map((name) => play.button(name))]) {
    await keyboard.press("Tab");
    await expect(control).toBeFocused();
  }
  for (let i = 0; i < 4; i++) await keyboard.press("Tab");
  await keyboard.type("assert 1 < 2");
  await keyboard.press("ControlOrMeta+Enter");
  await expect(play.status).toHaveText("Done: 1 holds.");
  await keyboard.press("Tab");
  await expect(play.button("line 1")).toBeFocused();
});

test("the colours follow the system's", async ({ page, play }) => {
  await play.openLinkTo("");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(13, 17, 23)");
});

test("the page fits a phone's width", async ({ page, play }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await play.open("#example=examples/six_nodes.lk");
  await expect(play.status).toContainText("Done");
  await expect(play.figure.getByRole("img")).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await play.figure.scrollIntoViewIfNeeded();
  await expect(play.button("Stop")).toBeInViewport({ ratio: 1 });
});
