// Run, Debug and Coverage.

import { type TestController, type TestRun, TestRunProfileKind } from "vscode";
import { messageOf } from "../log";
import { type Program, requireTrust } from "../program";
import { addCoverage, loadDetails } from "./coverage";
import { debugCase } from "./debug-case";
import { reportError, reportFile } from "./outcomes";
import type { Report } from "./report";
import type { Case, Tree } from "./tree";

export function addProfiles(controller: TestController, tree: Tree, program: Program): void {
  const add = (
    label: string,
    kind: TestRunProfileKind,
    work: (run: TestRun, cases: Case[]) => Promise<void>,
  ) =>
    controller.createRunProfile(
      label,
      kind,
      async (request) => {
        const excluded = new Set(tree.casesIn(request.exclude ?? []));
        const cases = [...new Set(tree.casesIn(request.include))].filter((it) => !excluded.has(it));
        const run = controller.createTestRun(request);
        try {
          requireTrust();
          cases.forEach(({ item }) => run.enqueued(item));
          await work(run, cases);
        } catch (error) {
          if (!run.token.isCancellationRequested) {
            reportError(run, cases, messageOf(error));
          }
        } finally {
          run.end();
        }
      },
      true,
    );
  add("Run", TestRunProfileKind.Run, (run, cases) => judge(program, run, cases));
  add("Coverage", TestRunProfileKind.Coverage, (run, cases) =>
    judge(program, run, cases, ["--coverage"]),
  ).loadDetailedCoverage = loadDetails;
  // The user may have changed values while debugging, so the verdict comes from a run of its own.
  add("Debug", TestRunProfileKind.Debug, async (run, cases) => {
    for (const each of cases) {
      if (!run.token.isCancellationRequested && (await debugCase(run, each))) {
        await judge(program, run, [each]);
      }
    }
  });
}

async function judge(program: Program, run: TestRun, cases: Case[], options: string[] = []) {
  if (cases.length === 0) {
    return;
  }
  const byFile = new Map<string, Case[]>(cases.map(({ file }) => [file.fsPath, []]));
  cases.forEach((each) => byFile.get(each.file.fsPath)?.push(each));
  // Naming a whole file keeps the command line short, and takes in cases that were just saved.
  const selectors = [...byFile].flatMap(([path, chosen]) =>
    chosen.length === chosen[0]?.item.parent?.children.size
      ? path
      : chosen.map(({ name }) => `${path}::${name}`),
  );
  const cancelling = new AbortController();
  run.token.onCancellationRequested(() => cancelling.abort());
  cases.forEach(({ item }) => run.started(item));
  const report = await program.json<Report>(["test", ...selectors, ...options], cancelling.signal);
  report.files.forEach((file) => reportFile(run, byFile.get(file.path) ?? [], file));
  report.coverage.forEach((script) => addCoverage(run, script));
}
