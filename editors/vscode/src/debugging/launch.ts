// The ways to start a script with no launch.json.

import { basename } from "node:path";
import {
  commands,
  debug,
  type DebugConfiguration,
  Disposable,
  type TextDocument,
  Uri,
  window,
  workspace,
} from "vscode";
import { dialects } from "../dialects";
import type { Program } from "../program";
import { pickPort, pickRecords } from "./pickers";

type Settings = Record<string, unknown>;

export function registerLaunchCommands(program: Program): Disposable {
  // A code lens gives its script's address as text, and a menu gives a `Uri`.
  const command = (name: string, settings: Settings) =>
    commands.registerCommand(name, async (uri?: Uri | string, entry?: unknown) => {
      const document = uri
        ? await workspace.openTextDocument(Uri.parse(uri.toString()))
        : window.activeTextEditor?.document;
      await launch(document, typeof entry === "string" ? { ...settings, entry } : settings);
    });
  return Disposable.from(
    command("kruffy.run", { noDebug: true }),
    command("kruffy.debug", {}),
    command("kruffy.debugOnPort", { port: "${command:pickPort}" }),
    command("kruffy.debugOnRecords", { records: "${command:pickRecords}" }),
    commands.registerCommand("kruffy.pickPort", () => pickPort(program)),
    commands.registerCommand("kruffy.pickRecords", pickRecords),
  );
}

export async function launch(document: TextDocument | undefined, settings: Settings) {
  const configuration = await configurationFor(document);
  if (document && configuration) {
    const folder = workspace.getWorkspaceFolder(document.uri);
    await debug.startDebugging(folder, { ...configuration, ...settings });
  }
}

/** Tells the user if the document cannot be run. */
export async function configurationFor(
  document: TextDocument | undefined,
): Promise<DebugConfiguration | undefined> {
  if (!document || !dialects.includes(document.languageId)) {
    void window.showInformationMessage("Open the script that you want to run.");
    return undefined;
  }
  const file = document.isUntitled ? await workspace.saveAs(document.uri) : document.uri;
  return (
    file && {
      ...workspace.getConfiguration("kruffy", document).get<Settings>("launch"),
      type: "kruffy",
      request: "launch",
      name: basename(file.fsPath),
      program: file.fsPath,
      dialect: document.languageId,
    }
  );
}
