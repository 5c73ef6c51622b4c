import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ROOT } from "../../site/repository.ts";

const LK = resolve(ROOT, process.env.LK ?? "target/debug/lk");

/** What `lk` prints for `text`, under the name and with the files that the playground has. */
export function lk(text: string, ...words: string[]): { stdout: string; stderr: string } {
  const cwd = mkdtempSync(join(tmpdir(), "lk-web-"));
  try {
    cpSync(join(ROOT, "examples/data"), join(cwd, "examples/data"), { recursive: true });
    writeFileSync(join(cwd, "program.lk"), text);
    const run = spawnSync(LK, [...words, "program.lk"], { cwd, encoding: "utf8" });
    if (run.error) throw run.error;
    return { stdout: run.stdout, stderr: run.stderr };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
