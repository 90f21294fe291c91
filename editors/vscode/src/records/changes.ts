import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, parse, resolve } from "node:path";
import { commands, Disposable, TabInputTextDiff, Uri, ViewColumn, window, workspace } from "vscode";
import type { ChangedRecords } from "../debugging/events";
import type { Run } from "../debugging/runs";
import type { LaunchSettings } from "../debugging/settings";
import { inBackground, messageOf } from "../log";
import { copyWhole } from "./save";

const SCHEME = "kruffy-records";

/** A run's records, written to a scratch folder until the user saves them. */
interface Draft {
  path: string;
  source: string;
  /** When the source was last changed, as the run found it. */
  sourceTime: number | undefined;
}

/** Shows what the latest run changed in its records as a diff, and saves them on request. */
export class RecordChanges implements Disposable {
  private scratch: string | undefined;
  private draft: Draft | undefined;
  /** The two sides of the diff, by address. */
  private readonly listings = new Map<string, string>();
  private runs = 0;
  private readonly registrations = Disposable.from(
    workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) =>
        this.listings.get(uri.toString()) ?? "Run the script again to see its changes.",
    }),
    commands.registerCommand("kruffy.saveRecords", () => this.save()),
  );

  /** Gives a run that would write its records nowhere a place for them. */
  prepare(settings: LaunchSettings): void {
    if (settings.records && !settings.out && !settings.diff && !settings.sandbox) {
      this.scratch ??= mkdtempSync(join(tmpdir(), "kruffy"));
      settings.out = join(mkdtempSync(join(this.scratch, "run")), basename(settings.records));
    }
  }

  follow(run: Run): void {
    const settings = run.session.configuration as LaunchSettings;
    if (!settings.records) {
      return;
    }
    const base = run.session.workspaceFolder?.uri.fsPath ?? "";
    const source = resolve(base, settings.cwd ?? dirname(settings.program ?? ""), settings.records);
    const sourceTime = changeTime(source);
    const path = this.scratch && settings.out?.startsWith(this.scratch) ? settings.out : undefined;
    this.forget(path);
    const number = this.runs;
    run.on("kruffy/records", (changes) => {
      if (number === this.runs && changes.count > 0) {
        this.setDraft(path && changes.complete ? { path, source, sourceTime } : undefined);
        inBackground(this.show(basename(source), changes));
      }
    });
  }

  dispose(): void {
    this.registrations.dispose();
    if (this.scratch) {
      rmSync(this.scratch, { recursive: true, force: true });
    }
  }

  /** Drops the last run's changes. A restarted run writes to the same draft, whose folder stays. */
  private forget(nextDraft: string | undefined): void {
    this.runs += 1;
    this.listings.clear();
    if (this.draft && this.draft.path !== nextDraft) {
      rmSync(this.draft.path, { force: true });
    }
    this.setDraft(undefined);
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    const diffs = tabs.filter(
      ({ input }) => input instanceof TabInputTextDiff && input.modified.scheme === SCHEME,
    );
    inBackground(window.tabGroups.close(diffs, true));
  }

  private setDraft(draft: Draft | undefined): void {
    this.draft = draft;
    void commands.executeCommand("setContext", "kruffy.hasRecordsToSave", draft !== undefined);
  }

  private async show(name: string, changes: ChangedRecords): Promise<void> {
    const [before, after] = (["before", "after"] as const).map((side) => {
      const uri = Uri.from({ scheme: SCHEME, path: `/${this.runs}/${side}/${name}.txt` });
      this.listings.set(uri.toString(), listing(changes, side));
      return uri;
    });
    const count = changes.count === 1 ? "1 record" : `${changes.count} records`;
    const title = `${name}: ${count} changed${changes.complete ? "" : " before the run ended early"}`;
    const options = { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false };
    await commands.executeCommand("vscode.diff", before, after, title, options);
    if (this.draft) {
      const message = `The script changed ${count}. Nothing is saved yet.`;
      if (await window.showInformationMessage(message, "Save Records…")) {
        await this.save();
      }
    }
  }

  private async save(): Promise<void> {
    const draft = this.draft;
    if (!draft) {
      void window.showInformationMessage("The latest run has no changed records to save.");
      return;
    }
    const { dir, name, ext } = parse(draft.source);
    const target = await window.showSaveDialog({
      title: "Save all records, with the changes",
      defaultUri: Uri.file(join(dir, `${name}-changed${ext}`)),
    });
    if (!target) {
      return;
    }
    try {
      const replacesSource = target.fsPath === draft.source;
      if (replacesSource && changeTime(draft.source) !== draft.sourceTime) {
        throw new Error("That file has changed since the run. Run the script again.");
      }
      await copyWhole(draft.path, target.fsPath);
      window.setStatusBarMessage(`Saved ${basename(target.fsPath)}`, 10_000);
    } catch (error) {
      void window.showErrorMessage(`The records were not saved. ${messageOf(error)}`);
    }
  }
}

function changeTime(path: string): number | undefined {
  return existsSync(path) ? statSync(path).mtimeMs : undefined;
}

function listing({ count, records }: ChangedRecords, side: "before" | "after"): string {
  const texts = records.map((record) => `Record ${record.number}\n${record[side]}`);
  const left = count - records.length;
  const ending =
    left > 0 ? [`${left} more changed records are not shown. Saving keeps them.\n`] : [];
  return [...texts, ...ending].join("\n");
}
