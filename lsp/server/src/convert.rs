//! Between offsets and the protocol's positions.

use kruffy_analysis::{Analysis, Edit, File, Severity, editor};
use kruffy_syntax::{LineIndex, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::state::Snapshot;

/// A position past the end of its line, or inside a character, is moved back.
pub(crate) fn offset_in(
    text: &str,
    lines: &LineIndex,
    position: Position,
    counts_bytes: bool,
) -> TextSize {
    let line = lines.line(text, position.line as usize);
    let mut units = 0;
    let beyond = text[line].char_indices().find(|(_, character)| {
        units += if counts_bytes { character.len_utf8() } else { character.len_utf16() };
        units > position.character as usize
    });
    beyond.map_or(line.end(), |(at, _)| line.start() + TextSize::new(at as u32))
}

/// One file of a snapshot.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) analysis: &'a Analysis,
    pub(crate) file: File,
    pub(crate) text: &'a str,
    pub(crate) lines: &'a LineIndex,
}

impl Snapshot {
    pub(crate) fn view(&self, file: File) -> View<'_> {
        let analysis = &self.analysis;
        View {
            snapshot: self,
            analysis,
            file,
            text: &analysis.source(file).text,
            lines: analysis.lines(file),
        }
    }

    pub(crate) fn location(&self, place: editor::Location) -> Option<Location> {
        Some(Location::new(self.uri(place.file)?, self.view(place.file).range(place.range)))
    }
}

impl View<'_> {
    pub(crate) fn can(&self, pointer: &str) -> bool {
        self.snapshot.abilities.has(pointer)
    }

    pub(crate) fn offset(&self, position: Position) -> TextSize {
        offset_in(self.text, self.lines, position, self.snapshot.abilities.counts_bytes)
    }

    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn width(&self, text: &str) -> u32 {
        (if self.snapshot.abilities.counts_bytes || text.is_ascii() {
            text.len()
        } else {
            text.encode_utf16().count()
        }) as u32
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let line = self.lines.line_of(offset);
        Position::new(
            line as u32,
            self.width(
                &self.text[TextRange::new(self.lines.start(line).unwrap_or(offset), offset)],
            ),
        )
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(crate) fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.range(edit.range), edit.text.clone())).collect()
    }

    /// Markdown for a client that lists it at `pointer`, and plain text for others.
    pub(crate) fn markup(&self, pointer: &str, markdown: String) -> MarkupContent {
        if self.snapshot.abilities.lists(pointer, "markdown") {
            return MarkupContent { kind: MarkupKind::Markdown, value: markdown };
        }
        let lines: Vec<_> = markdown.lines().filter(|line| !line.starts_with("```")).collect();
        MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") }
    }

    pub(crate) fn diagnostic(&self, found: &kruffy_analysis::Diagnostic) -> Diagnostic {
        let related = found.related.iter().filter_map(|it| {
            let location = Location::new(self.snapshot.uri(self.file)?, self.range(it.range));
            Some(DiagnosticRelatedInformation { location, message: it.message.clone() })
        });
        let can = |what: &str| self.can(&format!("/textDocument/publishDiagnostics/{what}"));
        Diagnostic {
            range: self.range(found.range),
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(found.rule.name.into())),
            source: Some("kruffy".into()),
            message: found.message.clone(),
            related_information: (!found.related.is_empty() && can("relatedInformation"))
                .then(|| related.collect()),
            tags: (found.is_unnecessary && can("tagSupport"))
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.analysis.diagnostics(self.file).iter().map(|found| self.diagnostic(found)).collect()
    }
}
