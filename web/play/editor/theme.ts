import { EditorView } from "@codemirror/view";

/** The editor in the page's colours, which `style.css` defines for light and dark. */
export const theme = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "8px 0", caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--paper)", color: "var(--faint)", border: "none" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "var(--tint)" },
  ".cm-panels, .cm-tooltip": { background: "var(--panel)", color: "var(--ink)" },
  ".cm-tooltip": { border: "1px solid var(--rule)", maxWidth: "min(44em, 92vw)" },
  ".cm-tooltip-autocomplete ul li[aria-selected], .cm-panel.cm-panel-lint ul [aria-selected]": {
    background: "var(--selected)",
    color: "var(--ink)",
  },
  ".cm-completionDetail": { color: "var(--faint)", fontStyle: "normal", marginLeft: "1em" },
  ".cm-button, .cm-textfield": { background: "var(--paper)" },
  ".cm-diagnosticAction": { margin: "4px 0 0", display: "block" },
  ".description": { padding: "4px 8px", whiteSpace: "pre-wrap" },
});
