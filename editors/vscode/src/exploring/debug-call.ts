import { randomUUID } from "node:crypto";
import { rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { debug, type Disposable, Location, SourceBreakpoint, workspace } from "vscode";
import { requireTrust } from "../program";
import type { Finding } from "./findings";

/** Plays the call of a finding in the debugger, which stops at the finding's line. */
export async function debugCall(finding: Finding): Promise<void> {
  requireTrust();
  // A case reads data files beside its test file, so that must be in the script's folder.
  const name = `.kruffy-call-${randomUUID().slice(0, 8)}.toml`;
  const test = join(dirname(finding.explored.fsPath), name);
  await writeFile(test, finding.test, { flag: "wx" });
  const location = new Location(finding.uri, finding.range.start);
  const added = hasBreakpoint(location) ? [] : [new SourceBreakpoint(location)];
  debug.addBreakpoints(added);
  const listeners: Disposable[] = [];
  const ended = new Promise<void>((resolve) => {
    debug.onDidTerminateDebugSession(
      (session) => session.configuration.test === test && resolve(),
      undefined,
      listeners,
    );
  });
  try {
    const title = `${finding.kind} at line ${finding.line}`;
    const settings = { type: "kruffy", request: "launch", name: title, test };
    if (await debug.startDebugging(workspace.getWorkspaceFolder(finding.explored), settings)) {
      await ended;
    }
  } finally {
    listeners.forEach((listener) => listener.dispose());
    debug.removeBreakpoints(added);
    await rm(test, { force: true });
  }
}

function hasBreakpoint({ uri, range }: Location): boolean {
  return debug.breakpoints.some(
    (it) =>
      it instanceof SourceBreakpoint &&
      it.location.uri.toString() === uri.toString() &&
      it.location.range.start.line === range.start.line,
  );
}
