import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { defineConfig } from "@playwright/test";
import { WORK } from "./site/repository.ts";

const browser = process.env.CHROMIUM ?? "chromium";

export default defineConfig({
  testDir: "test",
  outputDir: join(WORK, "test-results"),
  globalSetup: "./test/support/server.ts",
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: "list",
  // These only catch a hang: a busy machine must not fail a test.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: execFileSync("which", [browser], { encoding: "utf8" }).trim(),
      // Chromium refuses to use its sandbox as root.
      chromiumSandbox: process.getuid?.() !== 0,
      args: ["--disable-gpu", "--disable-quic"],
    },
  },
});
