// The values of `${command:pickPort}` and `${command:pickRecords}`. No answer cancels the launch.

import { window } from "vscode";
import type { Program } from "../program";

export async function pickPort(program: Program): Promise<string | undefined> {
  const ports = await program.json<{ port: string; description: string }[]>(["ports"]);
  const other = { label: "Another…", description: "a device or a network address" };
  const choice = await window.showQuickPick(
    [...ports.map(({ port, description }) => ({ label: port, description })), other],
    { title: "Port", ignoreFocusOut: true },
  );
  if (choice !== other) {
    return choice?.label;
  }
  const prompt = "A device, or socket://, telnet:// or rfc2217:// with HOST:PORT";
  return (await window.showInputBox({ title: "Port", prompt, ignoreFocusOut: true })) || undefined;
}

export async function pickRecords(): Promise<string | undefined> {
  const chosen = await window.showOpenDialog({ title: "The records to run the script on" });
  return chosen?.[0]?.fsPath;
}
