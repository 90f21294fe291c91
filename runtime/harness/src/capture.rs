//! The console of a case, which keeps all that the script prints and sends.

use std::fmt::Write;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_machine::{Notice, NoticeKind, Question};
use kruffy_syntax::visible;
use kruffy_world::{Console, Direction, Secrets, Traffic, TrafficLog, Typed, take_answer};

/// What a runaway script may print or send before it is stopped.
const MAX_OUTPUT: usize = 64 << 20;
/// A byte that is sent counts as this many, since it also takes room in the traffic log.
const SENT_BYTE_WEIGHT: usize = 64;

/// The session owns one clone, and the case reads the other after the run.
#[derive(Clone)]
pub(crate) struct CapturingConsole(Arc<Mutex<Captured>>);

#[derive(Default)]
pub(crate) struct Captured {
    stdin: Vec<u8>,
    pub(crate) stdout: Vec<u8>,
    pub(crate) notes: String,
    /// All that was sent.
    pub(crate) wire: Vec<u8>,
    /// Where in `wire` each secret starts.
    secret_starts: Vec<usize>,
    /// Why each of them failed.
    pub(crate) failed_waits: Vec<String>,
    pub(crate) log: TrafficLog,
    pub(crate) secrets: Secrets,
}

impl Captured {
    /// If the script sent a wrong password, the text that the case expects there is the right one.
    /// It must be hidden too, or the difference would show it.
    pub(crate) fn learn_expected_secret(&self, expected: &[u8]) {
        let pairs = self.wire.iter().zip(expected);
        let first_difference = pairs.take_while(|(sent, wanted)| sent == wanted).count();
        let line_end = expected[..first_difference].iter().rposition(|it| b"\r\n".contains(it));
        let differing_line = line_end.map_or(0, |at| at + 1)..=first_difference;
        if let Some(&start) = self.secret_starts.iter().find(|it| differing_line.contains(it)) {
            self.secrets.learn_first_line(&expected[start..]);
        }
    }
}

impl CapturingConsole {
    pub(crate) fn new(stdin: Vec<u8>) -> Self {
        Self(Arc::new(Mutex::new(Captured { stdin, ..Captured::default() })))
    }

    pub(crate) fn take(&self) -> Captured {
        std::mem::take(&mut *self.captured())
    }

    fn captured(&self) -> MutexGuard<'_, Captured> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for CapturingConsole {
    fn use_secrets(&mut self, secrets: Secrets) {
        self.captured().secrets = secrets;
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.captured().stdout.extend_from_slice(bytes);
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let captured = self.captured();
        let printed = captured.stdout.len() + captured.notes.len();
        if printed + SENT_BYTE_WEIGHT * captured.wire.len() > MAX_OUTPUT {
            return Err(io::Error::other("there is too much of it for a test"));
        }
        Ok(())
    }

    fn notice(&mut self, notice: &Notice) {
        if notice.kind == NoticeKind::WaitTimedOut {
            self.captured().failed_waits.push(notice.text.clone());
        }
        let label = match notice.kind {
            NoticeKind::Remark | NoticeKind::WaitTimedOut => "note: ",
            NoticeKind::Report => "",
            NoticeKind::StatementFailed => return,
        };
        let _ = writeln!(self.captured().notes, "{label}{}", visible::text(&notice.text));
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let mut captured = self.captured();
        let shown = traffic.as_shown(&captured.secrets);
        captured.log.add(shown);
        if traffic.direction != Direction::Sent {
            return;
        }
        if traffic.is_secret {
            let start = captured.wire.len();
            captured.secret_starts.push(start);
        }
        captured.wire.extend(traffic.bytes);
    }

    fn ask(&mut self, _question: &Question) {}

    fn answer(&mut self, question: &Question, _timeout: Duration) -> Typed {
        take_answer(&mut self.captured().stdin, question.kind, true)
    }
}

#[cfg(test)]
mod tests {
    use super::Captured;

    /// What is left of `text` after a run that sent a wrong password where `expected` was due.
    fn shown(expected: &str, text: &str) -> String {
        let wire = b"ann\rwrong-one\r".to_vec();
        let captured = Captured { wire, secret_starts: vec![4], ..Captured::default() };
        captured.learn_expected_secret(expected.as_bytes());
        captured.secrets.hide(text).into_owned()
    }

    #[test]
    fn the_password_that_a_case_expects_is_hidden() {
        assert_eq!(shown("ann\rmarmalade\r", "not marmalade"), "not (hidden)");
    }

    #[test]
    fn a_difference_in_an_earlier_line_is_no_secret() {
        assert_eq!(shown("bernard\r", "not bernard"), "not bernard");
    }
}
