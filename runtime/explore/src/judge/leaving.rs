//! The end of a call, where a script may well go on whatever comes.

use kruffy_machine::{LineRequest, Signal};
use kruffy_syntax::at::ResultCode;
use memchr::memmem;

use super::sequel::Sequel;
use crate::call::{Action, Call, Deed, Wait};
use crate::replies::{begins_call, hangs_up, has_connected, is_command};

/// Whether a wait is part of ending the last call, or comes after that.
pub(super) fn is_hanging_up(call: &Call, wait: &Wait) -> bool {
    let (before, after) = call.actions.split_at(wait.begin.actions);
    let is_more_work =
        |line: &[u8]| begins_call(line) || (is_for_far_end(line) && !line.is_empty());
    if after.iter().filter_map(|action| line_of(call, action)).any(is_more_work) {
        return false;
    }
    let is_send = |action: &&Action| line_of(call, action).is_some_and(|line| !line.is_empty());
    let Some(last) = before.iter().rfind(is_send) else { return false };
    let Some(dial) = before.iter().rposition(|action| dials(call, action)) else {
        return ends_call(call, last);
    };
    let next = after.iter().find(is_send).map_or(call.transcript.received.len(), |it| it.received);
    before[dial..].iter().any(|action| ends_call(call, action))
        || has_lost_carrier(call, last.received, next)
}

/// Whether all that is left after a wait is a line to log out with, and hanging up.
pub(super) fn only_logs_out(call: &Call, index: usize) -> bool {
    let rest = &call.actions[call.waits[index].end.actions..];
    let lines = || rest.iter().filter(|it| it.ends_line()).filter_map(|it| line_of(call, it));
    !Sequel::of(call, index).actions.iter().any(Action::is_print)
        && lines().filter(|line| is_for_far_end(line)).count() <= 1
        && !lines().any(begins_call)
}

/// The first of these actions that dials while a call is up, so that the far end gets the command.
pub(super) fn dialling_during_call<'a>(call: &Call, actions: &'a [Action]) -> Option<&'a Action> {
    let mut last_dial: Option<&Action> = None;
    for action in actions {
        if ends_call(call, action) {
            last_dial = None;
        }
        if !dials(call, action) {
            continue;
        }
        let is_call_up = last_dial.is_some_and(|earlier| {
            has_connected(&call.transcript, action.received.saturating_sub(1))
                && !has_lost_carrier(call, earlier.received, action.received)
        });
        if is_call_up {
            return Some(action);
        }
        last_dial = Some(action);
    }
    None
}

/// The whole line that an action sends a part of.
pub(super) fn line_of<'a>(call: &'a Call, action: &'a Action) -> Option<&'a [u8]> {
    let Deed::Send(bytes) = &action.deed else { return None };
    Some(call.transcript.turn_of(action).map_or(bytes, |turn| &turn.line))
}

/// Whether a line is neither a command for the modem nor its escape code.
pub(super) fn is_for_far_end(line: &[u8]) -> bool {
    !is_command(line) && !line.starts_with(b"+")
}

fn dials(call: &Call, action: &Action) -> bool {
    line_of(call, action).is_some_and(begins_call)
}

fn ends_call(call: &Call, action: &Action) -> bool {
    matches!(action.deed, Deed::Control(LineRequest::Pulse { signal: Signal::DropDtr, .. }))
        || line_of(call, action).is_some_and(hangs_up)
}

/// Between two places among the received bytes.
fn has_lost_carrier(call: &Call, from: usize, to: usize) -> bool {
    let received = call.transcript.received.get(from..to).unwrap_or_default();
    memmem::find(received, ResultCode::NoCarrier.text().as_bytes()).is_some()
}
