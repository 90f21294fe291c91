//! Messages to the editor.

use std::sync::atomic::{AtomicU64, Ordering};

use kruffy_machine::{Program, Script, StatementId};
use kruffy_syntax::{TextSize, Unit};
use serde_json::{Value, json};

/// The body of a response, or why the request failed.
pub(crate) type Answer = Result<Value, String>;

fn send(mut message: Value) {
    static SEQUENCE: AtomicU64 = AtomicU64::new(1);
    message["seq"] = SEQUENCE.fetch_add(1, Ordering::Relaxed).into();
    kruffy_framing::write_stdout(&message);
}

pub(crate) fn event(name: &str, body: Value) {
    send(json!({ "type": "event", "event": name, "body": body }));
}

pub(crate) fn output(category: &str, text: &str) {
    event("output", json!({ "category": category, "output": text }));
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

/// What the editor counts lines and columns from.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    /// 1 if the editor counts from 0, which is what its numbers lack.
    line: u32,
    column: u32,
}

impl Origin {
    pub(crate) fn of(initialize: &Value) -> Self {
        let lack = |key: &str| u32::from(initialize[key] == false);
        Self { line: lack("linesStartAt1"), column: lack("columnsStartAt1") }
    }

    /// The `line` and `column` of a request, counted from 1.
    pub(crate) fn read(self, place: &Value) -> (u32, u32) {
        let number = |key: &str| place[key].as_u64().map_or(0, |it| it.min(1 << 31) as u32);
        (number("line") + self.line, number("column") + self.column)
    }

    /// Adds the source, line and column of a script's statement to `body`.
    pub(crate) fn place(self, script: &Script, index: usize, body: Value) -> Value {
        self.place_at(script, script.statements[index].range.start(), body)
    }

    pub(crate) fn place_at(self, script: &Script, offset: TextSize, mut body: Value) -> Value {
        let (path, (line, column)) = (&script.file.path, position(script, offset));
        let name = path.file_name().map(|it| it.to_string_lossy());
        body["source"] = json!({ "name": name, "path": path.to_string_lossy() });
        body["line"] = (line - self.line).into();
        body["column"] = (column - self.column).into();
        body
    }

    /// Like [`Self::place`], for any statement of a run.
    pub(crate) fn place_in(
        self,
        program: &Program,
        statement: Option<StatementId>,
        body: Value,
    ) -> Value {
        let Some(statement) = statement.filter(|&it| it < program.next_id()) else { return body };
        let script = program.locate(statement).0;
        self.place(script, statement.index() - script.first.index(), body)
    }
}
