//! The requests that move a run, and the stop that follows.

use dapts::{ContinueResponse, StoppedEvent, StoppedEventReason};
use kruffy_machine::StatementId;

use super::Adapter;
use crate::client;
use crate::debuggee::{Reverse, RunMode, Stop};
use crate::error::RequestError;
use crate::protocol::arguments::Goto;
use crate::protocol::{Empty, THREAD_ID};
use crate::variables::VariableLists;

#[derive(Clone, Copy)]
pub(super) enum Forward {
    Continue,
    StepOver,
    StepIn,
    StepOut,
}

impl Adapter<'_> {
    pub(super) fn resume(&mut self, kind: Forward) -> Result<ContinueResponse, RequestError> {
        let debuggee = self.debuggee()?;
        let depth = debuggee.machine.depth();
        debuggee.run_mode = Some(match kind {
            Forward::StepOver => RunMode::Step { max_depth: depth.max(1) },
            Forward::StepIn => RunMode::Step { max_depth: usize::MAX },
            Forward::StepOut if depth > 1 => RunMode::Step { max_depth: depth - 1 },
            Forward::StepOut | Forward::Continue => RunMode::Continue,
        });
        Ok(ContinueResponse { all_threads_continued: Some(true) })
    }

    /// A script that is in no statement, as between two records, first goes on to the next.
    pub(super) fn pause(&mut self) -> Result<Empty, RequestError> {
        let debuggee = self.debuggee()?;
        if debuggee.machine.frames().is_empty() {
            debuggee.run_mode = Some(RunMode::Pause);
        } else {
            self.stop(Stop::Pause);
        }
        Ok(Empty {})
    }

    pub(super) fn go_back(&mut self, kind: Reverse) {
        let Some(debuggee) = &mut self.debuggee else { return };
        let found = debuggee.go_back(kind, &mut self.breakpoints, &self.urgent);
        if found.is_none() {
            client::console("History ends here.\n", None);
        }
        self.stop(found.unwrap_or(Stop::Step));
    }

    pub(super) fn jump(&mut self, goto: Goto) -> Result<Empty, RequestError> {
        let debuggee = self.debuggee.as_mut().ok_or(RequestError::NotRunning)?;
        let target = goto.target_id.try_into().ok().map(StatementId);
        let target = target.filter(|&target| target < debuggee.machine.program().next_id());
        debuggee.jump(target.ok_or("there is no such target")?, &mut self.breakpoints)?;
        self.stop(Stop::Goto);
        Ok(Empty {})
    }

    pub(super) fn stop(&mut self, stop: Stop) {
        let Some(debuggee) = &mut self.debuggee else { return };
        debuggee.stop();
        let event = stopped_event(&stop);
        self.variables = VariableLists::default();
        self.exception = match stop {
            Stop::Exception(exception) => Some(exception),
            _ => None,
        };

        // An exception's text may quote a secret, so only its filter is logged.
        let place = debuggee.console.state().locate(debuggee.machine.position());
        tracing::debug!(
            reason = ?event.reason,
            filter = self.exception.as_ref().map(|exception| exception.filter.id()),
            script = place.as_ref().and_then(|place| place.source.name.as_deref()),
            line = place.as_ref().map(|place| place.line),
            "stopped"
        );
        self.events.push(event);
    }
}

fn stopped_event(stop: &Stop) -> StoppedEvent {
    let with_reason = |reason| StoppedEvent {
        reason,
        thread_id: Some(THREAD_ID),
        all_threads_stopped: Some(true),
        ..StoppedEvent::default()
    };
    match stop {
        Stop::Entry => with_reason(StoppedEventReason::Entry),
        Stop::Pause => with_reason(StoppedEventReason::Pause),
        Stop::Step => with_reason(StoppedEventReason::Step),
        Stop::Goto => with_reason(StoppedEventReason::Goto),
        Stop::Breakpoint(hit) => StoppedEvent {
            hit_breakpoint_ids: Some(vec![hit.id]),
            ..with_reason(hit.reason.clone())
        },
        Stop::Exception(exception) => StoppedEvent {
            text: Some(exception.text.clone()),
            description: Some(exception.text.clone()),
            ..with_reason(StoppedEventReason::Exception)
        },
    }
}
