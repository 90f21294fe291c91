import {
  commands,
  Disposable,
  Range,
  type Selection,
  type TextDocument,
  type TextDocumentChangeEvent,
  type TextEditor,
  type TextEditorEdit,
  type TextLine,
  window,
  workspace,
} from "vscode";

const MARK = /^[*#] ?/;
const INDENT_BEFORE_MARK = /^\s+(?=[*#])/;
/** VS Code refuses an edit if another key came first. */
const MAX_ATTEMPTS = 50;

/** VS Code indents the mark of a comment, and in GrADS only the first column can hold it. */
export function registerGradsComments(): Disposable {
  return Disposable.from(
    commands.registerTextEditorCommand("kruffy.toggleGradsComment", toggleComment),
    workspace.onDidChangeTextDocument(outdentTypedMarks),
  );
}

function toggleComment(editor: TextEditor, edit: TextEditorEdit): void {
  const lines = selectedLines(editor.document, editor.selections);
  const areComments = lines.every((line) => MARK.test(line.text));
  for (const { range, text } of lines) {
    if (areComments) {
      edit.delete(new Range(range.start, range.start.translate(0, MARK.exec(text)?.[0].length)));
    } else {
      edit.insert(range.start, "* ");
    }
  }
}

/** An indentation rule could only take a comment out by one level. */
async function outdentTypedMarks(event: TextDocumentChangeEvent): Promise<void> {
  const { document, contentChanges, reason } = event;
  const editor = window.activeTextEditor;
  const isUndoOrRedo = reason !== undefined;
  if (document.languageId !== "grads" || editor?.document !== document || isUndoOrRedo) {
    return;
  }
  for (const { range, text } of contentChanges) {
    const { line, character } = range.start;
    if (MARK.test(text) && indentBeforeMark(document, line)?.end.character === character) {
      await outdent(editor, line);
    }
  }
}

async function outdent(editor: TextEditor, line: number): Promise<void> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const indent = indentBeforeMark(editor.document, line);
    const asPartOfTyping = { undoStopBefore: false, undoStopAfter: false };
    if (!indent || (await editor.edit((edit) => edit.delete(indent), asPartOfTyping))) {
      return;
    }
  }
}

function indentBeforeMark(document: TextDocument, line: number): Range | undefined {
  const text = line < document.lineCount ? document.lineAt(line).text : "";
  const indent = INDENT_BEFORE_MARK.exec(text)?.[0];
  return indent === undefined ? undefined : new Range(line, 0, line, indent.length);
}

/** Blank lines count only where there are no others. */
function selectedLines(document: TextDocument, selections: readonly Selection[]): TextLine[] {
  const numbers = selections.flatMap(({ start, end }) => {
    const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
    return Array.from({ length: last - start.line + 1 }, (_, index) => start.line + index);
  });
  const lines = [...new Set(numbers)].map((number) => document.lineAt(number));
  const filled = lines.filter((line) => !line.isEmptyOrWhitespace);
  return filled.length > 0 ? filled : lines;
}
