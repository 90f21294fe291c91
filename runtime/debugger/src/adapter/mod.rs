//! The adapter's state and its main loop.

mod breakpoints;
mod completions;
mod dispatch;
mod inbox;
mod initialize;
mod inspection;
mod locations;
mod prompt;
mod results;
mod running;
mod stepping;

use std::time::{Duration, Instant};

use kruffy_world::{Interrupt, Loader};

use crate::breakpoints::Breakpoints;
use crate::breakpoints::filters::Exception;
use crate::client::{self, EventQueue};
use crate::debuggee::{Debuggee, Progress};
use crate::error::RequestError;
use crate::launch::Settings;
use crate::positions::PositionFormat;
use crate::variables::VariableLists;
use inbox::{Inbox, Input};

/// How often the line is served while the script is stopped.
const IDLE_INTERVAL: Duration = Duration::from_millis(10);

/// Serves standard input and output until the editor disconnects or goes.
pub fn serve(loader: &Loader) {
    let mut adapter = Adapter::new(loader);
    let inbox = Inbox::open(adapter.interrupt.clone(), adapter.urgent.clone());
    adapter.interrupt.raise_on_signals();
    while !adapter.interrupt.has_had_signal() {
        let waiting_since = Instant::now();
        let timeout = if adapter.is_running() { Duration::ZERO } else { IDLE_INTERVAL };
        match inbox.next(timeout) {
            Some(Input::Request(request)) => {
                if adapter.handle(&request).is_break() {
                    return;
                }
            }
            Some(Input::Unreadable(reason)) => {
                tracing::warn!("passed over a message that is no request");
                client::console(&format!("a request was passed over: {reason}\n"), None);
            }
            Some(Input::Closed) => {
                tracing::info!("the editor has closed standard input");
                return;
            }
            None => adapter.work(waiting_since.elapsed()),
        }
        adapter.events.send();
    }
    tracing::info!("ended by a signal");
}

struct Adapter<'a> {
    loader: &'a Loader,
    /// Raised by every request, so that a running script gives way.
    interrupt: Interrupt,
    /// Raised by the requests that end a search of the past.
    urgent: Interrupt,
    settings: Settings,
    debuggee: Option<Debuggee>,
    breakpoints: Breakpoints,
    variables: VariableLists,
    /// What the script has stopped for, if it is an exception.
    exception: Option<Exception>,
    /// The editor has set its breakpoints, so a script may start.
    is_configured: bool,
    has_wire_view: bool,
    positions: PositionFormat,
    events: EventQueue,
}

impl<'a> Adapter<'a> {
    fn new(loader: &'a Loader) -> Self {
        Self {
            loader,
            interrupt: Interrupt::default(),
            urgent: Interrupt::default(),
            settings: Settings::default(),
            debuggee: None,
            breakpoints: Breakpoints::default(),
            variables: VariableLists::default(),
            exception: None,
            is_configured: false,
            has_wire_view: false,
            positions: PositionFormat::default(),
            events: EventQueue::default(),
        }
    }

    fn is_running(&self) -> bool {
        self.debuggee.as_ref().is_some_and(|debuggee| debuggee.run_mode.is_some())
    }

    /// Runs the script, or serves its line for the time that it has been stopped.
    fn work(&mut self, waited: Duration) {
        let Some(debuggee) = &mut self.debuggee else { return };
        let Some(mode) = debuggee.run_mode else {
            debuggee.serve_line(waited);
            return;
        };
        match debuggee.advance(mode, &mut self.breakpoints) {
            Progress::Running => {}
            Progress::Stopped(stop) => self.stop(stop),
            Progress::Ended(status) => self.end(Some(status)),
        }
    }

    fn debuggee(&mut self) -> Result<&mut Debuggee, RequestError> {
        self.debuggee.as_mut().ok_or(RequestError::NotRunning)
    }
}
