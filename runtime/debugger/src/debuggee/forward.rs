//! Runs a script forwards.

use kruffy_machine::{Event, Reply, Request};
use kruffy_world::debugging::StopTiming;
use kruffy_world::{Failure, Halt};

use super::history::{JournalEntry, WorldSnapshot};
use super::{Debuggee, Progress, RunMode, Stop};
use crate::breakpoints::Breakpoints;
use crate::breakpoints::filters::{Exception, Filter};
use crate::client;

/// How many statements run between two checks for a request of the editor.
const BURST: u64 = 2000;

impl Debuggee {
    /// Runs until the script stops or ends, or the editor has a request.
    pub(crate) fn advance(&mut self, mode: RunMode, breakpoints: &mut Breakpoints) -> Progress {
        if self.failure.is_some() {
            return self.end(1);
        }
        let runs_in_bursts = mode == RunMode::Continue && !breakpoints.watches_data();
        let burst = if runs_in_bursts { BURST } else { 1 };
        let mut is_in_burst = false;
        loop {
            if self.machine.program().scripts().len() != self.scripts_bound {
                self.bind(breakpoints);
            }
            if !is_in_burst {
                // After a request, halt at the next statement: a checkpoint or a stop may be due.
                self.meter.allow(if self.is_at_boundary() { burst } else { 0 });
            }
            let event = match self.pending.take() {
                Some(request) => Event::Request(request),
                None => self.machine.run(&mut self.meter),
            };
            self.report_matches();
            // Printing is frequent and makes nothing due, so it does not end a burst.
            is_in_burst = runs_in_bursts && matches!(event, Event::Request(Request::Print(_)));
            let progress = match event {
                Event::Halted => self.on_halt(mode, breakpoints),
                Event::Request(request) => self.serve(request, breakpoints),
                Event::Finished(status) => Some(self.on_finish(status, breakpoints)),
                Event::Failed(error) => {
                    let failure = Failure::new(&*self.machine, error);
                    Some(self.fail(failure, breakpoints))
                }
            };
            if let Some(progress) = progress {
                return progress;
            }
        }
    }

    /// `None` means that the script runs on.
    fn on_halt(&mut self, mode: RunMode, breakpoints: &mut Breakpoints) -> Option<Progress> {
        if let Some(stop) = self.check_for_stop(mode, breakpoints) {
            return Some(Progress::Stopped(stop));
        }
        let editor_has_request = self.interrupt.check().is_err();
        editor_has_request.then_some(Progress::Running)
    }

    fn check_for_stop(&mut self, mode: RunMode, breakpoints: &mut Breakpoints) -> Option<Stop> {
        let count = self.meter.count();
        self.last_checked = Some(count);
        self.history.checkpoint_if_due(&*self.machine, count);
        let hit = breakpoints.hit(&*self.machine, count).map(Stop::Breakpoint);
        self.show_output(breakpoints);
        let stop = self.deferred.take().map(Stop::Exception).or(hit);
        match mode {
            RunMode::Entry => Some(Stop::Entry),
            RunMode::Pause => Some(Stop::Pause),
            RunMode::Step { max_depth } if self.machine.depth() <= max_depth => {
                stop.or(Some(Stop::Step))
            }
            RunMode::Step { .. } | RunMode::Continue => stop,
        }
    }

    /// The messages of log points come after all that the script has printed before them.
    fn show_output(&self, breakpoints: &mut Breakpoints) {
        if breakpoints.log.is_empty() {
            self.console.state().flush_if_due();
        } else {
            self.console.state().flush_all();
            client::console(&std::mem::take(&mut breakpoints.log), None);
        }
    }

    fn on_finish(&mut self, status: i32, breakpoints: &mut Breakpoints) -> Progress {
        match breakpoints.hit_at_end(&*self.machine, self.meter.count()) {
            Some(hit) => Progress::Stopped(Stop::Breakpoint(hit)),
            None => self.end(status),
        }
    }

    /// Answers the machine from the journal, or else from the world. With `None` it runs on.
    fn serve(&mut self, request: Request, breakpoints: &Breakpoints) -> Option<Progress> {
        let outcome = self.history.next_reply().unwrap_or_else(|| self.ask_world(&request));
        let reply = match outcome {
            Ok(reply) => reply,
            Err(Halt::Fatal(message)) => {
                let failure = Failure::here(&*self.machine, message);
                return Some(self.fail(failure, breakpoints));
            }
            Err(_) => {
                self.pending = Some(request);
                return Some(self.triggered_stop().unwrap_or(Progress::Running));
            }
        };
        let caught = breakpoints.filters().catch(&request, &reply);
        self.machine.resume(reply);
        if let Some(exception) = caught {
            match exception.filter.timing() {
                StopTiming::AtOnce => return Some(Progress::Stopped(Stop::Exception(exception))),
                StopTiming::AtNextStatement => self.deferred = Some(exception),
            }
        }
        self.triggered_stop()
    }

    fn ask_world(&mut self, request: &Request) -> Result<Reply, Halt> {
        self.world.thaw();
        self.report_request(request);
        self.world.note_matches(self.machine.matches());
        let before = WorldSnapshot {
            totals: self.history.totals_of_interrupted().unwrap_or_else(|| self.totals()),
            state: self.world.snapshot_before(request),
        };
        let outcome = self.world.answer(request, self.machine.position());
        match &outcome {
            Ok(reply) => self.record_for_test(request, reply),
            Err(Halt::Fatal(_)) => {}
            Err(_) => {
                self.history.note_interrupted(before);
                return outcome;
            }
        }
        self.report_answered(request);
        self.history.record(JournalEntry { outcome: outcome.clone(), before });
        outcome
    }

    /// Output and traffic reach the recorder through the console instead.
    fn record_for_test(&self, request: &Request, reply: &Reply) {
        let is_needed = matches!(request, Request::Ask(_))
            || self.extension.is_some_and(|extension| (extension.is_recorded)(request));
        if is_needed && let Some(recorder) = self.console.state().recording.reserve(reply.size()) {
            recorder.observe(request, reply);
        }
    }

    /// The stop for a text that has crossed the line, if one has.
    fn triggered_stop(&self) -> Option<Progress> {
        let exception = self.console.state().triggered.take()?;
        Some(Progress::Stopped(Stop::Exception(exception)))
    }

    fn fail(&mut self, failure: Failure, breakpoints: &Breakpoints) -> Progress {
        self.world.release_arrivals();
        self.console.state().flush_all();
        self.report_error(&failure.message);
        self.show_error(&failure);
        let exception = Exception { filter: Filter::Error, text: failure.message.clone() };
        self.failure = Some(failure);
        if breakpoints.filters().stops_at_errors() {
            Progress::Stopped(Stop::Exception(exception))
        } else {
            self.end(1)
        }
    }

    fn show_error(&self, failure: &Failure) {
        let (script, offset) = failure.origin;
        let script = &self.machine.program().scripts()[script];
        let place = self.console.state().positions.locate_offset(script, offset);
        client::error(&format!("{failure}\n"), Some(place));
    }

    fn end(&mut self, status: i32) -> Progress {
        self.world.thaw();
        let finished = self.world.finish();
        self.console.state().flush_all();
        match finished {
            Err(Halt::Interrupted) => self.triggered_stop().unwrap_or(Progress::Running),
            Err(Halt::Fatal(message)) if self.failure.is_none() => {
                self.show_error(&Failure::here(&*self.machine, message));
                Progress::Ended(1)
            }
            Err(Halt::Fatal(message)) => {
                client::error(&format!("{message}\n"), None);
                Progress::Ended(status)
            }
            _ => self.triggered_stop().unwrap_or(Progress::Ended(status)),
        }
    }
}
