import { existsSync } from "node:fs";
import { type ExtensionContext, workspace } from "vscode";

/** The `kruffy` to start: the setting's, then the packaged one, then the one on PATH. */
export function findProgram(context: ExtensionContext): string {
  const chosen = workspace.getConfiguration("kruffy").get<string>("path");
  const name = process.platform === "win32" ? "kruffy.exe" : "kruffy";
  const packaged = context.asAbsolutePath(`dist/${name}`);
  return chosen || (existsSync(packaged) ? packaged : name);
}

export function languageIds(context: ExtensionContext): string[] {
  const languages: { id: string }[] = context.extension.packageJSON.contributes.languages;
  return languages.map((language) => language.id);
}
