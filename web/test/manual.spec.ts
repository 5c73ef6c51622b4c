import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { list, read, SITE } from "../site/repository.ts";
import { snippetsOf } from "../site/snippets.ts";
import { expect, test } from "./support/fixtures.ts";

const TRY = { name: "Open in the playground" };

test("a snippet opens in the playground, after those that it continues", async ({ page, play }) => {
  await page.goto("docs/tutorial.html");
  const links = page.getByRole("link", TRY);
  await expect(links).toHaveCount(snippetsOf(read("docs/tutorial.md")).length);
  await links.nth(1).click();
  await expect(play.status).toHaveText(/^Done: \d+ (printed|hold)/);
});

test("the search finds a page", async ({ page }) => {
  await page.goto("");
  await page.getByRole("button", { name: "Searchbar" }).click();
  await page.getByRole("searchbox").pressSequentially("Niemeier");
  await page.locator("#mdbook-searchresults a").first().click();
  await expect(page.locator("main mark").first()).toContainText(/niemeier/i);
});

test("every link and picture within the site leads somewhere", () => {
  const pages = list("docs", ".md").map((page) => page.replace(/md$/, "html"));
  const broken = ["index.html", "CONTRIBUTING.html", "play/index.html", ...pages].flatMap(
    (page) => {
      const base = pathToFileURL(`${SITE}/${page}`);
      const addresses = readFileSync(base, "utf8").matchAll(/ (?:href|src)="([^"]*)"/g);
      const targets = [...addresses].map(([, address = ""]) => new URL(address, base));
      return targets
        .filter((url) => url.protocol === "file:" && !exists(url))
        .map((url) => `${page}: ${url}`);
    },
  );
  expect(broken).toEqual([]);
});

/** Whether the file is there, and if it is a page, the heading too. */
function exists(url: URL): boolean {
  if (!existsSync(url)) return false;
  const hasHeading = url.pathname.endsWith(".html") && url.hash !== "";
  return (
    !hasHeading ||
    readFileSync(url, "utf8").includes(`id="${decodeURIComponent(url.hash.slice(1))}"`)
  );
}
