import { commands, type ExtensionContext, type LogOutputChannel, window } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findProgram, languageIds } from "./program";

/** Owns the language server's process. */
export class Server {
  private client: LanguageClient | undefined;
  private readonly log: LogOutputChannel = window.createOutputChannel("Kruffy", { log: true });
  /** Two restarts at once would leave a server running that nothing can stop. */
  private restarting: Promise<void> = Promise.resolve();

  constructor(private readonly context: ExtensionContext) {
    context.subscriptions.push(this.log);
  }

  restart(): Promise<void> {
    this.restarting = this.restarting.then(() => this.stop()).then(() => this.start());
    return this.restarting;
  }

  async stop(): Promise<void> {
    if (this.client?.isRunning()) {
      await this.client.stop().catch((error: unknown) => this.log.warn(String(error)));
    }
  }

  private async start(): Promise<void> {
    const command = findProgram(this.context);
    this.client = new LanguageClient(
      "kruffy",
      "Kruffy",
      { command, args: ["lsp"] },
      { documentSelector: languageIds(this.context), outputChannel: this.log },
    );
    await this.client.start().catch(() => void this.offerHelp());
  }

  private async offerHelp(): Promise<void> {
    const message = "Kruffy cannot start. Name its program in the setting kruffy.path.";
    const choice = await window.showErrorMessage(message, "Open Settings", "Show Log");
    if (choice === "Open Settings") {
      await commands.executeCommand("workbench.action.openSettings", "kruffy.path");
    } else if (choice === "Show Log") {
      this.log.show();
    }
  }
}
