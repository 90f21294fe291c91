import { window } from "vscode";

export const log = window.createOutputChannel("Kruffy", { log: true });

/** For work that nobody waits for, and whose failure is not worth a message. */
export function inBackground(work: Thenable<unknown>): void {
  work.then(undefined, (error: unknown) => log.warn(messageOf(error)));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
