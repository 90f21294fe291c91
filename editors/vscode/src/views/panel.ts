import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import {
  commands,
  type Disposable,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";

export interface Page<FromPage> {
  title: string;
  /** Of its script and its style sheet in `pages`. */
  name: string;
  /** The command that shows it. */
  command: string;
  /** Called whenever the page has loaded and is still empty. */
  loaded(): void;
  received?(message: FromPage): void;
}

/** A web page beside the script. It is given data only in messages, never in its HTML. */
export class Panel<ToPage, FromPage = never> implements Disposable {
  private panel: WebviewPanel | undefined;
  private readonly command: Disposable;

  constructor(
    private readonly extension: Uri,
    private readonly page: Page<FromPage>,
  ) {
    this.command = commands.registerCommand(page.command, () => this.show());
  }

  /** Shows the page because there is something on it, unless the user would rather ask. */
  offer(): void {
    if (workspace.getConfiguration("kruffy").get("openViews")) {
      this.show();
    }
  }

  post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  dispose(): void {
    this.panel?.dispose();
    this.command.dispose();
  }

  private show(): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
      return;
    }
    this.panel = window.createWebviewPanel(
      `kruffy.${this.page.name}`,
      this.page.title,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [] },
    );
    this.panel.onDidDispose(() => (this.panel = undefined));
    this.panel.webview.onDidReceiveMessage((message: FromPage | "loaded") =>
      message === "loaded" ? this.page.loaded() : this.page.received?.(message),
    );
    this.panel.webview.html = html(Uri.joinPath(this.extension, "dist", "pages", this.page.name));
  }
}

/** The page carries its script. One that is fetched can fail to come while other pages are open. */
function html(stem: Uri): string {
  const read = (ending: string) => readFileSync(stem.fsPath + ending, "utf8");
  const nonce = randomUUID();
  const policy = `default-src 'none'; img-src data:; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${policy}">
        <style nonce="${nonce}">${read(".css")}</style>
      </head>
      <body><script nonce="${nonce}">${read(".js")}</script></body>
    </html>`;
}
