//! The editor's debug console as the console of a run.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use kruffy_harness::Recorder;
use kruffy_machine::{Notice, NoticeKind, Program, Question, QuestionKind, StatementId};
use kruffy_syntax::{Charset, Encoding, visible};
use kruffy_world::{Console, Secrets, Traffic, TrafficLog, Typed, take_answer};
use serde_json::{Value, json};

use crate::breakpoints::filters::{Exception, Tripwire, name_of};
use crate::client::{self, Origin, Place};

/// A busy script's output is gathered for this long, so that the editor can keep up.
const GATHERING: Duration = Duration::from_millis(20);
const MAX_RECORDING_SIZE: usize = 16 << 20;

/// The world holds one handle, and the debugger another.
#[derive(Clone)]
pub(crate) struct DebugConsole(Arc<Mutex<Desk>>);

pub(crate) struct Desk {
    pub(crate) typed: Vec<u8>,
    /// The question finds that input has ended, once what is typed has been taken.
    pub(crate) input_end: InputEnd,
    /// To place statements with.
    pub(crate) program: Program,
    pub(crate) tripwires: Vec<Tripwire>,
    pub(crate) tripped: Option<Exception>,
    /// The run as a test, or why it cannot be one.
    pub(crate) recorder: Result<Recorder, &'static str>,
    recorded: usize,
    pub(crate) origin: Origin,
    /// The editor shows `kruffy/wire` itself, so the console does not repeat it.
    pub(crate) has_wire_view: bool,
    printed: Vec<u8>,
    /// The last line that was printed, which stands in for a missing prompt.
    last_line: String,
    shown_at: Instant,
    log: TrafficLog,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputEnd {
    Never,
    /// The user has cancelled.
    Once,
    Always,
}

impl DebugConsole {
    pub(crate) fn new(origin: Origin, recorder: Recorder) -> Self {
        Self(Arc::new(Mutex::new(Desk {
            typed: Vec::new(),
            input_end: InputEnd::Never,
            program: Program::default(),
            tripwires: Vec::new(),
            tripped: None,
            recorder: Ok(recorder),
            recorded: 0,
            origin,
            has_wire_view: false,
            printed: Vec::new(),
            last_line: String::new(),
            shown_at: Instant::now(),
            log: TrafficLog::default(),
        })))
    }

    pub(crate) fn desk(&self) -> MutexGuard<'_, Desk> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Desk {
    /// Adds the source and line of a statement to the body of an event.
    pub(crate) fn place(&self, statement: Option<StatementId>, body: Value) -> Value {
        self.origin.place_in(&self.program, statement, body)
    }

    pub(crate) fn locate(&self, statement: Option<StatementId>) -> Option<Place> {
        self.origin.locate(&self.program, statement)
    }

    /// Sends what has been gathered: all of it, or else what is ripe.
    pub(crate) fn show(&mut self, all: bool) {
        if !self.printed.is_empty() {
            let text = Encoding::UTF8
                .readable(&std::mem::take(&mut self.printed), Charset::WINDOWS_1252)
                .into_owned();
            let last_line = text.trim_end().lines().next_back().unwrap_or_default();
            self.last_line = visible::shortened(last_line, 200).into();
            self.shown_at = Instant::now();
            client::output("stdout", &text);
        }
        for line in self.log.take(all) {
            let mut body = self.place(line.statement, json!({ "category": "console" }));
            let place = line.statement.filter(|_| body["line"].is_number()).map(|statement| {
                let (script, statement) = self.program.locate(statement);
                format!("  (line {})", script.position(statement.range.start()).line)
            });
            body["output"] = format!("{line}{}\n", place.unwrap_or_default()).into();
            client::event("output", body);
        }
    }

    pub(crate) fn show_gathered(&mut self) {
        if self.printed.is_empty() || self.shown_at.elapsed() >= GATHERING {
            self.show(false);
        }
    }

    /// The recorder, if it has room for this much more.
    pub(crate) fn recorder_for(&mut self, size: usize) -> Option<&Recorder> {
        self.recorded = self.recorded.saturating_add(size);
        if self.recorded > MAX_RECORDING_SIZE && self.recorder.is_ok() {
            self.recorder = Err("it is too long");
        }
        self.recorder.as_ref().ok()
    }
}

impl Console for DebugConsole {
    fn use_secrets(&mut self, secrets: Secrets) {
        if let Ok(recorder) = &self.desk().recorder {
            recorder.use_secrets(secrets.clone());
        }
        crate::secrets::set(secrets);
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut desk = self.desk();
        desk.printed.extend_from_slice(bytes);
        desk.recorder_for(bytes.len()).inspect(|it| it.printed(bytes));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.desk().show(false);
        Ok(())
    }

    fn notice(&mut self, notice: &Notice) {
        if matches!(notice.kind, NoticeKind::Remark | NoticeKind::WaitTimedOut) {
            self.desk().show(true);
            client::output("console", &format!("{}\n", visible::text(&notice.text)));
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let desk = &mut *self.desk();
        desk.recorder_for(size_of_val(&traffic) + traffic.bytes.len())
            .inspect(|it| it.traffic(traffic));
        let traffic = crate::secrets::current().shown(traffic);
        let body = json!({
            "direction": name_of(traffic.direction),
            "bytes": if traffic.is_secret { &[] } else { traffic.bytes },
            "secret": traffic.is_secret,
            "offset": traffic.offset,
            "time": traffic.time.as_secs_f64(),
        });
        client::event("kruffy/wire", desk.place(traffic.statement, body));
        if !desk.has_wire_view {
            desk.log.add(traffic);
        }
        for tripwire in &mut desk.tripwires {
            desk.tripped = tripwire.catch(traffic).or(desk.tripped.take());
        }
    }

    fn ask(&mut self, question: &Question) {
        let mut desk = self.desk();
        desk.show(true);
        if !desk.typed.is_empty() || desk.input_end == InputEnd::Always {
            return;
        }
        let prompt = match question.kind {
            QuestionKind::Key => "Type for the line",
            _ if !question.prompt.is_empty() => &question.prompt,
            _ if !desk.last_line.is_empty() => &desk.last_line,
            _ => "Input",
        };
        let ending = if question.kind == QuestionKind::YesNo { " [y/n]" } else { "" };
        let prompt = format!("{}{ending}", visible::text(prompt));
        client::output("console", &format!("{prompt} (answer in the debug console)\n"));
        let is_secret = question.kind == QuestionKind::Secret;
        client::event("kruffy/prompt", json!({ "prompt": prompt, "secret": is_secret }));
    }

    fn answer(&mut self, question: &Question, patience: Duration) -> Typed {
        let mut desk = self.desk();
        let has_ended = desk.input_end != InputEnd::Never;
        let typed = take_answer(&mut desk.typed, question.kind, has_ended);
        if desk.input_end == InputEnd::Once {
            desk.input_end = InputEnd::Never;
        }
        if typed == Typed::NotYet {
            std::thread::sleep(patience / 4);
        }
        typed
    }
}
