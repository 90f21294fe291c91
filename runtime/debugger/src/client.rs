//! Messages to the editor.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use kruffy_machine::{Program, Script, StatementId};
use kruffy_syntax::{TextSize, Unit};
use serde::Serialize;
use serde_json::{Value, json};
use url::Url;

use crate::secrets;

/// The body of a response, or why the request failed.
pub(crate) type Answer = Result<Value, String>;

fn send(mut message: Value) {
    static SEQUENCE: AtomicU64 = AtomicU64::new(1);
    message["seq"] = SEQUENCE.fetch_add(1, Ordering::Relaxed).into();
    secrets::hide_in(&mut message);
    kruffy_framing::write_stdout(&message);
}

pub(crate) fn event(name: &str, body: impl Serialize) {
    send(json!({ "type": "event", "event": name, "body": body }));
}

#[derive(Serialize)]
struct Output<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    category: Option<&'a str>,
    output: &'a str,
    #[serde(flatten)]
    place: Option<Place>,
}

pub(crate) fn output(category: &str, text: &str) {
    output_at(category, text, None);
}

/// The editor links the text to its place.
pub(crate) fn output_at(category: &str, text: &str, place: Option<Place>) {
    event("output", Output { category: Some(category), output: text, place });
}

/// A message of the debugger that is no warning. The protocol takes a missing category for
/// `console`, but VS Code gives only the named one the colour of warnings.
pub(crate) fn inform(text: &str, place: Option<Place>) {
    event("output", Output { category: None, output: text, place });
}

pub(crate) fn respond(request: &Value, answer: Answer) {
    let mut response = json!({ "type": "response", "request_seq": request["seq"], "command": request["command"], "success": answer.is_ok() });
    match answer {
        Ok(body) => response["body"] = body,
        Err(message) => response["message"] = message.into(),
    }
    send(response);
}

/// The line and column, counted from 1. The protocol's columns are UTF-16 units.
pub(crate) fn position(script: &Script, offset: TextSize) -> (u32, u32) {
    let (line, column) =
        script.lines.line_and_column(&script.file.source.text, offset, Unit::Utf16);
    (line + 1, column + 1)
}

/// A place in a script, as the editor writes it.
#[derive(Clone, Serialize)]
pub(crate) struct Place {
    source: Source,
    line: u32,
    column: u32,
}

#[derive(Clone, Serialize)]
struct Source {
    name: String,
    path: String,
}

impl Place {
    fn add_to(self, mut body: Value) -> Value {
        body["source"] = json!(self.source);
        body["line"] = self.line.into();
        body["column"] = self.column.into();
        body
    }
}

/// How the editor writes places.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    /// Added to the editor's line and column numbers to make them 1-based.
    line: u32,
    column: u32,
    /// Its paths are `file:` URIs.
    uses_uris: bool,
}

impl Origin {
    pub(crate) fn of(initialize: &Value) -> Self {
        let offset = |key: &str| u32::from(initialize[key] == false);
        Self {
            line: offset("linesStartAt1"),
            column: offset("columnsStartAt1"),
            uses_uris: initialize["pathFormat"] == "uri",
        }
    }

    /// The `line` and `column` of a request, counted from 1.
    pub(crate) fn read(self, place: &Value) -> (u32, u32) {
        let number = |key: &str| place[key].as_u64().map_or(0, |it| it.min(1 << 31) as u32);
        (number("line") + self.line, number("column") + self.column)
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
        let uri = || Url::from_file_path(std::path::absolute(path).ok()?).ok();
        let uri = self.uses_uris.then(uri).flatten();
        uri.map_or_else(|| path.to_string_lossy().into_owned(), String::from)
    }

    pub(crate) fn locate_offset(self, script: &Script, offset: TextSize) -> Place {
        let path = &script.file.path;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let (line, column) = position(script, offset);
        Place {
            source: Source { name, path: self.write_path(path) },
            line: line - self.line,
            column: column - self.column,
        }
    }

    pub(crate) fn locate(self, program: &Program, statement: Option<StatementId>) -> Option<Place> {
        let (script, statement) = program.locate(statement.filter(|&it| it < program.next_id())?);
        Some(self.locate_offset(script, statement.range.start()))
    }

    /// Adds the source, line and column of a script's statement to `body`.
    pub(crate) fn place(self, script: &Script, index: usize, body: Value) -> Value {
        self.place_at(script, script.statements[index].range.start(), body)
    }

    pub(crate) fn place_at(self, script: &Script, offset: TextSize, body: Value) -> Value {
        self.locate_offset(script, offset).add_to(body)
    }

    /// Like [`Self::place`], for any statement of a run.
    pub(crate) fn place_in(
        self,
        program: &Program,
        statement: Option<StatementId>,
        body: Value,
    ) -> Value {
        match self.locate(program, statement) {
            Some(place) => place.add_to(body),
            None => body,
        }
    }
}
