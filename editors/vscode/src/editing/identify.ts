// VS Code picks a language by a file's name alone, and reads the file as UTF-8. Kruffy looks at
// the content and at kruffy.toml, so its answer corrects both.

import { extname } from "node:path";
import {
  type Disposable,
  extensions,
  languages,
  type Selection,
  type TextDocument,
  type TextEditor,
  window,
  workspace,
} from "vscode";
import { dialects } from "../dialects";
import { inBackground } from "../log";
import type { Program } from "../program";

const PLAIN = "plaintext";
const NO_SCRIPT = 1;

/** Where VS Code's id is not just the standard name without its dashes. */
const encodingIds: Record<string, string> = {
  macintosh: "macroman",
  IBM866: "cp866",
  Big5: "cp950",
};

export function identifyDocuments(program: Program): Disposable {
  // A change of language opens the document anew, and that choice must stand.
  const seen = new WeakSet<TextDocument>();
  const opened = (document: TextDocument) => {
    const isCandidate = [...dialects, PLAIN].includes(document.languageId);
    if (document.uri.scheme === "file" && isCandidate && !seen.has(document)) {
      inBackground(identify(program, document));
    }
    seen.add(document);
  };
  workspace.textDocuments.forEach(opened);
  return workspace.onDidOpenTextDocument(opened);
}

async function identify(program: Program, document: TextDocument): Promise<void> {
  const { status, stdout } = await program.run(["identify", document.uri.fsPath]);
  if (status === 0) {
    const [dialect = PLAIN, encoding = ""] = stdout.trim().split(" ");
    await correctEncoding(document, encoding);
    await correctLanguage(document, dialect);
  } else if (status === NO_SCRIPT && document.languageId !== PLAIN) {
    const other = claimants(document).find((language) => !dialects.includes(language));
    await correctLanguage(
      document,
      other ?? (stdout.includes("Apps Script") ? "javascript" : PLAIN),
    );
  }
}

/** A language other than the one that the name gives is the user's own choice. */
async function correctLanguage(document: TextDocument, language: string): Promise<void> {
  const byName = claimants(document).find((it) => dialects.includes(it)) ?? PLAIN;
  if (document.languageId === byName && language !== byName) {
    await languages.setTextDocumentLanguage(document, language);
  }
}

/** So is an encoding other than UTF-8. */
async function correctEncoding(document: TextDocument, name: string): Promise<void> {
  if (document.encoding === "utf8" && !name.startsWith("UTF") && !document.isDirty) {
    const encoding = encodingIds[name] ?? name.toLowerCase().replace(/[-_]/g, "");
    await keepingCursors(document, workspace.openTextDocument(document.uri, { encoding }));
  }
}

/** Reading a file again pushes each cursor past the text that has changed. */
async function keepingCursors(document: TextDocument, reading: Thenable<unknown>): Promise<void> {
  const cursors = new Map<TextEditor, readonly Selection[]>();
  const note = (editors: readonly TextEditor[]) =>
    editors
      .filter((editor) => editor.document === document && !cursors.has(editor))
      .forEach((editor) => cursors.set(editor, editor.selections));
  // The document is opened before its editor is, so that may appear at any moment.
  const listener = window.onDidChangeVisibleTextEditors(note);
  note(window.visibleTextEditors);
  await Promise.resolve(reading).finally(() => listener.dispose());
  cursors.forEach((selections, editor) => (editor.selections = selections));
}

/** The languages of all extensions that list this file's ending. */
function claimants(document: TextDocument): string[] {
  const ending = extname(document.fileName).toLowerCase();
  const all: { id: string; extensions?: string[] }[] = extensions.all.flatMap(
    (extension) => extension.packageJSON.contributes?.languages ?? [],
  );
  return all.filter((language) => language.extensions?.includes(ending)).map(({ id }) => id);
}
