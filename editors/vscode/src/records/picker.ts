import { existsSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import {
  commands,
  type Disposable,
  type Memento,
  type QuickPickItem,
  RelativePattern,
  Uri,
  window,
  workspace,
} from "vscode";
import { currentScript } from "../debugging/scripts";

const LIKELY_NAMES = "*.{mrc,marc,iso,seq,mab,mab2,xml,MRC,SEQ,MAB,XML}";
const FILES_LISTED = 50;
/** The key under which a script's last records are stored. */
const lastUsedKey = (script: string | undefined) => `records:${script ?? ""}`;

interface Row extends QuickPickItem {
  path?: string;
}

const browse: Row = { label: "$(folder-opened) Browse…", alwaysShow: true };
const none: Row = { label: "No records", description: "run once, on an empty record" };

/** Asks which records a script is to run on. */
export class RecordsPicker implements Disposable {
  /** The value of `${command:pickRecords}`. No answer cancels the launch. */
  private readonly command = commands.registerCommand("kruffy.pickRecords", async () => {
    return (await this.pick(currentScript()?.fileName, []))?.path;
  });

  constructor(private readonly state: Memento) {}

  /** An answer with no path means that the script is to run without records. */
  pickOrNone(script: string): Promise<{ path?: string } | undefined> {
    return this.pick(script, [none]);
  }

  dispose(): void {
    this.command.dispose();
  }

  private async pick(script: string | undefined, more: Row[]): Promise<Row | undefined> {
    const title = `The records to run ${script ? basename(script) : "the script"} on`;
    const folder = script ? dirname(script) : workspace.workspaceFolders?.[0]?.uri.fsPath;
    const rows = this.likelyFiles(script, folder).then((files) => [...files, browse, ...more]);
    let row = await window.showQuickPick(rows, { title, ignoreFocusOut: true });
    if (row === browse) {
      const defaultUri = folder ? Uri.file(folder) : undefined;
      const [file] = (await window.showOpenDialog({ title, defaultUri })) ?? [];
      row = file && { label: "", path: file.fsPath };
    }
    if (row?.path) {
      await this.state.update(lastUsedKey(script), row.path);
    }
    return row;
  }

  /** The file that was used last, those beside the script, and then those elsewhere. */
  private async likelyFiles(
    script: string | undefined,
    folder: string | undefined,
  ): Promise<Row[]> {
    const last = this.state.get<string>(lastUsedKey(script));
    const find = async (pattern: string | RelativePattern) => {
      const files = await workspace.findFiles(pattern, undefined, FILES_LISTED);
      return files.map((file) => file.fsPath).sort();
    };
    const paths = [
      ...(last && existsSync(last) ? [last] : []),
      ...(folder ? await find(new RelativePattern(folder, LIKELY_NAMES)) : []),
      ...(await find(`**/${LIKELY_NAMES}`)),
    ];
    return [...new Set(paths)].map((path) => {
      const description = relative(folder ?? "", dirname(path));
      return { label: basename(path), description, path };
    });
  }
}
