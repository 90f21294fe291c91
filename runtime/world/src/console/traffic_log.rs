//! Traffic as lines for a person, however it was cut up on the wire.

use std::time::{Duration, Instant};

use kruffy_syntax::visible;

use crate::console::{Direction, Traffic};
use crate::secrets::HIDDEN;

/// How long an unfinished line is held back for more.
const LULL: Duration = Duration::from_millis(120);
const WIDTH: usize = 160;

/// Each direction has one line in the making, so that an echo does not chop up what is sent.
#[derive(Default)]
pub struct TrafficLog {
    /// In the order in which they began.
    open: Vec<LogLine>,
    finished: Vec<LogLine>,
}

pub struct LogLine {
    pub direction: Direction,
    pub time: Duration,
    pub statement: Option<kruffy_machine::StatementId>,
    bytes: Vec<u8>,
    touched: Instant,
}

impl std::fmt::Display for LogLine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let arrow = if self.direction == Direction::Sent { '>' } else { '<' };
        write!(f, "{:8.3} {arrow} {}", self.time.as_secs_f64(), visible::bytes(&self.bytes))
    }
}

impl TrafficLog {
    pub fn add(&mut self, traffic: Traffic<'_>) {
        let Traffic { direction, time, statement, .. } = traffic;
        let line_end = if direction == Direction::Sent { b'\r' } else { b'\n' };
        let touched = Instant::now();
        // An answer closes the prompt before it, so that its echo gets a line of its own.
        if direction == Direction::Sent && self.open.iter().all(|line| line.direction != direction)
        {
            self.finished.append(&mut self.open);
        }
        for piece in traffic.bytes.split_inclusive(|&byte| byte == line_end) {
            let index =
                self.open.iter().position(|line| line.direction == direction).unwrap_or_else(
                    || {
                        self.open.push(LogLine {
                            direction,
                            time,
                            statement,
                            bytes: Vec::new(),
                            touched,
                        });
                        self.open.len() - 1
                    },
                );
            let line = &mut self.open[index];
            line.touched = touched;
            match traffic.is_secret {
                true if line.bytes.ends_with(HIDDEN.as_bytes()) => {}
                true => line.bytes.extend(HIDDEN.as_bytes()),
                false => line.bytes.extend(piece),
            }
            if (piece.ends_with(&[line_end]) && line.bytes != b"\r\n") || line.bytes.len() >= WIDTH
            {
                self.finished.extend(self.open.drain(..=index));
            }
        }
    }

    /// The lines that are complete or have been still for a while, or else all.
    pub fn take(&mut self, all: bool) -> Vec<LogLine> {
        if all || self.open.iter().all(|line| line.touched.elapsed() >= LULL) {
            self.finished.append(&mut self.open);
        }
        std::mem::take(&mut self.finished)
    }
}
