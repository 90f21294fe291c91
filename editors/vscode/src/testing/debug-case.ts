import { debug, type DebugSession, type Disposable, type TestRun, workspace } from "vscode";
import type { Case } from "./tree";

/** Resolves when the session has ended, with whether the case still wants a verdict. */
export async function debugCase(testRun: TestRun, { item, file, name }: Case): Promise<boolean> {
  const settings = {
    type: "kruffy",
    request: "launch",
    name: item.label,
    test: file.fsPath,
    case: name,
  };
  const isOwn = ({ configuration }: DebugSession) =>
    configuration.test === settings.test && configuration.case === name;
  const listeners: Disposable[] = [];
  const ended = new Promise<void>((resolve) => {
    debug.onDidTerminateDebugSession((it) => isOwn(it) && resolve(), undefined, listeners);
  });
  // The Stop button of a test's session only cancels the test run.
  const stopOnCancel = (session: DebugSession) =>
    testRun.token.onCancellationRequested(() => debug.stopDebugging(session), undefined, listeners);
  debug.onDidStartDebugSession((it) => isOwn(it) && stopOnCancel(it), undefined, listeners);
  try {
    testRun.started(item);
    if (await debug.startDebugging(workspace.getWorkspaceFolder(file), settings, { testRun })) {
      await ended;
    }
  } finally {
    listeners.forEach((listener) => listener.dispose());
  }
  return !testRun.token.isCancellationRequested;
}
