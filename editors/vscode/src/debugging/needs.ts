// Asks for the function and the arguments that a script needs.

import { basename } from "node:path";
import { window } from "vscode";

/** What `kruffy identify --format json` prints for a script. */
export interface Identity {
  dialect: string;
  needs: Needs;
}

export interface Needs {
  entries: string[];
  arguments: string[];
  splits_arguments: boolean;
  usage: string | null;
  example_arguments: string | null;
  records: boolean;
  line: boolean;
}

/** The last answers, by script. They may hold a password, so they are not stored. */
const lastEntries = new Map<string, string>();
const lastArguments = new Map<string, string>();

export async function askForEntry(script: string, needs: Needs): Promise<string | undefined> {
  const last = needs.entries.filter((name) => name === lastEntries.get(script));
  const entry = await window.showQuickPick([...new Set([...last, ...needs.entries])], {
    title: `Which function of ${basename(script)} shall run?`,
    ignoreFocusOut: true,
  });
  if (entry) {
    lastEntries.set(script, entry);
  }
  return entry;
}

export async function askForArguments(
  script: string,
  entry: string | undefined,
  needs: Needs,
): Promise<string[] | undefined> {
  const key = JSON.stringify([script, entry]);
  // The script's own words go into the title, which is plain text. A prompt is Markdown.
  const hint = needs.usage ? `Usage: ${needs.usage}` : `It reads ${needs.arguments.join(", ")}`;
  const text = await window.showInputBox({
    title: `Arguments for ${entry ?? basename(script)}. ${hint}`,
    prompt: 'Leave this empty for none. The launch setting "args" spares you this question.',
    value: lastArguments.get(key) ?? needs.example_arguments ?? "",
    ignoreFocusOut: true,
  });
  if (text === undefined) {
    return undefined;
  }
  lastArguments.set(key, text);
  if (needs.splits_arguments) {
    return [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
  }
  return text.trim() ? [text.trim()] : [];
}
