import { type TextDocument, window } from "vscode";
import { runnableDialects } from "../dialects";

/** The script that F5 runs. While a view or a diff beside it has the focus, that is still the one. */
export function currentScript(): TextDocument | undefined {
  const isScript = (document: TextDocument) => runnableDialects.includes(document.languageId);
  const active = window.activeTextEditor?.document;
  if (active && (isScript(active) || active.uri.scheme === "file")) {
    return isScript(active) ? active : undefined;
  }
  return window.visibleTextEditors.map((editor) => editor.document).find(isScript);
}
