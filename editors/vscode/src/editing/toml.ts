// VS Code has no colours for TOML. Kruffy's language for it claims no file name, and is given only
// to files that would be plain text, so that a TOML extension always comes first.

import { basename } from "node:path";
import { Disposable, languages, type TextDocument, workspace } from "vscode";
import { inBackground } from "../log";

const LANGUAGE = "kruffy-toml";
const OWN_NAME = /^kruffy\.toml$|(^|[.-])peer\.toml$|\.test\.toml$/i;
/** A peer file can have any name. */
const PEER_KEY = /^[ \t]*(\[\[)?(far_end|phone_book)\b/m;

export function colourTomlFiles(): Disposable {
  // A user who goes back to plain text is not overruled.
  const coloured = new WeakSet<TextDocument>();
  const colour = (document: TextDocument) => {
    if (document.languageId === "plaintext" && !coloured.has(document) && isOwn(document)) {
      coloured.add(document);
      inBackground(languages.setTextDocumentLanguage(document, LANGUAGE));
    }
  };
  workspace.textDocuments.forEach(colour);
  return Disposable.from(
    workspace.onDidOpenTextDocument(colour),
    workspace.onDidSaveTextDocument(colour),
  );
}

function isOwn(document: TextDocument): boolean {
  const name = basename(document.fileName);
  return OWN_NAME.test(name) || (/\.toml$/i.test(name) && PEER_KEY.test(document.getText()));
}
