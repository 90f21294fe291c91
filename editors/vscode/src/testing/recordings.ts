import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { commands, type Disposable, Uri, ViewColumn, window } from "vscode";
import type { TestCase } from "../debugging/events";
import type { Run } from "../debugging/runs";

/** "Save as Test": writes the latest run as a test file beside its script. */
export class Recordings implements Disposable {
  private latest: { run: Run; whole?: TestCase; isAwaited?: boolean } | undefined;
  private readonly command = commands.registerCommand("kruffy.saveAsTest", () => this.save());

  follow(run: Run): void {
    const latest: typeof this.latest = { run };
    run.on("kruffy/testCase", (whole) => (latest.whole = whole));
    this.latest = latest;
  }

  dispose(): void {
    this.command.dispose();
  }

  private async save(): Promise<void> {
    const latest = this.latest;
    if (latest?.run.isLive) {
      // A test of half a run would fail, since the script goes on.
      void window.showInformationMessage("The test will be saved when this run has ended.");
      if (latest.isAwaited) {
        return;
      }
      latest.isAwaited = true;
      await once(latest.run, "ended");
    }
    const { run, whole: recording } = latest ?? {};
    if (!run || !recording) {
      void window.showInformationMessage(
        "There is no run to save. One that was changed in the debugger, or is very long, makes no test.",
      );
      return;
    }
    const { workspaceFolder, configuration } = run.session;
    if (configuration.test) {
      void window.showInformationMessage("This run is of a test already.");
      return;
    }
    const base = workspaceFolder?.uri.fsPath ?? "";
    const path = freeName(resolve(base, configuration.cwd ?? "", configuration.program));
    writeFileSync(path, recording.toml, { flag: "wx" });
    if (!run.hasExited) {
      void window.showWarningMessage("The run was stopped early, so this test needs its ending.");
    }
    await window.showTextDocument(Uri.file(path), { viewColumn: ViewColumn.One, preview: false });
  }
}

function freeName(script: string): string {
  const { dir, name } = parse(script);
  for (let number = 1; ; number++) {
    const path = join(dir, `${name}${number > 1 ? `-${number}` : ""}.test.toml`);
    if (!existsSync(path)) {
      return path;
    }
  }
}
