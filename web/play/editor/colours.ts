import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Token } from "../engine/protocol.ts";

export const setTokens = StateEffect.define<Token[]>();

/** The colours of the last check. They move with the text until the next one. */
export const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes }) {
    const tokens = effects.find((effect) => effect.is(setTokens))?.value;
    return tokens ? Decoration.set(tokens.filter(hasText).map(mark)) : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

function hasText({ from, to }: Token): boolean {
  return from < to;
}

function mark(token: Token) {
  return Decoration.mark({ class: `lk-${token.class}` }).range(token.from, token.to);
}
