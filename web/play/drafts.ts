// The texts that the user has edited, in the browser's storage.

const PREFIX = "linkages-draft-";

export interface Draft {
  id: string;
  text: string;
  savedAt: number;
}

export function readDraft(id: string): Draft | undefined {
  try {
    const { text, savedAt } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "{}");
    return typeof text === "string" ? { id, text, savedAt } : undefined;
  } catch {
    return undefined;
  }
}

/** The latest comes first. */
export function allDrafts(): Draft[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    const drafts = keys.flatMap((key) => readDraft(key.slice(PREFIX.length)) ?? []);
    return drafts.sort((a, b) => b.savedAt - a.savedAt);
  } catch {
    return [];
  }
}

/**
 * Saves `text` in place of `previous`, or beside it if another tab has changed that. An empty text
 * removes the draft. It throws if the storage is full or forbidden.
 */
export function saveDraft(text: string, previous: Draft | undefined): Draft {
  const stored = previous && readDraft(previous.id);
  const isOurs = previous && (!stored || stored.text === previous.text);
  const id = isOurs ? previous.id : Math.random().toString(36).slice(2);
  const savedAt = Date.now();
  if (text.trim() === "") localStorage.removeItem(PREFIX + id);
  else localStorage.setItem(PREFIX + id, JSON.stringify({ text, savedAt }));
  return { id, text, savedAt };
}
