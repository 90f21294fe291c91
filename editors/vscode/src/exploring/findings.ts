// The explorer's findings in the editor: underlined, and each with a way to debug its call.

import {
  CodeAction,
  CodeActionKind,
  CodeLens,
  type Command,
  Diagnostic,
  DiagnosticSeverity,
  Disposable,
  EventEmitter,
  languages,
  Position,
  Range,
  type TextDocument,
  Uri,
  workspace,
} from "vscode";
import { modemDialects } from "../dialects";
import { RULE_PAGES } from "../editing/rules";

export const DEBUG_CALL = "kruffy.debugCall";

/** A member of what `kruffy explore --format json` prints. */
export interface Reported {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
  severity: "error" | "warning" | "hint";
  kind: string;
  message: string;
  advice: string;
  /** A test file that makes the call, if it stands beside the explored script. */
  test: string;
}

export interface Finding extends Reported {
  /** The script that was explored. The finding may be in one that it calls. */
  explored: Uri;
  uri: Uri;
  range: Range;
}

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Information,
};

export class Findings implements Disposable {
  private all: Finding[] = [];
  private readonly diagnostics = languages.createDiagnosticCollection("kruffy-explore");
  private readonly changed = new EventEmitter<void>();
  private readonly parts = Disposable.from(
    this.diagnostics,
    this.changed,
    languages.registerCodeLensProvider(modemDialects, {
      onDidChangeCodeLenses: this.changed.event,
      provideCodeLenses: (document) =>
        this.in(document).map((it) => new CodeLens(it.range, debugCommand(it))),
    }),
    languages.registerCodeActionsProvider(modemDialects, {
      provideCodeActions: (document, range) =>
        this.in(document)
          .filter((it) => it.range.intersection(range))
          .map(debugAction),
    }),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) {
        this.forget(document.uri);
      }
    }),
  );

  /** Replaces the findings from an earlier exploring of this script. */
  async set(explored: Uri, reported: Reported[]): Promise<void> {
    const placed = await Promise.all(reported.map((it) => place(it, explored)));
    this.show([...this.all.filter((it) => !isSame(it.explored, explored)), ...placed]);
  }

  dispose(): void {
    this.parts.dispose();
  }

  private in(document: TextDocument): Finding[] {
    return this.all.filter((it) => isSame(it.uri, document.uri));
  }

  /** After an edit the calls may go otherwise, so what was found in them no longer holds. */
  private forget(edited: Uri): void {
    const kept = this.all.filter((it) => !isSame(it.uri, edited) && !isSame(it.explored, edited));
    if (kept.length < this.all.length) {
      this.show(kept);
    }
  }

  private show(findings: Finding[]): void {
    this.all = findings;
    this.diagnostics.clear();
    this.diagnostics.set(findings.map((it) => [it.uri, [diagnostic(it)]]));
    this.changed.fire();
  }
}

function isSame(one: Uri, other: Uri): boolean {
  return one.toString() === other.toString();
}

async function place(reported: Reported, explored: Uri): Promise<Finding> {
  const document = await workspace.openTextDocument(Uri.file(reported.file));
  // Kruffy counts characters, and VS Code counts UTF-16 units.
  const position = (line: number, column: number) => {
    const { text } = document.lineAt(Math.min(line, document.lineCount) - 1);
    return new Position(line - 1, [...text].slice(0, column - 1).join("").length);
  };
  const start = position(reported.line, reported.column);
  const range = new Range(start, position(reported.end_line, reported.end_column));
  return { ...reported, explored, uri: document.uri, range };
}

function diagnostic({ range, message, advice, severity, kind }: Finding): Diagnostic {
  const result = new Diagnostic(range, `${message}.\n${advice}`, SEVERITIES[severity]);
  result.source = "kruffy explore";
  result.code = { value: kind, target: Uri.parse(`${RULE_PAGES}${kind}.md`) };
  return result;
}

function debugCommand(finding: Finding): Command {
  const title = `Debug this call (${finding.kind})`;
  return { title, tooltip: finding.message, command: DEBUG_CALL, arguments: [finding] };
}

function debugAction(finding: Finding): CodeAction {
  const command = debugCommand(finding);
  return Object.assign(new CodeAction(command.title, CodeActionKind.QuickFix), { command });
}
