import { commands, type ExtensionContext, workspace } from "vscode";
import { registerDebugger } from "./debugging";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  server = new Server(context);
  registerDebugger(context);
  context.subscriptions.push(
    commands.registerCommand("kruffy.restart", () => server?.restart()),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("kruffy.path")) {
        void server?.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
