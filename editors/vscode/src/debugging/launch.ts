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
import { modemDialects, runnableDialects } from "../dialects";
import type { LineChoice } from "../line/choice";
import { currentScript } from "./scripts";
import type { LaunchSettings } from "./settings";
import { configuredLaunch } from "./settings";

export class Launcher implements Disposable {
  private readonly commands = Disposable.from(
    this.register("kruffy.run", { noDebug: true }),
    this.register("kruffy.debug", {}),
    this.register("kruffy.debugOnPort", { port: "${command:pickPort}", peer: undefined }),
    this.register("kruffy.debugOnRecords", { records: "${command:pickRecords}" }),
  );

  constructor(private readonly line: LineChoice) {}

  async launch(document: TextDocument | undefined, settings: LaunchSettings): Promise<void> {
    const configuration = await this.configurationFor(document);
    if (document && configuration) {
      const folder = workspace.getWorkspaceFolder(document.uri);
      await debug.startDebugging(folder, { ...configuration, ...settings });
    }
  }

  /** Tells the user if the document cannot be run. */
  async configurationFor(
    document: TextDocument | undefined,
  ): Promise<DebugConfiguration | undefined> {
    if (!document || !runnableDialects.includes(document.languageId)) {
      void window.showInformationMessage("Open the script that you want to run.");
      return undefined;
    }
    const usesLine = modemDialects.includes(document.languageId);
    const settings = usesLine ? this.line.overSettings(document) : configuredLaunch(document);
    const file = document.isUntitled ? await workspace.saveAs(document.uri) : document.uri;
    return (
      file && {
        ...settings,
        type: "kruffy",
        request: "launch",
        name: basename(file.fsPath),
        program: file.fsPath,
        dialect: document.languageId,
      }
    );
  }

  dispose(): void {
    this.commands.dispose();
  }

  /** A code lens gives its script's address as text, and a menu gives a `Uri`. */
  private register(command: string, settings: LaunchSettings): Disposable {
    return commands.registerCommand(command, async (uri?: Uri | string, entry?: unknown) => {
      const document = uri
        ? await workspace.openTextDocument(Uri.parse(uri.toString()))
        : currentScript();
      await this.launch(document, typeof entry === "string" ? { ...settings, entry } : settings);
    });
  }
}
