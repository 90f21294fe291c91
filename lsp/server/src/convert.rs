//! Between offsets and the protocol's positions.

use std::hash::{DefaultHasher, Hash, Hasher};

use kruffy_analysis::{Analysis, Edit, File, Severity, editor};
use kruffy_syntax::{LineIndex, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::capabilities::Abilities;
use crate::snapshot::Snapshot;

/// One file of a snapshot.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) analysis: &'a Analysis,
    pub(crate) abilities: &'a Abilities,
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
            abilities: &self.abilities,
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
    pub(crate) fn offset(&self, position: Position) -> TextSize {
        self.lines.offset(self.text, position.line, position.character, self.abilities.unit)
    }

    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn width(&self, text: &str) -> u32 {
        self.abilities.unit.count(text)
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let (line, character) = self.lines.line_and_column(self.text, offset, self.abilities.unit);
        Position { line, character }
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(crate) fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.range(edit.range), edit.text.clone())).collect()
    }

    pub(crate) fn diagnostic(&self, found: &kruffy_analysis::Diagnostic) -> Diagnostic {
        let related = found.related.iter().filter_map(|it| {
            let location = Location::new(self.snapshot.uri(self.file)?, self.range(it.range));
            Some(DiagnosticRelatedInformation { location, message: it.message.clone() })
        });
        let page = self.abilities.rule_pages.as_ref().and_then(|pages| pages.of(found.rule));
        Diagnostic {
            range: self.range(found.range),
            severity: Some(match found.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(found.rule.name.into())),
            code_description: page.map(|href| CodeDescription { href }),
            source: Some("kruffy".into()),
            message: found.message.clone(),
            related_information: (!found.related.is_empty() && self.abilities.has_related_places)
                .then(|| related.collect()),
            tags: (found.is_unnecessary && self.abilities.has_diagnostic_tags)
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    /// Stays the same for as long as [`Self::diagnostics`] does. `None` if there are none.
    pub(crate) fn result_id(&self) -> Option<String> {
        let place = |range| {
            let Range { start, end } = self.range(range);
            [start.line, start.character, end.line, end.character]
        };
        let findings = self.analysis.diagnostics(self.file);
        let mut hasher = DefaultHasher::new();
        for found in findings.iter() {
            (found.rule.name, found.severity, &found.message, place(found.range)).hash(&mut hasher);
            for related in &found.related {
                (&related.message, place(related.range)).hash(&mut hasher);
            }
        }
        (!findings.is_empty()).then(|| format!("{:x}", hasher.finish()))
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.analysis.diagnostics(self.file).iter().map(|found| self.diagnostic(found)).collect()
    }
}
