//! A script under the debugger's control.

use std::time::Duration;

use kruffy_machine::{Event, Machine, Meter, NoticeKind, Request, alephino};
use kruffy_world::{Failure, Halt, Interrupt, Launch, Session, World};

use crate::breakpoints::Breakpoints;
use crate::console::DebugConsole;
use crate::history::History;

/// How many statements run between two looks at the editor's requests.
const BURST: u64 = 20_000;

pub(crate) struct Debuggee {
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
    /// The count of the last halt that was judged, so that none is judged twice.
    judged: Option<u64>,
    scripts_bound: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    Entry,
    Continue,
    /// Until a statement at most this deep.
    Step(usize),
}

pub(crate) enum Progress {
    Running,
    Stopped(&'static str, Option<String>),
    Ended(i32),
}

impl Debuggee {
    pub(crate) fn start(launch: Launch, interrupt: &Interrupt) -> Result<Self, String> {
        let console = DebugConsole::default();
        let Session { machine, mut world, meter } =
            Session::start(launch, Box::new(console.clone()))?;
        world.use_interrupt(interrupt.clone());
        world.freeze();
        let history = History::default();
        Ok(Self {
            machine,
            world,
            console,
            pace: None,
            pending: None,
            failure: None,
            meter,
            history,
            judged: None,
            scripts_bound: 0,
        })
    }

    pub(crate) fn resume(&mut self, pace: Pace) {
        self.pace = Some(pace);
    }

    /// Whether it stands before a statement, and not within one.
    fn is_at_boundary(&self) -> bool {
        self.judged == Some(self.meter.count())
    }

    pub(crate) fn rebind(&mut self, breakpoints: &mut Breakpoints) {
        self.meter.mark(breakpoints.bind(self.machine.program()));
        self.scripts_bound = self.machine.program().scripts().len();
        breakpoints.data_changed(&*self.machine);
    }

    /// Runs for a short while.
    pub(crate) fn advance(&mut self, pace: Pace, breakpoints: &mut Breakpoints) -> Progress {
        if self.failure.is_some() {
            return self.end(1);
        }
        let is_free = pace == Pace::Continue && !breakpoints.watches_data();
        self.meter.allow(if !self.is_at_boundary() && (!is_free || self.judged.is_none()) {
            0
        } else if is_free {
            BURST
        } else {
            1
        });
        loop {
            if self.machine.program().scripts().len() != self.scripts_bound {
                self.rebind(breakpoints);
            }
            match self
                .pending
                .take()
                .map_or_else(|| self.machine.run(&mut self.meter), Event::Request)
            {
                Event::Halted => return self.judge(pace, breakpoints),
                Event::Finished(status) => return self.end(status),
                Event::Failed(error) => {
                    return self.fail(Failure::new(&*self.machine, error), breakpoints);
                }
                Event::Request(request) => match self.serve(request, breakpoints) {
                    Some(progress) => return progress,
                    None => continue,
                },
            }
        }
    }

    fn judge(&mut self, pace: Pace, breakpoints: &mut Breakpoints) -> Progress {
        self.judged = Some(self.meter.count());
        self.history.consider(&*self.machine, self.meter.count());
        self.console.show(false);
        let reason = breakpoints.reason(&*self.machine);
        let reason = match pace {
            Pace::Entry => Some("entry"),
            Pace::Step(depth) if self.machine.depth() <= depth => reason.or(Some("step")),
            _ => reason,
        };
        reason.map_or(Progress::Running, |reason| Progress::Stopped(reason, None))
    }

    fn serve(&mut self, request: Request, breakpoints: &Breakpoints) -> Option<Progress> {
        let reply = self.history.replay().map(Ok).unwrap_or_else(|| {
            self.world.thaw();
            self.world
                .answer(&request, self.machine.position())
                .inspect(|reply| self.history.record(reply))
        });
        match reply {
            Ok(reply) => self.machine.resume(reply),
            Err(Halt::Fatal(message)) => {
                return Some(self.fail(Failure::here(&*self.machine, message), breakpoints));
            }
            Err(_) => {
                self.pending = Some(request);
                return Some(self.tripped().unwrap_or(Progress::Running));
            }
        }
        if let (Request::Alephino(alephino::Request::Message { number, .. }), true) =
            (&request, breakpoints.filters.contains_key("message"))
        {
            return Some(Progress::Stopped("exception", Some(format!("MESSAGE {number}"))));
        }
        let Request::Notice(notice) = request else { return self.tripped() };
        let filter = match notice.kind {
            NoticeKind::WaitTimedOut => "timeout",
            NoticeKind::StatementFailed => "failure",
            NoticeKind::Remark => return None,
        };
        breakpoints
            .filters
            .contains_key(filter)
            .then_some(Progress::Stopped("exception", Some(notice.text)))
    }

    fn tripped(&self) -> Option<Progress> {
        self.console.desk().tripped.take().map(|text| Progress::Stopped("exception", Some(text)))
    }

    fn fail(&mut self, failure: Failure, breakpoints: &Breakpoints) -> Progress {
        self.console.show(true);
        crate::client::output("stderr", &format!("{failure}\n"));
        let message = self.failure.insert(failure).message.clone();
        if breakpoints.filters.contains_key("error") {
            Progress::Stopped("exception", Some(message))
        } else {
            self.end(1)
        }
    }

    fn end(&mut self, status: i32) -> Progress {
        self.world.thaw();
        let finished = self.world.finish();
        self.console.show(true);
        if finished == Err(Halt::Interrupted) { Progress::Running } else { Progress::Ended(status) }
    }

    pub(crate) fn stop(&mut self) {
        self.pace = None;
        self.world.freeze();
        self.console.show(true);
    }

    /// A line that is lost meanwhile is found so at the script's next use of it.
    pub(crate) fn tend(&mut self, span: Duration) {
        let _ = self.world.tend(span);
    }

    /// Says whether it found a statement that `fits` before history ran out.
    pub(crate) fn go_back(&mut self, fits: impl FnMut(&dyn Machine) -> bool) -> bool {
        let Some((machine, count, was_found)) = self.history.go_back(self.meter.count(), fits)
        else {
            return false;
        };
        (self.machine, self.pending, self.failure, self.judged) =
            (machine, None, None, Some(count));
        self.meter.rewind(count);
        was_found
    }

    /// Changes the machine. What was before can then no longer be replayed.
    pub(crate) fn edit<T>(
        &mut self,
        change: impl FnOnce(&mut dyn Machine) -> Result<T, String>,
    ) -> Result<T, String> {
        if self.history.is_in_past() {
            return Err(
                "this is the past, and the world has moved on: step forward to the present first"
                    .into(),
            );
        }
        let result = change(&mut *self.machine)?;
        self.history = History::default();
        if self.is_at_boundary() && self.pending.is_none() {
            self.history.consider(&*self.machine, self.meter.count());
        }
        Ok(result)
    }

    pub(crate) fn jump(&mut self, statement: kruffy_machine::StatementId) -> Result<(), String> {
        self.edit(|machine| machine.jump(statement))?;
        (self.pending, self.failure, self.judged) = (None, None, Some(self.meter.count()));
        self.meter.rewind(self.meter.count());
        Ok(())
    }
}
