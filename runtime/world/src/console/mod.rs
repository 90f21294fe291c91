//! The person, or the test, in front of a run.

mod keyboard;
mod terminal;
mod traffic_log;

use std::io;
use std::time::Duration;

use kruffy_machine::{Notice, Question, QuestionKind};

use crate::secrets::Secrets;
pub use terminal::Terminal;
pub use traffic_log::{LogLine, TrafficLog};

pub trait Console: Send {
    /// Called first. Notices and questions come with their secrets hidden. What the script prints
    /// and sends does not, since a test must compare it, so a console that shows it needs these.
    fn use_secrets(&mut self, _secrets: Secrets) {}

    /// The script's standard output.
    fn print(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Writes out what `print` has held back. Called before the world waits, and at the end.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn notice(&mut self, notice: &Notice);

    fn traffic(&mut self, traffic: Traffic<'_>);

    /// Shows a question. [`Self::answer`] is then called until it has something.
    fn ask(&mut self, question: &Question);

    /// Blocks for up to `timeout`.
    fn answer(&mut self, question: &Question, timeout: Duration) -> Typed;

    /// From now on the person talks to the line: every key counts, and output is raw.
    fn hand_over(&mut self) {}
}

/// Takes one answer from the front of what has been typed.
pub fn take_answer(typed: &mut Vec<u8>, kind: QuestionKind, has_ended: bool) -> Typed {
    let line_end = typed.iter().position(|&byte| byte == b'\n').map(|at| at + 1);
    let length = match (kind, typed.len()) {
        (_, 0) if has_ended => return Typed::Nothing,
        (QuestionKind::Key, 1..) => {
            return Typed::Answer(vec![match typed.remove(0) {
                b'\n' => b'\r',
                key => key,
            }]);
        }
        (_, all) => line_end.or(has_ended.then_some(all)),
    };
    let Some(length) = length else { return Typed::NotYet };
    let mut line: Vec<u8> = typed.drain(..length).collect();
    while line.pop_if(|byte| matches!(byte, b'\r' | b'\n')).is_some() {}
    Typed::Answer(line)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Typed {
    Answer(Vec<u8>),
    NotYet,
    /// Input has ended, or the person cancelled.
    Nothing,
}

/// Bytes that have just crossed the line.
#[derive(Clone, Copy, Debug)]
pub struct Traffic<'a> {
    pub direction: Direction,
    pub bytes: &'a [u8],
    /// How many bytes went in this direction before them.
    pub offset: u64,
    pub time: Duration,
    /// The statement that queued the bytes, or that was under way when they came.
    pub statement: Option<kruffy_machine::StatementId>,
    /// The bytes are part of a password, and must be neither shown nor stored.
    pub is_secret: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Sent,
    Received,
}

impl Traffic<'_> {
    /// As a person is to see it, who may have asked to see secrets.
    pub fn as_shown(self, secrets: &Secrets) -> Self {
        Self { is_secret: self.is_secret && !secrets.are_revealed(), ..self }
    }
}
