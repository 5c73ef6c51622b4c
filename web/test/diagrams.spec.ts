import { readFileSync } from "node:fs";
import { lk } from "./support/command.ts";
import { expect, test } from "./support/fixtures.ts";
import { TWO_DIAGRAMS } from "./support/programs.ts";

test.beforeEach(({ play }) => play.openLinkTo(TWO_DIAGRAMS));

test("the diagram, its dual and its plan follow the cursor", async ({ page, play }) => {
  const picture = play.figure.getByRole("img");
  await expect(picture).toHaveAccessibleName("The diagram of line 5");
  await play.button("line 6").click();
  await expect(picture).toHaveAccessibleName("The diagram of line 6");
  await expect(picture).toHaveAttribute("src", /Third/);
  await page.getByLabel("Dual").check();
  await expect(picture).toHaveAccessibleName("The dual diagram of line 6");
  await page.getByLabel("Plan").check();
  await expect(play.figure.locator("pre")).toHaveText(
    lk(TWO_DIAGRAMS, "plan", "--line", "6").stdout,
  );
});

test("the downloads are the command's pictures", async ({ page, play }) => {
  await page.getByLabel("Dual").check();
  await expect(play.figure.getByRole("img")).toHaveAccessibleName(/dual/);
  for (const [medium, name] of Object.entries({ svg: "SVG", tex: "TikZ" })) {
    const started = page.waitForEvent("download");
    await play.button(`Download ${name}`).click();
    const download = await started;
    expect(download.suggestedFilename()).toBe(`dual.${medium}`);
    const { stdout } = lk(TWO_DIAGRAMS, "diagram", "--dual", "--to", medium);
    expect(readFileSync(await download.path(), "utf8")).toBe(stdout);
  }
});
