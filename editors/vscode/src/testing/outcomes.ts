import { Location, TestMessage, type TestRun } from "vscode";
import type { FileReport, Outcome } from "./report";
import { type Case, identified } from "./tree";

export function reportFile(run: TestRun, cases: Case[], file: FileReport): void {
  if (file.error) {
    reportError(run, cases, file.error);
    return;
  }
  const outcomes = new Map(identified(file).map(({ id, outcome }) => [id, outcome]));
  for (const each of cases) {
    const outcome = outcomes.get(each.item.id);
    if (outcome) {
      reportCase(run, each, outcome);
    } else {
      run.skipped(each.item);
    }
  }
}

export function reportError(run: TestRun, cases: Case[], error: string): void {
  cases.forEach(({ item }) => run.errored(item, new TestMessage(error)));
}

function reportCase(run: TestRun, { item, file }: Case, outcome: Outcome): void {
  const milliseconds = outcome.seconds * 1000;
  const told = outcome.failure ? `FAIL ${item.label}\n${outcome.failure}` : `ok   ${item.label}\n`;
  run.appendOutput(told.replaceAll("\n", "\r\n"), undefined, item);
  if (outcome.failure === null) {
    run.passed(item, milliseconds);
    return;
  }
  const diffs = outcome.differences.map(({ what, expected, actual }) =>
    TestMessage.diff(`${what} differs`, expected, actual),
  );
  // The failure gives its cause first. Where that is a difference, the diff says it better.
  const [first] = outcome.differences;
  const startsWithDiff = first && outcome.failure.startsWith(`${first.what} differs`);
  const messages = startsWithDiff ? diffs : [new TestMessage(outcome.failure), ...diffs];
  const location = item.range && new Location(file, item.range);
  messages.forEach((message) => (message.location = location));
  run.failed(item, messages, milliseconds);
}
