import { test as base, expect } from "@playwright/test";
import { Play } from "./play.ts";

export { expect };

/** Every test also fails on an uncaught error, a missing file, or a request to another site. */
export const test = base.extend<{ play: Play }>({
  baseURL: process.env.SITE_URL,
  context: async ({ context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      const url = request.url();
      if (/^http/.test(url) && !url.startsWith(`${baseURL}`)) faults.push(`asked for ${url}`);
    });
    context.on("response", (response) => {
      if (response.status() >= 400) faults.push(`missed ${response.url()}`);
    });
    await use(context);
    expect(faults).toEqual([]);
  },
  play: ({ page }, use) => use(new Play(page)),
});
