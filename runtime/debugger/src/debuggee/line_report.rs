//! Tells the editor what traffic alone does not show: the line in use, what is awaited, which
//! waits failed, and how much of it all lies ahead after a step back.

use std::sync::Arc;
use std::time::Duration;

use kruffy_line::FlowControl;
use kruffy_machine::{Awaited, LineRequest, NoticeKind, Request, StatementId};
use kruffy_syntax::visible;
use kruffy_world::LineInUse;

use super::Debuggee;
use crate::client;
use crate::protocol::events::{
    LineChanged, Matched, Note, Past, Position, Wait, WaitFailed, WaitKind, Waiting,
};

/// What the editor has been told, so that only changes are sent.
#[derive(Default)]
pub(super) struct LineReport {
    /// `None` for a dialect that uses no line.
    line: Option<LineInUse>,
    wait: Option<WaitState>,
    past: Option<Past>,
    notes: u64,
    /// The statement that last read from the line, unless it has found its text.
    reader: Option<StatementId>,
}

#[derive(Clone, PartialEq, Eq)]
struct WaitState {
    kind: WaitKind,
    awaited: Awaited,
    /// What the clock shows, if it stands still.
    stopped_at: Option<Duration>,
}

/// How far the world had come at some point of the run.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    sent: u64,
    received: u64,
    notes: u64,
    time: Duration,
}

impl Debuggee {
    pub(super) fn totals(&self) -> Totals {
        let (sent, received) = self.world.traffic_totals();
        Totals { sent, received, notes: self.report.notes, time: self.world.now() }
    }

    /// Tells the editor the port and its settings, if they have changed.
    pub(crate) fn report_line(&mut self) {
        let Some(line) = self.world.line_in_use() else { return };
        if self.report.line.as_ref() == Some(&line) {
            return;
        }
        let is_change = self.report.line.replace(line.clone()).is_some();
        let note = self.next_note(self.machine.position().filter(|_| is_change));
        let text = describe(&line);
        let lead = if is_change { "The line is now" } else { "The line is" };
        self.console.state().flush_all();
        client::inform(&format!("{lead} {text}.\n"), note.place.clone());
        let LineInUse { port, settings, .. } = line;
        let framing = settings.framing();
        client::event(LineChanged { port, baud: settings.baud, framing, text, note });
    }

    /// Call this before the world is asked. That only happens in the present.
    pub(super) fn report_request(&mut self, request: &Request) {
        if self.report.line.is_none() {
            return;
        }
        self.report_position(None);
        self.report_wait(Some(request), None);
        let is_reading = matches!(request, Request::Line(LineRequest::Receive(_)));
        self.report.reader = self.machine.position().filter(|_| is_reading);
    }

    /// Call this once the world has answered.
    pub(super) fn report_answered(&mut self, request: &Request) {
        match request {
            Request::Line(LineRequest::Configure(_) | LineRequest::Select(_)) => self.report_line(),
            Request::Notice(notice) if notice.kind == NoticeKind::WaitTimedOut => {
                self.report_failed_wait(&notice.text);
            }
            _ => {}
        }
    }

    /// Tells of the matches that the machine has made since the last call.
    pub(super) fn report_matches(&mut self) {
        let matches = self.machine.matches();
        let reported = matches.partition_point(|found| found.bytes.end <= self.matched);
        if reported == matches.len() {
            return;
        }
        for found in &matches[reported..] {
            // The editor can mark only what it has been shown.
            self.world.release_arrivals();
            let place = self.console.state().locate(Some(found.statement));
            client::event(Matched { start: found.bytes.start, end: found.bytes.end, place });
            self.matched = found.bytes.end;
        }
        self.report.reader = None;
        self.report_wait(None, None);
    }

    /// An error in a statement that was reading from the line is a failed wait too.
    pub(super) fn report_error(&mut self, message: &str) {
        if self.report.reader.take().is_some_and(|it| Some(it) == self.machine.position()) {
            self.report_failed_wait(message);
        }
    }

    pub(super) fn report_stop(&mut self) {
        if self.report.line.is_none() {
            return;
        }
        let past = self.history.totals_in_past();
        self.report_position(past);
        let time = past.map_or_else(|| self.world.now(), |totals| totals.time);
        self.report_wait(self.pending.clone().as_ref(), Some(time));
    }

    /// Call this when the world has been wound back to `totals`.
    pub(super) fn forget_reports_since(&mut self, totals: Totals) {
        self.report.notes = totals.notes;
        self.report.line = self.world.line_in_use();
    }

    fn report_failed_wait(&mut self, text: &str) {
        let text = visible::text(text).into_owned();
        let note = self.next_note(self.machine.position());
        client::event(WaitFailed { text, note });
    }

    fn next_note(&mut self, statement: Option<StatementId>) -> Note {
        let index = self.report.notes;
        self.report.notes += 1;
        let place = self.console.state().locate(statement);
        Note { index, time: self.world.now().as_secs_f64(), place }
    }

    fn report_position(&mut self, totals: Option<Totals>) {
        let past = totals.map(|Totals { sent, received, notes, .. }| {
            let matched = self.machine.matches().last().map_or(0, |it| it.bytes.end);
            Past { sent, received, matched, notes }
        });
        if past != self.report.past {
            self.report.past = past;
            client::event(Position { past });
        }
    }

    fn report_wait(&mut self, request: Option<&Request>, stopped_at: Option<Duration>) {
        let wait = self.wait(request).filter(|_| self.failure.is_none());
        let state = wait.map(|(kind, awaited)| WaitState { kind, awaited, stopped_at });
        if state == self.report.wait {
            return;
        }
        self.report.wait.clone_from(&state);
        let wait = state.map(|WaitState { kind, awaited, stopped_at }| {
            let now = stopped_at.unwrap_or_else(|| self.world.now());
            Wait {
                kind,
                patterns: awaited.patterns.iter().map(|pattern| visible::bytes(pattern)).collect(),
                remaining: awaited.until.map(|until| until.saturating_sub(now).as_secs_f64()),
                counting: stopped_at.is_none(),
                place: self.console.state().locate(Some(awaited.statement)),
            }
        });
        client::event(Waiting { wait });
    }

    /// The machine knows which texts it looks for. Any other wait shows in its request.
    fn wait(&self, request: Option<&Request>) -> Option<(WaitKind, Awaited)> {
        if let Some(awaited) = self.machine.awaited() {
            return Some((WaitKind::Text, awaited));
        }
        let (kind, until) = match request? {
            Request::SleepUntil(time) if *time > self.world.now() => (WaitKind::Time, Some(*time)),
            Request::Line(LineRequest::Receive(wait)) if !wait.polling => {
                (WaitKind::Silence, wait.until)
            }
            _ => return None,
        };
        let statement = self.machine.position()?;
        Some((kind, Awaited { statement, patterns: Arc::default(), until }))
    }
}

fn describe(line: &LineInUse) -> String {
    let far_end = if line.is_scripted { " (scripted far end)" } else { "" };
    let flow = match line.settings.flow {
        FlowControl::None => "",
        FlowControl::Software => " with software flow control",
        FlowControl::Hardware => " with hardware flow control",
    };
    format!("{}{far_end} at {}{flow}", visible::text(&line.port), line.settings)
}
