import type { Action, Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Finding } from "../engine/protocol.ts";

/** A finding in the text `checked`, as an underline with its message and its quick fix. */
export function underline(finding: Finding, checked: Text): Diagnostic {
  const { from, to, severity, code, message, label, help, remedy } = finding;
  const lines = [message, label, `help: ${help}`].filter(Boolean);
  const actions: Action[] = [];
  if (remedy) {
    actions.push({
      name: remedy.title,
      apply(view) {
        // After an edit its place may be wrong, and the next check is about to replace it.
        if (view.state.doc !== checked) return;
        view.dispatch({ changes: remedy });
        view.focus();
      },
    });
  }
  return { from, to, severity, source: code, message: lines.join("\n"), actions };
}
