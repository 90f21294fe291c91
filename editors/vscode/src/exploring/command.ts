import { basename } from "node:path";
import {
  commands,
  Disposable,
  ProgressLocation,
  type TextDocument,
  window,
  workspace,
} from "vscode";
import { currentScript } from "../debugging/scripts";
import { modemDialects } from "../dialects";
import { inBackground } from "../log";
import { type Output, type Program, requireTrust } from "../program";
import { debugCall } from "./debug-call";
import { DEBUG_CALL, Findings, type Reported } from "./findings";

/** Runs `kruffy explore` on the open script. */
export class Exploring implements Disposable {
  private readonly findings = new Findings();
  private readonly parts = Disposable.from(
    this.findings,
    commands.registerCommand("kruffy.explore", () => this.explore()),
    commands.registerCommand(DEBUG_CALL, debugCall),
  );

  constructor(private readonly program: Program) {}

  dispose(): void {
    this.parts.dispose();
  }

  private async explore(): Promise<void> {
    requireTrust();
    const script = currentScript();
    if (!script || !modemDialects.includes(script.languageId)) {
      throw new Error("Open a modem script to explore it.");
    }
    if (script.isUntitled || !(await workspace.saveAll(false))) {
      throw new Error("Save the script to explore it.");
    }
    const version = script.version;
    const output = await this.run(script);
    if (!output) {
      return;
    }
    const summary = output.stderr.trim().replaceAll("kruffy: ", "").replaceAll("\n", " ");
    if (!output.stdout) {
      throw new Error(summary);
    }
    if (script.version !== version) {
      throw new Error("The script was edited meanwhile. Explore it again.");
    }
    await this.findings.set(script.uri, JSON.parse(output.stdout) as Reported[]);
    // A notification would turn a script's `[text](command:…)` into a link.
    const text = summary.replaceAll("](", "] (");
    const isClean = output.status === 0;
    inBackground(isClean ? window.showInformationMessage(text) : window.showWarningMessage(text));
  }

  /** Gives `undefined` if the user cancels. */
  private async run(script: TextDocument): Promise<Output | undefined> {
    const title = `Exploring ${basename(script.fileName)}`;
    const options = { location: ProgressLocation.Notification, title, cancellable: true };
    const args = ["explore", script.fileName, "--dialect", script.languageId, "--format", "json"];
    return window.withProgress(options, async (_progress, token) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort());
      try {
        return await this.program.run(args, controller.signal);
      } catch (error) {
        if (token.isCancellationRequested) {
          return undefined;
        }
        throw error;
      }
    });
  }
}
