//! A script under the debugger's control.

mod forward;
mod history;
mod line_report;
mod line_scope;
mod replay;
mod search;
mod travel;

use std::time::Duration;

use dapts::{BreakpointEvent, BreakpointEventReason};
use kruffy_harness::Recorder;
use kruffy_machine::{Machine, Meter, Request};
use kruffy_syntax::Dialect;
use kruffy_world::debugging::Extension;
use kruffy_world::{Failure, Interrupt, Session, World};
use tempfile::TempDir;

use crate::breakpoints::filters::Exception;
use crate::breakpoints::{self, Breakpoints, Hit};
use crate::client;
use crate::console::{DebugConsole, InputEnd};
use crate::launch::Plan;
use crate::positions::PositionFormat;
use history::History;
use line_report::LineReport;
pub(crate) use search::Reverse;

pub(crate) struct Debuggee {
    /// The name of the script's file.
    pub(crate) name: String,
    pub(crate) dialect: Dialect,
    pub(crate) extension: Option<&'static Extension>,
    pub(crate) machine: Box<dyn Machine>,
    pub(crate) world: World,
    pub(crate) console: DebugConsole,
    /// `None` while it is stopped.
    pub(crate) run_mode: Option<RunMode>,
    /// The machine's request that was interrupted, and is to be made again.
    pub(crate) pending: Option<Request>,
    /// The error that it has stopped at.
    pub(crate) failure: Option<Failure>,
    meter: Meter,
    history: History,
    interrupt: Interrupt,
    /// The statement count at which breakpoints were last checked, so that none is checked twice.
    last_checked: Option<u64>,
    /// What to stop for at the next statement.
    deferred: Option<Exception>,
    /// How many scripts were loaded when the breakpoints were last bound.
    scripts_bound: usize,
    /// The end of the last match that the editor has been told of.
    matched: u64,
    report: LineReport,
    /// A test case's working folder, which is removed with the run.
    _scratch: Option<TempDir>,
}

/// How far a running script is to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunMode {
    /// To its first statement.
    Entry,
    /// To its next statement, for a pause that came while none was under way.
    Pause,
    Continue,
    Step {
        max_depth: usize,
    },
}

/// Why the script has stopped.
pub(crate) enum Stop {
    Entry,
    Pause,
    Step,
    Goto,
    Breakpoint(Hit),
    Exception(Exception),
}

pub(crate) enum Progress {
    Running,
    Stopped(Stop),
    /// With the exit status.
    Ended(i32),
}

impl Debuggee {
    pub(crate) fn start(
        plan: Plan,
        positions: PositionFormat,
        interrupt: &Interrupt,
    ) -> Result<Self, String> {
        let mut stdin = None;
        let mut scratch = None;
        let mut launch = match plan {
            Plan::Script(launch) => launch,
            Plan::Case(case) => {
                stdin = Some(case.stdin);
                scratch = Some(case.scratch);
                case.launch
            }
        };
        let dialect = launch.dialect;
        let script = &launch.script.path;
        tracing::info!(?script, ?dialect, is_test_case = scratch.is_some(), "launching");
        let name = script.file_name().unwrap_or_default().to_string_lossy().into();

        let console = DebugConsole::new(positions, Recorder::new(&launch));
        if let Some(stdin) = stdin {
            let mut state = console.state();
            state.typed = stdin;
            state.input_end = InputEnd::Always;
        }
        launch.options.can_rewind = true;
        let Session { machine, mut world, meter } =
            Session::start(launch, Box::new(console.clone()))?;
        world.use_interrupt(interrupt.clone());
        world.freeze();
        Ok(Self {
            name,
            dialect,
            extension: Extension::of(dialect),
            machine,
            world,
            console,
            run_mode: None,
            pending: None,
            failure: None,
            meter,
            history: History::default(),
            interrupt: interrupt.clone(),
            last_checked: None,
            deferred: None,
            scripts_bound: 0,
            matched: 0,
            report: LineReport::default(),
            _scratch: scratch,
        })
    }

    /// Whether it stands before a statement, and not within one.
    fn is_at_boundary(&self) -> bool {
        self.last_checked == Some(self.meter.count())
    }

    /// Call this when the breakpoints have changed, or the machine has other than by running.
    pub(crate) fn refresh_breakpoints(&mut self, breakpoints: &mut Breakpoints) {
        self.bind(breakpoints);
        breakpoints.reset_watches(&*self.machine);
    }

    fn bind(&mut self, breakpoints: &mut Breakpoints) {
        let program = self.machine.program();
        let mut console = self.console.state();
        if !self.history.is_in_past() {
            console.program = program.clone();
        }
        for (id, statement) in breakpoints.bind(program) {
            let mut breakpoint = breakpoints::verified(console.locate(Some(statement)));
            breakpoint.id = Some(id);
            client::event(BreakpointEvent { reason: BreakpointEventReason::Changed, breakpoint });
        }
        self.meter.mark(breakpoints.statements());
        self.scripts_bound = program.scripts().len();
    }

    pub(crate) fn stop(&mut self) {
        self.run_mode = None;
        self.world.freeze();
        self.console.state().flush_all();
        self.report_stop();
    }

    /// Keeps the line going while the script is stopped.
    pub(crate) fn serve_line(&mut self, elapsed: Duration) {
        // If the line is lost, the script finds that out when it next uses it.
        let _ = self.world.tend(elapsed);
    }
}
