import type { Example } from "./catalogue.ts";
import { create, find } from "./dom.ts";
import { allDrafts, type Draft } from "./drafts.ts";

/** What the menu can open. A new program is a draft that does not exist yet. */
export type Choice = { example: string } | { draft: string };

/** The list of the user's programs, the examples and the recipes. */
export class Menu {
  private readonly select = find("select", "menu");
  private readonly drafts = create("optgroup", { label: "Your programs" });

  constructor(examples: Example[], open: (choice: Choice) => void) {
    this.select.append(this.drafts);
    for (const label of new Set(examples.map(({ group }) => group))) {
      const members = examples.filter(({ group }) => group === label);
      const options = members.map(({ id, title }) => option(title, { example: id }));
      this.select.append(create("optgroup", { label }, ...options));
    }
    this.select.addEventListener("change", () => open(JSON.parse(this.select.value)));
  }

  /** Lists the drafts as they are now, and marks what is open. */
  show(current: Choice | undefined): void {
    const options = allDrafts().map((draft) => option(titleOf(draft), { draft: draft.id }));
    this.drafts.replaceChildren(option("New program", { draft: "" }), ...options);
    this.select.value = JSON.stringify(current);
    if (this.select.selectedIndex < 0) this.select.selectedIndex = 0;
  }
}

function option(title: string, choice: Choice): HTMLOptionElement {
  return create("option", { value: JSON.stringify(choice) }, title);
}

function titleOf({ text, savedAt }: Draft): string {
  const start = /[^#\s].{0,35}/u.exec(text)?.[0] ?? "";
  const time = new Date(savedAt).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  return `${start} (${time})`;
}
