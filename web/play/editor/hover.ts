import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { create } from "../dom.ts";
import type { Checker } from "./checker.ts";

/** Shows the type of what is under the pointer. */
export function hover(checker: Checker): Extension {
  return hoverTooltip(async (_, offset) => {
    const found = await checker.describe(offset);
    if (!found) return null;
    const dom = create("div", { className: "description" }, found.text);
    return { pos: found.from, end: found.to, create: () => ({ dom }) };
  });
}
