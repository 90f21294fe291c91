import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import {
  commands,
  Disposable,
  type DocumentSymbol,
  SymbolKind,
  type TextEditor,
  window,
  workspace,
} from "vscode";
import type { Launcher } from "./launch";

/** Runs some statements of a WART file, as a program of their own in a scratch folder. */
export function registerRunSelection(launcher: Launcher): Disposable {
  let scratch: string | undefined;
  const run = async () => {
    const editor = window.activeTextEditor;
    if (!editor) {
      return;
    }
    const { document } = editor;
    scratch ??= mkdtempSync(join(tmpdir(), "kruffy"));
    const program = join(scratch, basename(document.fileName));
    writeFileSync(program, await workspace.encode(await programOf(editor), document));
    await launcher.launch(document, { program, cwd: dirname(document.fileName), noDebug: true });
  };
  return Disposable.from(commands.registerCommand("kruffy.runSelection", run), {
    dispose: () => scratch && rmSync(scratch, { recursive: true, force: true }),
  });
}

/** The selection keeps its line numbers, and is followed by the functions that it may call. */
async function programOf({ document, selection }: TextEditor): Promise<string> {
  const range = selection.isEmpty ? document.lineAt(selection.start).range : selection;
  const symbols = await commands.executeCommand<DocumentSymbol[] | undefined>(
    "vscode.executeDocumentSymbolProvider",
    document.uri,
  );
  const functions = (symbols ?? [])
    .filter((it) => it.kind === SymbolKind.Function && !range.contains(it.selectionRange))
    .map((it) => document.getText(it.range));
  return "\n".repeat(range.start.line) + [document.getText(range), ...functions, ""].join("\n");
}
