//! The person, or the test, in front of a run.

use std::io;
use std::time::Duration;

use kruffy_machine::{Notice, Question};

pub trait Console: Send {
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

    /// Blocks for up to `patience`.
    fn answer(&mut self, question: &Question, patience: Duration) -> Typed;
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
