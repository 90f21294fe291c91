import { existsSync } from "node:fs";
import { commands, type Disposable, Uri, window, workspace } from "vscode";

/** The walkthrough's scripts. They are copied, so that the user can change them. */
export function registerExample(extension: Uri): Disposable {
  return commands.registerCommand("kruffy.openExample", async () => {
    const parent = workspace.workspaceFolders?.[0]?.uri ?? (await askForFolder());
    if (!parent) {
      return;
    }
    const folder = Uri.joinPath(parent, "kruffy-example");
    if (!existsSync(folder.fsPath)) {
      await workspace.fs.copy(Uri.joinPath(extension, "dist", "example"), folder);
    }
    await window.showTextDocument(Uri.joinPath(folder, "dial.scr"), { preview: false });
  });
}

async function askForFolder(): Promise<Uri | undefined> {
  const title = "Where shall the example go?";
  const chosen = await window.showOpenDialog({
    title,
    canSelectFolders: true,
    canSelectFiles: false,
  });
  return chosen?.[0];
}
