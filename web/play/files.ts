import { create, find, notify } from "./dom.ts";

/** The engine's limit on the size of a file. */
const MOST_BYTES = 64 << 20;

/** The files that programs may read: those of the examples, and those that the user has added. */
export class Files {
  private readonly builtIn: [string, Blob][];
  private readonly added = new Map<string, Blob>();

  constructor(
    builtIn: Record<string, string>,
    private readonly onChange: () => void,
    private readonly onProgram: (name: string, content: Blob) => void,
  ) {
    this.builtIn = Object.entries(builtIn).map(([path, text]) => [path, new Blob([text])]);
    const picker = find("input", "picker");
    find("button", "add-file").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      void this.addAll([...(picker.files ?? [])]);
      picker.value = "";
    });
    addEventListener("dragover", (event) => {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    });
    // This comes before the editor's own handler, which would paste the file in.
    addEventListener("drop", (event) => this.drop(event), { capture: true });
  }

  get hasAdded(): boolean {
    return this.added.size > 0;
  }

  all(): Map<string, Blob> {
    return new Map([...this.builtIn, ...this.added]);
  }

  private drop(event: DragEvent): void {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    void this.addAll([...event.dataTransfer.files]);
  }

  private async addAll(files: File[]): Promise<void> {
    for (const file of files) await this.add(file);
    this.changed();
    const program = files.find(({ name }) => name.endsWith(".lk"));
    const content = program && this.added.get(program.name);
    if (content) this.onProgram(program.name, content);
  }

  private async add(file: File): Promise<void> {
    if (file.size > MOST_BYTES) {
      notify(`${file.name} is past the limit of ${MOST_BYTES >> 20} MiB.`);
      return;
    }
    try {
      // A copy stays readable when the file changes on disk.
      this.added.set(file.name, new Blob([await file.arrayBuffer()]));
    } catch {
      notify(`${file.name} cannot be read. If it is a folder, add the files in it.`);
    }
  }

  private changed(): void {
    const items = [...this.added.keys()].map((name) => {
      const onclick = () => {
        this.added.delete(name);
        this.changed();
        find("button", "add-file").focus();
      };
      const remove = create("button", { ariaLabel: `Remove ${name}`, onclick }, "×");
      const verb = name.endsWith(".lk") ? "use" : "from";
      return create("li", {}, create("code", {}, `${verb} "${name}"`), remove);
    });
    find("ul", "files").replaceChildren(...items);
    this.onChange();
  }
}
