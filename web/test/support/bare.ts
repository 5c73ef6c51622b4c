// Runs in the page: the site's own worker and engine, without the panes around them.

import { Engine, Interruption } from "../../play/engine/engine.ts";
import { loadCode } from "../../play/engine/load.ts";
import type { Entry } from "../../play/engine/protocol.ts";

let entries: Entry[] = [];
const started = loadCode().then((code) => new Engine(code, (entry) => entries.push(entry)));

/** The entries of a run, and the program's first diagram. */
export async function evaluate(text: string, data: Record<string, string>) {
  const engine = await started;
  const files = new Map(Object.entries(data).map(([path, text]) => [path, new Blob([text])]));
  const program = { text, files, revision: 0 };
  entries = [];
  const end = await engine.askWithoutLimit("run", program);
  if (end instanceof Interruption) throw new Error(end.message);
  const figure = await engine.askWithoutLimit("draw", program, 0, false, "svg");
  if (figure instanceof Interruption) throw new Error(figure.message);
  return { entries, svg: figure.kind === "figure" ? figure.text : "" };
}
