import { commands, type Disposable, Range, Uri, ViewColumn, window } from "vscode";
import type { Origin } from "../debugging/events";
import type { Run } from "../debugging/runs";
import { messageOf } from "../log";
import type { FromWirePage, ToWirePage } from "./messages";
import { Panel } from "./panel";
import { Transcript } from "./transcript";

/** In milliseconds. Traffic comes a byte at a time, and is passed on in batches. */
const BATCH = 100;

/** What crosses the line in the latest run. */
export class WireView implements Disposable {
  private readonly panel: Panel<ToWirePage, FromWirePage>;
  private run: Run | undefined;
  private transcript = new Transcript();
  private batch: NodeJS.Timeout | undefined;

  constructor(extension: Uri) {
    this.panel = new Panel(extension, {
      title: "Wire",
      name: "wire",
      command: "kruffy.showWire",
      loaded: () => this.post(true),
      received: (message) => {
        this.obey(message).catch((error: unknown) => window.showErrorMessage(messageOf(error)));
      },
    });
  }

  follow(run: Run): void {
    const transcript = new Transcript();
    this.run = run;
    this.transcript = transcript;
    this.post(true);
    run.once("kruffy/wire", () => this.panel.offer());
    run.on("kruffy/wire", (traffic) => transcript.add(traffic));
    run.on("kruffy/matched", (match) => transcript.mark(match));
    run.on("kruffy/rewound", (totals) => {
      transcript.rewind(totals);
      this.post(true);
    });
    for (const event of ["kruffy/wire", "kruffy/matched", "ended"] as const) {
      run.on(event, () => (this.batch ??= setTimeout(() => this.post(false), BATCH)));
    }
  }

  dispose(): void {
    clearTimeout(this.batch);
    this.panel.dispose();
  }

  private post(isWhole: boolean): void {
    clearTimeout(this.batch);
    this.batch = undefined;
    const changed = this.transcript.takeChanged();
    const rows = isWhole ? this.transcript.rows : changed;
    this.panel.post({ isWhole, isLive: this.run?.isLive ?? false, rows });
  }

  private async obey(message: FromWirePage): Promise<unknown> {
    switch (message.kind) {
      case "reveal":
        return reveal(message.origin);
      case "farEnd":
        return this.run?.request("farEnd", { text: message.text });
      case "saveAsTest":
        return commands.executeCommand("kruffy.saveAsTest");
    }
  }
}

async function reveal({ source, line }: Origin): Promise<void> {
  if (source && line) {
    const uri = Uri.file(source.path);
    const shown = window.visibleTextEditors.find((it) => it.document.uri.fsPath === uri.fsPath);
    await window.showTextDocument(uri, {
      viewColumn: shown?.viewColumn ?? ViewColumn.One,
      selection: new Range(line - 1, 0, line - 1, 0),
    });
  }
}
