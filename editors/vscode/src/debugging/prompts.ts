import { CancellationTokenSource, window } from "vscode";
import { inBackground } from "../log";
import type { Prompt } from "./events";
import type { Run } from "./runs";

/** A box that is dismissed leaves its question to the Debug Console. */
export function answerPrompts(run: Run): void {
  let box: CancellationTokenSource | undefined;
  const ask = async ({ prompt, secret }: Prompt) => {
    box?.cancel();
    box = new CancellationTokenSource();
    // A title is plain text, while `prompt` would turn a script's Markdown into command links.
    const title = prompt.trim() || `${run.session.name} waits for a line`;
    const options = { title, password: secret, ignoreFocusOut: true };
    const text = await window.showInputBox(options, box.token);
    if (text !== undefined) {
      await run.request("answer", { text });
    }
  };
  run.on("kruffy/prompt", (prompt) => inBackground(ask(prompt)));
  run.on("ended", () => box?.cancel());
}
