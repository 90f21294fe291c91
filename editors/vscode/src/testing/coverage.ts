import { resolve } from "node:path";
import {
  BranchCoverage,
  FileCoverage,
  Position,
  StatementCoverage,
  type TestRun,
  Uri,
} from "vscode";
import type { ScriptCoverage } from "./report";

const BRANCH_LABELS = ["the condition holds", "the condition does not hold"];

const details = new WeakMap<FileCoverage, StatementCoverage[]>();

export function addCoverage(run: TestRun, script: ScriptCoverage): void {
  const statements = script.statements.map(({ line, column, runs, branches }) => {
    const ways = branches?.map(
      (count, way) => new BranchCoverage(count, undefined, BRANCH_LABELS[way]),
    );
    return new StatementCoverage(runs, new Position(line - 1, column - 1), ways);
  });
  const coverage = FileCoverage.fromDetails(Uri.file(resolve(script.path)), statements);
  details.set(coverage, statements);
  run.addCoverage(coverage);
}

export async function loadDetails(_run: TestRun, coverage: FileCoverage) {
  return details.get(coverage) ?? [];
}
