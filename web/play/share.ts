import { find } from "./dom.ts";
import { fragmentOf, MOST_BYTES } from "./link.ts";

/** Shows a link to `text`, and copies it where the browser allows that. */
export async function share(text: string, hasFiles: boolean): Promise<void> {
  const field = find("input", "link");
  const note = find("p", "link-note");
  field.hidden = new Blob([text]).size > MOST_BYTES;
  field.value = field.hidden ? "" : new URL(await fragmentOf(text), location.href).href;
  note.textContent = field.hidden ? "This program is too long for a link." : "Copy this link.";
  find("p", "link-files").hidden = !hasFiles;
  find("dialog", "sharing").showModal();
  if (field.hidden) return;
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    note.textContent = "The link is copied.";
  } catch {
    // It is selected, to be copied by hand.
  }
}
