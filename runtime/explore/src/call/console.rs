//! The console of a call: it writes the traffic down, and answers questions in the user's place.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_machine::{Notice, Question, QuestionKind};
use kruffy_syntax::at;
use kruffy_world::{Console, Direction, Traffic, Typed, take_answer};

use super::{Transcript, Turn};

#[derive(Clone)]
pub(super) struct CallConsole(Arc<Mutex<ConsoleState>>);

#[derive(Default)]
pub(super) struct ConsoleState {
    pub(super) transcript: Transcript,
    /// All that has been typed or is yet to be.
    pub(super) stdin: Vec<u8>,
    pub(super) answers_made_up: usize,
    pub(super) struck_at: Option<usize>,
    /// For each byte that was sent, how many had come when it left.
    pub(super) received_by_departure: Vec<usize>,
    unread: Vec<u8>,
    /// The line that is being sent.
    line: Vec<u8>,
    /// How the line tells that the last fault has happened.
    fault_remark: Option<String>,
}

impl CallConsole {
    pub(super) fn new(stdin: &[u8], fault_remark: Option<String>) -> Self {
        Self(Arc::new(Mutex::new(ConsoleState {
            stdin: stdin.to_vec(),
            unread: stdin.to_vec(),
            fault_remark,
            ..ConsoleState::default()
        })))
    }

    pub(super) fn state(&self) -> MutexGuard<'_, ConsoleState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConsoleState {
    fn note_sent(&mut self, byte: u8) {
        let received = self.transcript.received.len();
        self.received_by_departure.push(received);
        self.transcript.sent.push(byte);
        if self.line.is_empty() && byte != b'\n' {
            self.transcript.line_starts.push(received);
        }
        if !matches!(byte, b'\r' | b'\n') {
            self.line.push(byte);
        }
        if byte == b'\r' || self.line == at::ESCAPE_CODE {
            let line = std::mem::take(&mut self.line);
            let sent = self.transcript.sent.len();
            self.transcript.turns.push(Turn { line, sent, received });
        }
    }

    fn make_up_answer(&mut self, kind: QuestionKind) {
        let answer = match kind {
            // It will do for a name, a number to dial and a count.
            QuestionKind::Line => "1\n",
            QuestionKind::Secret => "secret\n",
            QuestionKind::YesNo => "n\n",
            QuestionKind::AnyKey | QuestionKind::Key => "\n",
        };
        self.answers_made_up += 1;
        self.stdin.extend(answer.bytes());
        self.unread.extend(answer.bytes());
    }
}

impl Console for CallConsole {
    fn print(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn notice(&mut self, notice: &Notice) {
        let mut state = self.state();
        if state.fault_remark.as_ref() == Some(&notice.text) {
            state.struck_at = Some(state.transcript.received.len());
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let mut state = self.state();
        if traffic.direction == Direction::Received {
            return state.transcript.received.extend_from_slice(traffic.bytes);
        }
        if traffic.is_secret {
            let start = traffic.offset as usize;
            state.transcript.sent_secrets.push(start..start + traffic.bytes.len());
        }
        traffic.bytes.iter().for_each(|&byte| state.note_sent(byte));
    }

    fn ask(&mut self, _question: &Question) {}

    fn answer(&mut self, question: &Question, _timeout: Duration) -> Typed {
        let mut state = self.state();
        if state.unread.is_empty() {
            state.make_up_answer(question.kind);
        }
        take_answer(&mut state.unread, question.kind, true)
    }
}
