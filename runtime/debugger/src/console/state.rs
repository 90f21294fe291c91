//! The console's input, and the output that is still to be sent.

use std::time::{Duration, Instant};

use kruffy_harness::Recorder;
use kruffy_machine::{Program, StatementId};
use kruffy_syntax::{Charset, Encoding, visible};
use kruffy_world::{LogLine, TrafficLog};

use super::recording::Recording;
use crate::breakpoints::filters::Exception;
use crate::breakpoints::triggers::TextTrigger;
use crate::client;
use crate::positions::{Place, PositionFormat};

/// A busy script's output is buffered for this long, so that the editor can keep up.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);
const MAX_PROMPT_LENGTH: usize = 200;

pub(crate) struct ConsoleState {
    /// Input that the script has not read yet.
    pub(crate) typed: Vec<u8>,
    pub(crate) input_end: InputEnd,
    /// A copy of the machine's, to find the line of a statement.
    pub(crate) program: Program,
    pub(crate) triggers: Vec<TextTrigger>,
    /// What a trigger has caught, until the script stops for it.
    pub(crate) triggered: Option<Exception>,
    pub(crate) recording: Recording,
    pub(crate) positions: PositionFormat,
    /// The editor shows `kruffy/wire` itself, so the console does not repeat it.
    pub(crate) has_wire_view: bool,
    pub(super) printed: Vec<u8>,
    /// The last line that was printed and sent.
    pub(super) last_line: String,
    pub(super) traffic_log: TrafficLog,
    flushed_at: Instant,
}

/// Whether a question finds the end of input, once all that was typed has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputEnd {
    /// It waits for the user.
    Never,
    /// The user has cancelled this question.
    Once,
    /// A test case has given all the input.
    Always,
}

impl ConsoleState {
    pub(super) fn new(positions: PositionFormat, recorder: Recorder) -> Self {
        Self {
            typed: Vec::new(),
            input_end: InputEnd::Never,
            program: Program::default(),
            triggers: Vec::new(),
            triggered: None,
            recording: Recording::new(recorder),
            positions,
            has_wire_view: false,
            printed: Vec::new(),
            last_line: String::new(),
            traffic_log: TrafficLog::default(),
            flushed_at: Instant::now(),
        }
    }

    pub(crate) fn locate(&self, statement: Option<StatementId>) -> Option<Place> {
        self.positions.locate(&self.program, statement?)
    }

    /// Sends all buffered output, so that the next message comes after it.
    pub(crate) fn flush_all(&mut self) {
        self.send_printed();
        for line in self.traffic_log.take(true) {
            self.send_traffic(&line);
        }
    }

    /// Like [`Self::flush_all`], but keeps a line of traffic that may still grow.
    pub(super) fn flush_finished(&mut self) {
        self.send_printed();
        for line in self.traffic_log.take(false) {
            self.send_traffic(&line);
        }
    }

    pub(crate) fn flush_if_due(&mut self) {
        if self.printed.is_empty() || self.flushed_at.elapsed() >= FLUSH_INTERVAL {
            self.flush_finished();
        }
    }

    fn send_printed(&mut self) {
        if self.printed.is_empty() {
            return;
        }
        let printed = std::mem::take(&mut self.printed);
        let text = Encoding::UTF8.readable(&printed, Charset::WINDOWS_1252);
        let last_line = text.trim_end().lines().next_back().unwrap_or_default();
        self.last_line = visible::shortened(last_line, MAX_PROMPT_LENGTH).into();
        self.flushed_at = Instant::now();
        client::print(&text);
    }

    fn send_traffic(&self, line: &LogLine) {
        let place = self.locate(line.statement);
        let text = match line.statement {
            Some(statement) if place.is_some() => {
                let (script, statement) = self.program.locate(statement);
                let number = script.position(statement.range.start()).line;
                format!("{line}  (line {number})\n")
            }
            _ => format!("{line}\n"),
        };
        client::console(&text, place);
    }
}
