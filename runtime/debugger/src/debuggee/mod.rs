//! A script under the debugger's control, and running it forwards.

mod history;
mod line_report;
mod travel;

use std::time::Duration;

use kruffy_harness::Recorder;
use kruffy_machine::{Event, Machine, Meter, Reply, Request};
use kruffy_syntax::Dialect;
use kruffy_world::{Failure, Halt, Interrupt, Session, World};
use serde_json::json;
use tempfile::TempDir;

use crate::breakpoints::filters::Exception;
use crate::breakpoints::{Breakpoints, Hit};
use crate::client::{self, Origin};
use crate::console::{DebugConsole, InputEnd};
use crate::launch::Plan;
use history::{Before, Entry, History};
use line_report::LineReport;

/// How many statements run between two looks for a request of the editor.
const BURST: u64 = 2000;

pub(crate) struct Debuggee {
    /// Of the script's file.
    pub(crate) name: String,
    pub(crate) dialect: Dialect,
    pub(crate) machine: Box<dyn Machine>,
    pub(crate) world: World,
    pub(crate) console: DebugConsole,
    /// `None` while it is stopped.
    pub(crate) pace: Option<Pace>,
    /// The request that an interrupt broke into.
    pub(crate) pending: Option<Request>,
    /// The error that it has stopped at.
    pub(crate) failure: Option<Failure>,
    meter: Meter,
    history: History,
    interrupt: Interrupt,
    /// The count of the last halt that was judged, so that none is judged twice.
    judged: Option<u64>,
    /// What to stop for at the next statement.
    deferred: Option<Exception>,
    scripts_bound: usize,
    /// The end of the last match that the editor has been told of.
    matched: u64,
    report: LineReport,
    /// Of a test case.
    _scratch: Option<TempDir>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    Entry,
    /// Until the next statement, for a pause that found none under way.
    Pause,
    Continue,
    /// Until a statement at most this deep.
    Step(usize),
}

pub(crate) enum Stop {
    /// With the protocol's name for the reason.
    Plain(&'static str),
    Breakpoint(Hit),
    Exception(Exception),
}

pub(crate) enum Progress {
    Running,
    Stopped(Stop),
    Ended(i32),
}

impl Debuggee {
    pub(crate) fn start(plan: Plan, origin: Origin, interrupt: &Interrupt) -> Result<Self, String> {
        let (mut launch, stdin, scratch) = match plan {
            Plan::Script(launch) => (launch, None, None),
            Plan::Case(stage) => (stage.launch, Some(stage.stdin), Some(stage.scratch)),
        };
        let (dialect, console) =
            (launch.dialect, DebugConsole::new(origin, Recorder::new(&launch)));
        if let Some(stdin) = stdin {
            let mut desk = console.desk();
            desk.typed = stdin;
            desk.input_end = InputEnd::Always;
        }
        let name = launch.script.path.file_name().unwrap_or_default().to_string_lossy().into();
        launch.options.can_rewind = true;
        let Session { machine, mut world, meter } =
            Session::start(launch, Box::new(console.clone()))?;
        world.use_interrupt(interrupt.clone());
        world.freeze();
        Ok(Self {
            name,
            dialect,
            machine,
            world,
            console,
            pace: None,
            pending: None,
            failure: None,
            meter,
            history: History::default(),
            interrupt: interrupt.clone(),
            judged: None,
            deferred: None,
            scripts_bound: 0,
            matched: 0,
            report: LineReport::default(),
            _scratch: scratch,
        })
    }

    /// Whether it stands before a statement, and not within one.
    fn is_at_boundary(&self) -> bool {
        self.judged == Some(self.meter.count())
    }

    /// Call this when the breakpoints or the machine have changed other than by running. Watched
    /// variables are compared from here on.
    pub(crate) fn take_stock(&mut self, breakpoints: &mut Breakpoints) {
        self.rebind(breakpoints);
        breakpoints.changed(&*self.machine);
    }

    fn rebind(&mut self, breakpoints: &mut Breakpoints) {
        let (program, mut desk) = (self.machine.program(), self.console.desk());
        if !self.history.is_in_past() {
            desk.program = program.clone();
        }
        for (id, statement) in breakpoints.bind(program) {
            let breakpoint = desk.place(Some(statement), json!({ "id": id, "verified": true }));
            client::event("breakpoint", json!({ "reason": "changed", "breakpoint": breakpoint }));
        }
        self.meter.mark(breakpoints.statements());
        self.scripts_bound = program.scripts().len();
    }

    /// Runs until it stops or the editor has a request.
    pub(crate) fn advance(&mut self, pace: Pace, breakpoints: &mut Breakpoints) -> Progress {
        if self.failure.is_some() {
            return self.end(1);
        }
        let runs_free = pace == Pace::Continue && !breakpoints.watches_data();
        let mut keeps_pace = false;
        loop {
            if self.machine.program().scripts().len() != self.scripts_bound {
                self.rebind(breakpoints);
            }
            // After a request, a halt may be due for a checkpoint or a stop.
            if !keeps_pace {
                let burst = if runs_free { BURST } else { 1 };
                self.meter.allow(if self.is_at_boundary() { burst } else { 0 });
            }
            let event = self
                .pending
                .take()
                .map_or_else(|| self.machine.run(&mut self.meter), Event::Request);
            self.tell_matches();
            keeps_pace = runs_free && matches!(event, Event::Request(Request::Print(_)));
            let progress = match event {
                Event::Halted => self
                    .judge(pace, breakpoints)
                    .or_else(|| self.interrupt.check().err().map(|_| Progress::Running)),
                Event::Finished(status) => {
                    let hit = breakpoints.last_hit(&*self.machine, self.meter.count());
                    Some(hit.map_or_else(
                        || self.end(status),
                        |hit| Progress::Stopped(Stop::Breakpoint(hit)),
                    ))
                }
                Event::Failed(error) => {
                    Some(self.fail(Failure::new(&*self.machine, error), breakpoints))
                }
                Event::Request(request) => self.serve(request, breakpoints),
            };
            if let Some(progress) = progress {
                return progress;
            }
        }
    }

    fn tell_matches(&mut self) {
        let matches = self.machine.matches();
        let new = &matches[matches.partition_point(|it| it.bytes.end <= self.matched)..];
        for found in new {
            // The editor can mark only what it has been shown.
            self.world.release_arrivals();
            let body = json!({ "start": found.bytes.start, "end": found.bytes.end });
            client::event("kruffy/matched", self.console.desk().place(Some(found.statement), body));
            self.matched = found.bytes.end;
        }
        if !new.is_empty() {
            self.report_match();
        }
    }

    fn judge(&mut self, pace: Pace, breakpoints: &mut Breakpoints) -> Option<Progress> {
        let count = self.meter.count();
        self.judged = Some(count);
        self.history.consider(&*self.machine, count);
        let hit = breakpoints.hit(&*self.machine, count).map(Stop::Breakpoint);
        if breakpoints.log.is_empty() {
            self.console.desk().show_gathered();
        } else {
            self.console.desk().show(true);
            client::output("console", &std::mem::take(&mut breakpoints.log));
        }
        let stop = self.deferred.take().map(Stop::Exception).or(hit);
        let stop = match pace {
            Pace::Entry => Some(Stop::Plain("entry")),
            Pace::Pause => Some(Stop::Plain("pause")),
            Pace::Step(depth) if self.machine.depth() <= depth => {
                stop.or(Some(Stop::Plain("step")))
            }
            _ => stop,
        };
        stop.map(Progress::Stopped)
    }

    fn serve(&mut self, request: Request, breakpoints: &Breakpoints) -> Option<Progress> {
        let reply = match self.history.replay().or_else(|| self.ask_world(&request)) {
            Some(Ok(reply)) => reply,
            Some(Err(message)) => {
                return Some(self.fail(Failure::here(&*self.machine, message), breakpoints));
            }
            None => {
                self.pending = Some(request);
                return Some(self.tripped().unwrap_or(Progress::Running));
            }
        };
        let caught = breakpoints.filters().catch(&request, &reply);
        self.machine.resume(reply);
        match caught {
            // No procedure has begun on the record yet.
            Some(exception) if exception.filter == "record" => self.deferred = Some(exception),
            Some(exception) => return Some(Progress::Stopped(Stop::Exception(exception))),
            None => {}
        }
        self.tripped()
    }

    /// `None` if it was interrupted.
    fn ask_world(&mut self, request: &Request) -> Option<Result<Reply, String>> {
        self.world.thaw();
        self.report_request(request);
        self.world.note_matches(self.machine.matches());
        let totals = self.history.totals_of_interrupted().unwrap_or_else(|| self.totals());
        let before = Before { moment: self.world.moment_before(request), totals };
        let reply = match self.world.answer(request, self.machine.position()) {
            Ok(reply) => Ok(reply),
            Err(Halt::Fatal(message)) => Err(message),
            Err(_) => {
                self.history.note_interrupted(before);
                return None;
            }
        };
        if let (Request::Ask(_) | Request::Grads(_), Ok(reply)) = (request, &reply) {
            self.console.desk().recorder_for(reply.size()).inspect(|it| it.observe(request, reply));
        }
        self.report_answered(request);
        self.history.record(Entry { reply: reply.clone(), before });
        Some(reply)
    }

    fn tripped(&self) -> Option<Progress> {
        self.console.desk().tripped.take().map(Stop::Exception).map(Progress::Stopped)
    }

    fn fail(&mut self, failure: Failure, breakpoints: &Breakpoints) -> Progress {
        self.world.release_arrivals();
        self.console.desk().show(true);
        self.report_error(&failure.message);
        self.show_error(&failure);
        let text = self.failure.insert(failure).message.clone();
        if breakpoints.filters().has("error") {
            Progress::Stopped(Stop::Exception(Exception { filter: "error", text }))
        } else {
            self.end(1)
        }
    }

    fn show_error(&self, failure: &Failure) {
        let (script, offset) = failure.origin;
        let script = &self.machine.program().scripts()[script];
        let place = self.console.desk().origin.locate_offset(script, offset);
        client::output_at("stderr", &format!("{failure}\n"), Some(place));
    }

    fn end(&mut self, status: i32) -> Progress {
        self.world.thaw();
        let finished = self.world.finish();
        self.console.desk().show(true);
        match finished {
            Err(Halt::Interrupted) => self.tripped().unwrap_or(Progress::Running),
            Err(Halt::Fatal(message)) if self.failure.is_none() => {
                self.show_error(&Failure::here(&*self.machine, message));
                Progress::Ended(1)
            }
            Err(Halt::Fatal(message)) => {
                client::output("stderr", &format!("{message}\n"));
                Progress::Ended(status)
            }
            _ => self.tripped().unwrap_or(Progress::Ended(status)),
        }
    }

    pub(crate) fn stop(&mut self) {
        self.pace = None;
        self.world.freeze();
        self.console.desk().show(true);
        self.report_stop();
    }

    /// A line that is lost meanwhile is found so at the script's next use of it.
    pub(crate) fn tend(&mut self, span: Duration) {
        let _ = self.world.tend(span);
    }
}
