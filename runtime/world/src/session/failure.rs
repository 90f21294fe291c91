//! A run-time error as a person reads it.

use std::fmt;

use kruffy_machine::{Machine, RuntimeError, Script, StatementId};
use kruffy_syntax::{TextSize, visible};

use crate::secrets::Secrets;

/// How many callers an error lists.
const CALLERS_SHOWN: usize = 12;

/// A run-time error with its places worked out. Each place is `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub place: String,
    /// The same place, as an index into the scripts of the run and an offset.
    pub origin: (usize, TextSize),
    pub message: String,
    /// The line of the script.
    pub excerpt: String,
    pub notes: Vec<String>,
    /// The name and place of each caller, innermost first.
    pub callers: Vec<(String, String)>,
}

impl Failure {
    pub fn new(machine: &dyn Machine, error: RuntimeError) -> Self {
        let program = machine.program();
        let script = &program.scripts()[error.script];
        let text = &script.file.source.text;
        let line = script.lines.line(text, script.lines.line_of(error.range.start()));
        // A script that fails as it is loaded has no frame of its own yet.
        let has_frame = machine.position().is_some_and(|at| program.script_of(at) == error.script);
        let callers = machine.frames().into_iter().skip(usize::from(has_frame)).map(|frame| {
            let (script, statement) = program.locate(frame.statement);
            (frame.name, place(script, statement.range.start()))
        });
        Self {
            place: place(script, error.range.start()),
            origin: (error.script, error.range.start()),
            message: error.message,
            excerpt: visible::shortened(text[line].trim(), 160).into_owned(),
            notes: error.notes,
            callers: callers.collect(),
        }
    }

    /// A failure of the world, put at the statement that is under way.
    pub fn here(machine: &dyn Machine, message: String) -> Self {
        let error = match machine.position() {
            Some(statement) => machine.program().error_at(statement, message),
            None => RuntimeError::at_start(message),
        };
        Self::new(machine, error).with_lines_as_notes()
    }

    /// A failure of the world at a statement that the machine has left, as it may have its callers.
    pub(super) fn earlier(machine: &dyn Machine, statement: StatementId, message: String) -> Self {
        let error = machine.program().error_at(statement, message);
        Self { callers: Vec::new(), ..Self::new(machine, error) }.with_lines_as_notes()
    }

    fn with_lines_as_notes(mut self) -> Self {
        if let Some((first, rest)) = self.message.clone().split_once('\n') {
            self.message = first.to_owned();
            self.notes.extend(rest.lines().map(str::to_owned));
        }
        self
    }

    pub(super) fn hiding(mut self, secrets: &Secrets) -> Self {
        for text in [&mut self.message, &mut self.excerpt].into_iter().chain(&mut self.notes) {
            *text = secrets.hide(text).into_owned();
        }
        self
    }
}

fn place(script: &Script, offset: TextSize) -> String {
    let position = script.position(offset);
    format!("{}:{}:{}", script.file.path.display(), position.line, position.column)
}

/// Safe for a terminal.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: error: {}", visible::text(&self.place), visible::text(&self.message))?;
        write!(f, "\n  | {}", visible::text(&self.excerpt))?;
        for note in &self.notes {
            write!(f, "\n  note: {}", visible::text(note))?;
        }
        for (name, place) in self.callers.iter().take(CALLERS_SHOWN) {
            write!(f, "\n  called from {} at {}", visible::text(name), visible::text(place))?;
        }
        match self.callers.len().saturating_sub(CALLERS_SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more calls"),
        }
    }
}
