import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { commands, Disposable, Uri, window, workspace } from "vscode";

const DIAL = "fido/dial.scr";
const EXAMPLES = [
  { label: "Dial a bulletin board", description: DIAL },
  { label: "Log in, with retries", description: "wais/login.wais" },
  { label: "Dial a cellular modem", description: "chat/cellular.chat" },
  { label: "Draw a shaded map", description: "grads/map.gs" },
  { label: "Draw the roads of a town", description: "wart/roads.wart" },
  { label: "Check and tidy library records", description: "alephino/tidy.alephino" },
];

/** The shipped scripts. They are copied, so that the user can change them. */
export function registerExamples(extension: Uri): Disposable {
  return Disposable.from(
    commands.registerCommand("kruffy.openExample", (name?: unknown) => {
      const example = EXAMPLES.find(({ description }) => description === name);
      return openExample(extension, example?.description ?? DIAL);
    }),
    commands.registerCommand("kruffy.pickExample", async () => {
      const example = await window.showQuickPick(EXAMPLES, {
        title: "Copy an example into your folder",
        matchOnDescription: true,
      });
      return example && openExample(extension, example.description);
    }),
  );
}

async function openExample(extension: Uri, name: string): Promise<void> {
  const parent = workspace.workspaceFolders?.[0]?.uri ?? (await askForFolder());
  if (!parent) {
    return;
  }
  const copies = Uri.joinPath(parent, "kruffy-examples");
  const folder = Uri.joinPath(copies, dirname(name));
  if (!existsSync(folder.fsPath)) {
    await workspace.fs.copy(Uri.joinPath(extension, "dist", "examples", dirname(name)), folder);
  }
  await window.showTextDocument(Uri.joinPath(copies, name), { preview: false });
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
