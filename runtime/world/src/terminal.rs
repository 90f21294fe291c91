//! The console of `kruffy run`: output on standard output, all else on standard error.

use std::io::{self, BufRead, Read, Write};
use std::time::Duration;

use kruffy_machine::{Notice, NoticeKind, Question, QuestionKind};
use kruffy_syntax::visible;

use crate::{Console, Direction, Traffic, Typed};

pub struct Terminal {
    output: io::BufWriter<io::Stdout>,
}

impl Default for Terminal {
    fn default() -> Self {
        Self { output: io::BufWriter::new(io::stdout()) }
    }
}

impl Console for Terminal {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn notice(&mut self, notice: &Notice) {
        if matches!(notice.kind, NoticeKind::Remark | NoticeKind::WaitTimedOut) {
            let _ = writeln!(io::stderr(), "note: {}", visible::text(&notice.text));
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let arrow = if traffic.direction == Direction::Sent { '>' } else { '<' };
        let _ = writeln!(io::stderr(), "{arrow} {}", visible::bytes(traffic.bytes));
    }

    fn ask(&mut self, question: &Question) {
        if !question.prompt.is_empty() {
            let _ = write!(io::stderr(), "{} ", visible::text(&question.prompt));
        }
    }

    fn answer(&mut self, question: &Question, _patience: Duration) -> Typed {
        let mut typed = Vec::new();
        let most = if question.kind == QuestionKind::Key { 1 } else { u64::MAX };
        match io::stdin().lock().take(most).read_until(b'\n', &mut typed) {
            Ok(0) | Err(_) => Typed::Nothing,
            Ok(_) if most == 1 => {
                Typed::Answer(if typed == b"\n" { b"\r".to_vec() } else { typed })
            }
            Ok(_) => {
                while typed.pop_if(|byte| matches!(byte, b'\r' | b'\n')).is_some() {}
                Typed::Answer(typed)
            }
        }
    }
}
