import { commands, debug, type Disposable, Range, Uri, ViewColumn, window } from "vscode";
import type { Origin, Wait } from "../debugging/events";
import type { Run } from "../debugging/runs";
import { messageOf } from "../log";
import type { FromWirePage, ToWirePage } from "./messages";
import { Panel } from "./panel";
import { Transcript } from "./transcript";

/** In milliseconds. Traffic comes a byte at a time, and is passed on in batches. */
const BATCH = 100;
const CHANGE_SOME_ROWS = [
  "kruffy/wire",
  "kruffy/matched",
  "kruffy/line",
  "kruffy/waiting",
  "kruffy/waitFailed",
] as const;
const CHANGE_ALL_ROWS = ["kruffy/position", "kruffy/rewound", "ended"] as const;

/** What crosses the line in the latest run. */
export class WireView implements Disposable {
  private readonly panel: Panel<ToWirePage, FromWirePage>;
  private run: Run | undefined;
  private transcript = new Transcript();
  private wait: { wait: Wait; since: number } | undefined;
  private batch: NodeJS.Timeout | undefined;
  /** Tells the adapter of this view, so that the Debug Console does not repeat its rows. */
  private readonly announcement = debug.registerDebugConfigurationProvider("kruffy", {
    resolveDebugConfigurationWithSubstitutedVariables: (_folder, given) => ({
      ...given,
      __wireView: true,
    }),
  });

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
    this.wait = undefined;
    this.post(true);

    // An earlier run may still be going, and must not reach the page.
    const isShown = () => this.run === run;
    let wasOffered = false;
    const offer = () => {
      if (isShown() && !wasOffered) {
        wasOffered = true;
        this.panel.offer();
      }
    };
    run.on("kruffy/wire", (traffic) => {
      transcript.add(traffic);
      offer();
    });
    run.on("kruffy/waiting", ({ wait }) => {
      if (isShown()) {
        this.wait = wait ? { wait, since: performance.now() } : undefined;
      }
      if (wait?.kind === "text") {
        offer();
      }
    });
    run.on("kruffy/matched", (match) => transcript.mark(match));
    run.on("kruffy/line", (note) => transcript.setLine(note));
    run.on("kruffy/waitFailed", (note) => transcript.addFailedWait(note));
    run.on("kruffy/position", ({ past }) => (transcript.past = past));
    run.on("kruffy/rewound", (totals) => transcript.rewind(totals));
    run.on("ended", () => (transcript.past = null));
    for (const event of CHANGE_SOME_ROWS) {
      run.on(event, () => isShown() && (this.batch ??= setTimeout(() => this.post(false), BATCH)));
    }
    for (const event of CHANGE_ALL_ROWS) {
      run.on(event, () => isShown() && this.post(true));
    }
  }

  dispose(): void {
    clearTimeout(this.batch);
    this.announcement.dispose();
    this.panel.dispose();
  }

  private post(isWhole: boolean): void {
    clearTimeout(this.batch);
    this.batch = undefined;
    const { line, past, dropped, rows } = this.transcript;
    const changed = this.transcript.takeChanged();
    this.panel.post({
      title: this.run?.title ?? null,
      line,
      isLive: this.run?.isLive ?? false,
      wait: this.currentWait(),
      past,
      dropped,
      isWhole,
      rows: isWhole ? rows : changed,
    });
  }

  /** With the time that is left now, as a page may load in the middle of a wait. */
  private currentWait(): Wait | null {
    if (!this.wait || !this.run?.isLive) {
      return null;
    }
    const { wait, since } = this.wait;
    if (!wait.counting || wait.remaining === null) {
      return wait;
    }
    return { ...wait, remaining: wait.remaining - (performance.now() - since) / 1000 };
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
