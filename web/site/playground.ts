import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { catalogue } from "./examples.ts";
import { ROOT, WORK } from "./repository.ts";

const ICON = "../site/book/theme/favicon.svg";

export async function buildPlayground(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  await build({
    absWorkingDir: join(ROOT, "web/play"),
    entryPoints: ["index.html", "style.css", "main.ts", "engine/worker.ts", ICON],
    entryNames: "[name]",
    loader: { ".html": "copy", ".svg": "copy" },
    outdir: folder,
    bundle: true,
    format: "esm",
    target: "es2022",
    minify: true,
  });
  const engine = readFileSync(join(WORK, "engine/engine_bg.wasm"));
  writeFileSync(join(folder, "engine.gzip"), gzipSync(engine, { level: 9 }));
  writeFileSync(join(folder, "examples.json"), JSON.stringify(catalogue()));
}
