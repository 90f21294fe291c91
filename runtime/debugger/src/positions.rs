//! Converts lines, columns and paths between the editor's form and ours.

use std::path::{Path, PathBuf};

use dapts::{InitializeRequestArgumentsPathFormat as PathFormat, Source};
use kruffy_machine::{Program, Script, StatementId};
use kruffy_syntax::{TextSize, Unit};
use serde::Serialize;
use url::Url;

use crate::protocol::arguments::Initialize;

/// Both count from 1. The protocol's columns are UTF-16 units.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineColumn {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

impl LineColumn {
    pub(crate) fn of(script: &Script, offset: TextSize) -> Self {
        let text = &script.file.source.text;
        let (line, column) = script.lines.line_and_column(text, offset, Unit::Utf16);
        Self { line: line + 1, column: column + 1 }
    }

    /// The index of the first statement that starts here or later.
    pub(crate) fn next_statement(self, script: &Script) -> Option<usize> {
        let statements = &script.statements;
        let index = statements.partition_point(|it| Self::of(script, it.range.start()) < self);
        (index < statements.len()).then_some(index)
    }
}

/// A place in a script, in the editor's form.
#[derive(Clone, Serialize)]
pub(crate) struct Place {
    pub(crate) source: Source,
    pub(crate) line: u32,
    pub(crate) column: u32,
}

/// How the editor counts lines and columns, and how it writes paths.
#[derive(Clone, Copy, Default)]
pub(crate) struct PositionFormat {
    /// Added to the editor's line numbers to make them 1-based.
    line_offset: u32,
    column_offset: u32,
    /// Its paths are `file:` URIs.
    uses_uris: bool,
}

impl PositionFormat {
    pub(crate) fn new(client: &Initialize) -> Self {
        Self {
            line_offset: u32::from(client.lines_start_at1 == Some(false)),
            column_offset: u32::from(client.columns_start_at1 == Some(false)),
            uses_uris: client.path_format == Some(PathFormat::Uri),
        }
    }

    /// With no column, this is the start of the line.
    pub(crate) fn read(self, line: u32, column: Option<u32>) -> LineColumn {
        LineColumn { line: line.saturating_add(self.line_offset), column: self.read_column(column) }
    }

    pub(crate) fn read_column(self, column: Option<u32>) -> u32 {
        column.unwrap_or(0).saturating_add(self.column_offset)
    }

    /// An editor that uses URIs may give a plain path too, as its user does in launch settings.
    pub(crate) fn read_path(self, text: &str) -> Result<PathBuf, String> {
        let is_uri = self.uses_uris && (text.starts_with("file:") || text.contains("://"));
        if !is_uri {
            return Ok(text.into());
        }
        let uri = Url::parse(text).ok().filter(|uri| uri.scheme() == "file");
        let path = uri.and_then(|uri| uri.to_file_path().ok());
        path.ok_or_else(|| "the URI names no file on this computer".into())
    }

    fn write_path(self, path: &Path) -> String {
        if self.uses_uris
            && let Ok(absolute) = std::path::absolute(path)
            && let Ok(uri) = Url::from_file_path(absolute)
        {
            return uri.into();
        }
        path.to_string_lossy().into_owned()
    }

    pub(crate) fn locate_offset(self, script: &Script, offset: TextSize) -> Place {
        let path = &script.file.path;
        let source = Source {
            name: Some(path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
            path: Some(self.write_path(path)),
            ..Source::default()
        };
        let LineColumn { line, column } = LineColumn::of(script, offset);
        Place { source, line: line - self.line_offset, column: column - self.column_offset }
    }

    /// The start of the statement that has this index in its script.
    pub(crate) fn locate_index(self, script: &Script, index: usize) -> Place {
        self.locate_offset(script, script.statements[index].range.start())
    }

    /// `None` if the program does not have the statement.
    pub(crate) fn locate(self, program: &Program, statement: StatementId) -> Option<Place> {
        if statement >= program.next_id() {
            return None;
        }
        let (script, statement) = program.locate(statement);
        Some(self.locate_offset(script, statement.range.start()))
    }
}
