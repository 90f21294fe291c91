//! The end of a call, where a script may well go on whatever comes.

use super::sequel::Sequel;
use crate::call::{Action, Call, Deed, Wait};
use crate::replies::{begins_call, hangs_up, is_command};

/// Whether a wait is for the answer to hanging up, and no call follows.
pub(super) fn is_hanging_up(call: &Call, wait: &Wait) -> bool {
    let (before, after) = call.actions.split_at(wait.begin.actions);
    let mut sent = before.iter().filter_map(|action| line_of(call, action));
    sent.rfind(|line| !line.is_empty()).is_some_and(hangs_up)
        && !after.iter().filter_map(|action| line_of(call, action)).any(begins_call)
}

/// Whether all that is left after a wait is a line to log out with, and hanging up.
pub(super) fn only_logs_out(call: &Call, index: usize) -> bool {
    let is_print = |action: &Action| matches!(action.deed, Deed::Print(_));
    let rest = &call.actions[call.waits[index].end.actions..];
    let ends_line =
        |action: &&Action| matches!(&action.deed, Deed::Send(it) if it.ends_with(b"\r"));
    let lines = || rest.iter().filter(ends_line).filter_map(|action| line_of(call, action));
    !Sequel::of(call, index).actions.iter().any(is_print)
        && lines().filter(|line| is_for_far_end(line)).count() <= 1
        && lines().filter(|line| is_command(line)).all(hangs_up)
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
