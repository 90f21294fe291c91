import { existsSync } from "node:fs";
import { Disposable, languages, tests, type TextDocument, type Uri, workspace } from "vscode";
import { inBackground } from "../log";
import type { Program } from "../program";
import { addProfiles } from "./profiles";
import type { Report } from "./report";
import { Tree } from "./tree";

const TEST_FILES = "**/*.test.toml";

/** Keeps the Test Explorer in step with the test files. Listing them runs nothing. */
export class Explorer implements Disposable {
  private readonly controller = tests.createTestController("kruffy", "Kruffy");
  private readonly tree = new Tree(this.controller);
  private readonly registrations: Disposable;
  /** One listing at a time, so that an old answer cannot replace a newer one. */
  private listing: Promise<unknown> = Promise.resolve();

  constructor(private readonly program: Program) {
    addProfiles(this.controller, this.tree, program);
    this.controller.refreshHandler = () => this.listAll();
    const changed = (file: Uri) => inBackground(this.list([file]));
    const touched = (document: TextDocument) => isTestFile(document) && changed(document.uri);
    const watcher = workspace.createFileSystemWatcher(TEST_FILES);
    // A deleted folder is reported without its files.
    const deletions = workspace.createFileSystemWatcher("**", true, true);
    this.registrations = Disposable.from(
      this.controller,
      this.tree,
      watcher,
      deletions,
      watcher.onDidCreate(changed),
      watcher.onDidChange(changed),
      deletions.onDidDelete(() => this.tree.retain((file) => existsSync(file.fsPath))),
      workspace.onDidOpenTextDocument(touched),
      workspace.onDidSaveTextDocument(touched),
      workspace.onDidChangeWorkspaceFolders(() => inBackground(this.listAll())),
    );
    inBackground(this.listAll());
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async listAll(): Promise<void> {
    const sources = [
      ...(workspace.workspaceFolders ?? []),
      ...workspace.textDocuments.filter(isTestFile),
    ];
    const found = new Set(await this.list(sources.map(({ uri }) => uri)));
    this.tree.retain((file) => found.has(file.fsPath));
  }

  /** Gives the paths of the test files that were found. */
  private list(places: Uri[]): Promise<string[]> {
    const work = async () => {
      const paths = places.map((place) => place.fsPath).filter((path) => existsSync(path));
      if (paths.length === 0) {
        return [];
      }
      const { files } = await this.program.json<Report>(["test", "--list", ...paths]);
      files.forEach((file) => this.tree.update(file));
      return files.map((file) => file.path);
    };
    return (this.listing = this.listing.then(work, work));
  }
}

function isTestFile(document: TextDocument): boolean {
  return languages.match({ scheme: "file", pattern: TEST_FILES }, document) > 0;
}
