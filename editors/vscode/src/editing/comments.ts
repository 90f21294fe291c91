import {
  commands,
  type Disposable,
  Range,
  type Selection,
  type TextDocument,
  type TextLine,
} from "vscode";

const MARK = /^[*#] ?/;

/** VS Code indents the mark of a comment, and in GrADS only the first column can hold it. */
export function registerGradsComments(): Disposable {
  return commands.registerTextEditorCommand("kruffy.toggleGradsComment", (editor, edit) => {
    const lines = selectedLines(editor.document, editor.selections);
    const areComments = lines.every((line) => MARK.test(line.text));
    for (const { range, text } of lines) {
      if (areComments) {
        edit.delete(new Range(range.start, range.start.translate(0, MARK.exec(text)?.[0].length)));
      } else {
        edit.insert(range.start, "* ");
      }
    }
  });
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
