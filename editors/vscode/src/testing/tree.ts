import {
  Diagnostic,
  type Disposable,
  languages,
  Range,
  type TestController,
  type TestItem,
  Uri,
  workspace,
} from "vscode";
import type { FileReport } from "./report";

export interface Case {
  item: TestItem;
  file: Uri;
  name: string;
}

/** The Test Explorer's items: one for each test file, with one below it for each case. */
export class Tree implements Disposable {
  private readonly cases = new WeakMap<TestItem, Case>();
  private readonly faults = languages.createDiagnosticCollection("kruffy test");

  constructor(private readonly controller: TestController) {}

  update(report: FileReport): void {
    const file = Uri.file(report.path);
    const parent =
      this.controller.items.get(file.toString()) ??
      this.controller.createTestItem(file.toString(), workspace.asRelativePath(file), file);
    const children = identified(report).map(({ id, name, line }) => {
      // A label goes to a terminal too, which no name may drive.
      const label = name.replace(/\p{Cc}/gu, " ") || "(no name)";
      const item = parent.children.get(id) ?? this.controller.createTestItem(id, label, file);
      item.range = new Range(line - 1, 0, line - 1, 0);
      this.cases.set(item, { item, file, name });
      return item;
    });
    parent.children.replace(children);
    const faults = report.error ? [fault(report.error.replace(report.path, ""))] : [];
    parent.error = faults[0]?.message;
    this.controller.items.add(parent);
    this.faults.set(file, faults);
  }

  /** Drops the files that fail the test. */
  retain(isKept: (file: Uri) => boolean): void {
    for (const [id, { uri }] of [...this.controller.items]) {
      if (uri && !isKept(uri)) {
        this.controller.items.delete(id);
        this.faults.delete(uri);
      }
    }
  }

  /** The cases that are among the items or below them. By default that is all. */
  casesIn(items: readonly TestItem[] = [...this.controller.items].map(([, it]) => it)): Case[] {
    return items.flatMap(
      (item) => this.cases.get(item) ?? this.casesIn([...item.children].map(([, it]) => it)),
    );
  }

  dispose(): void {
    this.faults.dispose();
  }
}

/** Names may repeat, so an id also counts the namesakes before its case. */
export function identified(report: FileReport) {
  const counts = new Map<string, number>();
  return report.cases.map((it) => {
    const count = (counts.get(it.name) ?? 0) + 1;
    counts.set(it.name, count);
    return { ...it, id: `${count}:${it.name}` };
  });
}

/** From the part of an error that follows the file's name. */
function fault(error: string): Diagnostic {
  const [place = "", line = "1", column = "1"] = /^(?::(\d+):(\d+))?: /.exec(error) ?? [];
  const range = new Range(
    Number(line) - 1,
    Number(column) - 1,
    Number(line) - 1,
    Number.MAX_SAFE_INTEGER,
  );
  return Object.assign(new Diagnostic(range, error.slice(place.length)), { source: "kruffy" });
}
