//! What a dialect adds to the debugger, which knows no dialect itself.

mod alephino;
mod chat;
mod fido;
mod grads;
mod wais;
mod wart;

use kruffy_machine::{Machine, Reply, Request};
use kruffy_syntax::Dialect;

use crate::world::World;

/// A dialect that is not listed here can still be debugged, with no extras.
pub const EXTENSIONS: &[&Extension] = &[
    &fido::DEBUGGING,
    &wais::DEBUGGING,
    &wart::DEBUGGING,
    &grads::DEBUGGING,
    &alephino::DEBUGGING,
    &chat::DEBUGGING,
];

/// One dialect's additions to the debugger.
pub struct Extension {
    pub dialect: Dialect,
    /// What its variables' names may hold besides letters and digits.
    pub name_characters: &'static [char],
    /// Typing one of these in the debug console asks for completions.
    pub completion_triggers: &'static [char],
    /// What the exception filter `failure` stops at, for its label: "WART statements".
    pub failures: Option<&'static str>,
    pub filters: &'static [ExceptionFilter],
    pub commands: &'static [ConsoleCommand],
    /// Whether a test that is made from the run needs the reply to this request of the dialect's.
    pub is_recorded: fn(&Request) -> bool,
    /// What to tell the editor once the run has ended.
    pub final_report: fn(&World) -> Option<Report>,
}

impl Extension {
    /// Adds nothing.
    pub const fn empty(dialect: Dialect) -> Self {
        Self {
            dialect,
            name_characters: &[],
            completion_triggers: &[],
            failures: None,
            filters: &[],
            commands: &[],
            is_recorded: |_| false,
            final_report: |_| None,
        }
    }

    pub fn of(dialect: Dialect) -> Option<&'static Self> {
        EXTENSIONS.iter().copied().find(|extension| extension.dialect == dialect)
    }
}

/// Stops the script at one kind of request or reply.
pub struct ExceptionFilter {
    pub id: &'static str,
    pub label: &'static str,
    /// `None` if the filter needs no condition.
    pub condition: Option<FilterCondition>,
    pub timing: StopTiming,
    /// Describes what has happened, if the filter stops for it.
    pub catch: fn(request: &Request, reply: &Reply, condition: &str) -> Option<String>,
}

#[derive(Clone, Copy)]
pub struct FilterCondition {
    pub description: &'static str,
    pub is_valid: fn(&str) -> bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StopTiming {
    /// In the statement that made the request.
    AtOnce,
    /// For a request that is made while no statement is under way.
    AtNextStatement,
}

/// A command of the debug console.
pub struct ConsoleCommand {
    /// With its leading dot.
    pub name: &'static str,
    pub help: &'static str,
    /// Gives the text to show, or an error for the user.
    pub run: fn(world: &mut World, argument: &[u8]) -> Result<String, String>,
    /// The argument, if `input` stands for this command without naming it.
    pub shorthand: fn(machine: &dyn Machine, frame: usize, input: &str) -> Option<Vec<u8>>,
}

/// An event for the editor.
pub struct Report {
    pub event: &'static str,
    pub body: serde_json::Value,
}
