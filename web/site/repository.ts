import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SITE = join(ROOT, "target/site");
/** Where the tools and the unfinished parts are. */
export const WORK = join(ROOT, "target/web");

export function read(path: string): string {
  return readFileSync(join(ROOT, path), "utf8");
}

/** The paths of the files in `folder` whose names end so, sorted. */
export function list(folder: string, ending = ""): string[] {
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(ending));
  return names.sort().map((name) => `${folder}/${name}`);
}
