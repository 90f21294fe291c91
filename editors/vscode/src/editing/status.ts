import {
  type Command,
  commands,
  type Disposable,
  languages,
  LanguageStatusSeverity,
  window,
} from "vscode";
import { dialects } from "../dialects";
import { log } from "../log";

const restart: Command = { title: "Restart", command: "kruffy.restart" };
const showLog: Command = { title: "Show Log", command: "kruffy.showLog" };
const choose: Command = {
  title: "Choose the Program",
  command: "workbench.action.openSettings",
  arguments: ["kruffy.path"],
};

/** How the language server is doing, beside the language's name in the status bar. */
export class Status implements Disposable {
  private readonly item = languages.createLanguageStatusItem("kruffy.server", dialects);

  starting(): void {
    this.show("Kruffy is starting", "", showLog);
    this.item.busy = true;
  }

  running(version: string, path: string): void {
    log.info(`Started ${version} from ${path}`);
    this.show(version, "language server", showLog);
  }

  async failed(message: string): Promise<void> {
    log.error(message);
    this.show("Kruffy has stopped", message, restart);
    this.item.severity = LanguageStatusSeverity.Error;
    const choice = await window.showErrorMessage(message, restart, choose, showLog);
    if (choice) {
      await commands.executeCommand(choice.command, ...(choice.arguments ?? []));
    }
  }

  dispose(): void {
    this.item.dispose();
  }

  private show(text: string, detail: string, command: Command): void {
    const severity = LanguageStatusSeverity.Information;
    Object.assign(this.item, { name: "Kruffy", text, detail, command, severity, busy: false });
  }
}
