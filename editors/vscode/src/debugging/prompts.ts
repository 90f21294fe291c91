import { CancellationTokenSource, window } from "vscode";
import { inBackground } from "../log";
import type { Prompt } from "./events";
import type { Run } from "./runs";

/** Dismissing a box cancels its question, as the end of input would. */
export function answerPrompts(run: Run): void {
  let box: CancellationTokenSource | undefined;
  const ask = async ({ prompt, secret }: Prompt) => {
    box?.cancel();
    box = new CancellationTokenSource();
    // A title is plain text, while `prompt` would turn a script's Markdown into command links.
    const options = { title: prompt, password: secret, ignoreFocusOut: true };
    const { token } = box;
    const text = await window.showInputBox(options, token);
    if (!token.isCancellationRequested) {
      await run.request("answer", { text });
    }
  };
  run.on("kruffy/prompt", (prompt) => inBackground(ask(prompt)));
  run.on("consoleUsed", () => box?.cancel());
  run.on("ended", () => box?.cancel());
}
