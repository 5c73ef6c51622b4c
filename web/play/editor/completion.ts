import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  closeCompletion,
  moveCompletionSelection,
  selectedCompletion,
  selectedCompletionIndex,
  startCompletion,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import type { Offer } from "../engine/protocol.ts";
import type { Checker } from "./checker.ts";

/** Completes names, and turns `\circ` and its kin into symbols. */
export function completion(checker: Checker): Extension {
  async function source(context: CompletionContext) {
    // An edit voids the answer. Unless the editor is told so, it does not ask again.
    context.addEventListener("abort", () => {}, { onDocChange: true });
    const { pos, explicit } = context;
    const found = await checker.complete(pos);
    if (!found || (found.from === found.to && !explicit)) return null;
    return { from: found.from, options: found.offers.map(option), filter: false };
  }
  const keys = keymap.of([
    { key: "Ctrl-Space", run: startCompletion },
    { key: "Escape", run: closeCompletion },
    { key: "ArrowDown", run: moveCompletionSelection(true) },
    { key: "ArrowUp", run: moveCompletionSelection(false) },
    { key: "Tab", run: acceptCompletion },
    { key: "Enter", run: acceptIfMeant },
  ]);
  const settings = { override: [source], defaultKeymap: false, icons: false, interactionDelay: 0 };
  return [autocompletion(settings), Prec.highest(keys)];
}

function option({ word, symbol, detail }: Offer): Completion {
  return { label: word, apply: symbol ?? word, detail: detail ?? undefined };
}

/** Enter after a name such as `S` ends the line, even if the list happens to start with `S1`. */
function acceptIfMeant(view: EditorView): boolean {
  const isSymbol = selectedCompletion(view.state)?.label.startsWith("\\");
  const wasPicked = Boolean(selectedCompletionIndex(view.state));
  return (isSymbol || wasPicked) && acceptCompletion(view);
}
