//! The interpreters.
//!
//! A machine does no I/O and reads no clock. It runs until it needs the world, says so with a
//! [`Request`], and is resumed with a [`Reply`]. Given the same replies it does the same again,
//! which is what the virtual clock, replay and stepping back rest on. Script calls use the
//! machine's own stack, never Rust's.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod dialects;
mod inspect;
pub mod limits;
mod meter;
mod modem;
mod no_machine;
mod program;
mod request;

use std::sync::Arc;

use kruffy_syntax::{Dialect, TextRange};

pub use dialects::{alephino, chat, grads, wart};
pub use inspect::{Assigned, Awaited, Frame, Inspect, Match, Scope, Value, Variable};
pub use meter::{Coverage, Meter};
pub use modem::{names_password, names_secret};
pub use program::{Entry, Program, Script, ScriptFile, Statement, StatementId};
pub use request::{
    Answer, FileName, FileRequest, LineRequest, Notice, NoticeKind, Question, QuestionKind, Reply,
    Request, ScriptSearch, Signal, Wait,
};

pub trait Machine: Inspect {
    /// Runs until something happens. After [`Event::Request`], call [`Self::resume`] first.
    fn run(&mut self, meter: &mut Meter) -> Event;

    fn resume(&mut self, reply: Reply);

    /// The scripts that are loaded so far.
    fn program(&self) -> &Program;

    /// The statement that is under way or, after [`Event::Halted`], about to begin.
    fn position(&self) -> Option<StatementId>;

    /// An independent copy. Code and large values are shared, so this is cheap.
    fn checkpoint(&self) -> Box<dyn Machine>;
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The meter stopped the machine before a statement.
    Halted,
    Request(Request),
    /// The script ended, with this exit status.
    Finished(i32),
    /// The frames are left as they were, to be looked at.
    Failed(RuntimeError),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuntimeError {
    pub message: String,
    /// An index into [`Program::scripts`].
    pub script: usize,
    pub range: TextRange,
    /// The values concerned, or what to do.
    pub notes: Vec<String>,
}

impl RuntimeError {
    pub fn new(script: usize, range: TextRange, message: impl Into<String>) -> Self {
        Self { message: message.into(), script, range, notes: Vec::new() }
    }

    /// For what has no place of its own.
    pub fn at_start(message: String) -> Self {
        Self::new(0, TextRange::default(), message)
    }
}

/// What a script is started with.
#[derive(Clone, Debug, Default)]
pub struct Start {
    pub args: Vec<String>,
    /// The function or procedure to begin at.
    pub entry: Option<String>,
    /// Nobody is there: Fido's file errors set `&E` and do not stop the script.
    pub unattended: bool,
    /// Stop at the first GrADS command whose `rc` is not 0.
    pub strict: bool,
    /// Results are wanted as JSON.
    pub json: bool,
    /// More texts by which a question or a prompt asks for a secret.
    pub secret_prompts: Vec<String>,
    /// The settings that the line is opened with.
    pub line: kruffy_line_settings::Settings,
}

/// Lowers a script. One that cannot start gives a machine whose first event says why.
pub fn load(dialect: Dialect, file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    match interpreter(dialect) {
        Some(load) => load(file, start),
        None => no_machine::load(dialect, file),
    }
}

type Load = fn(Arc<ScriptFile>, &Start) -> Box<dyn Machine>;

/// `None` for a dialect that does not run.
fn interpreter(dialect: Dialect) -> Option<Load> {
    match dialect {
        Dialect::Fido => Some(dialects::fido::load),
        Dialect::Wais => Some(dialects::wais::load),
        Dialect::Grads => Some(dialects::grads::load),
        Dialect::GradsCtl => None,
        Dialect::Wart => Some(dialects::wart::load),
        Dialect::Alephino => Some(dialects::alephino::load),
        Dialect::Chat => Some(dialects::chat::load),
    }
}

#[test]
fn a_dialect_has_an_interpreter_if_it_says_that_it_runs() {
    for dialect in Dialect::ALL {
        assert_eq!(interpreter(dialect).is_some(), dialect.runs(), "{dialect}");
    }
}
