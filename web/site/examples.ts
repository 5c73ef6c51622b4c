import { basename } from "node:path";
import type { Catalogue, Example } from "../play/catalogue.ts";
import { list, read } from "./repository.ts";
import { snippetsOf } from "./snippets.ts";

/** The README's program, the files in `examples/`, the recipes, and the gallery of diagrams. */
export function catalogue(): Catalogue {
  const [readme] = snippetsOf(read("README.md"));
  if (!readme) throw new Error("the README has no program");
  const first = {
    id: "readme",
    group: "Examples",
    title: "a code and a proof",
    text: readme.program,
  };
  return {
    examples: [
      first,
      ...folder("examples", "Examples"),
      ...recipes(),
      ...folder("docs/gallery", "Diagrams"),
    ],
    files: Object.fromEntries(list("examples/data").map((path) => [path, read(path)])),
  };
}

/** A file's id is its path. */
function folder(name: string, group: string): Example[] {
  return list(name, ".lk").map((path) => {
    const title = basename(path, ".lk").replaceAll("_", " ");
    return { id: path, group, title, text: read(path) };
  });
}

/** A recipe is the last program under its heading. */
function recipes(): Example[] {
  const snippets = snippetsOf(read("docs/recipes.md"));
  const programs = new Map(snippets.map(({ heading, program }) => [heading, program]));
  return [...programs].map(([title, program]) => {
    const id = `recipes/${title.toLowerCase().replace(/\W+/g, "-")}`;
    return { id, group: "Recipes", title, text: `# ${title}\n${program}` };
  });
}
