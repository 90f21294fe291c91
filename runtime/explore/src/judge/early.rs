//! A wait that is over before the modem has answered, so that nothing reads a failure.

use std::ops::Range;

use kruffy_line::Effect;
use kruffy_syntax::visible;

use super::leaving::is_hanging_up;
use super::sequel::are_same;
use super::{Cause, Flaw, Judge, Site};
use crate::call::{Call, Deed, Transcript, Turn, Wait};
use crate::places::{Place, Places};
use crate::replies::{
    begins_call, command_name, has_last_call_connected, is_command, result_code_in_any_form,
};

/// The last wait after a command of the good run, if it does not get as far as the answer.
pub(super) struct EarlyWait<'a> {
    place: Place,
    command: &'a Turn,
    taken: Taken,
    /// One unread result code puts all later waits out of step. This is the first of those.
    first: Place,
}

/// What a wait has found in place of the answer.
#[derive(Clone)]
enum Taken {
    /// The result code of an earlier command, with the name of the first one that went unread.
    LeftOver {
        code: String,
        unread: Option<String>,
    },
    Echo,
    LineEnd,
}

pub(super) fn in_good_run(good: &Call) -> Vec<EarlyWait<'_>> {
    let mut early: Vec<EarlyWait<'_>> = Vec::new();
    let mut follows_early_wait = false;
    for (index, wait) in good.waits.iter().enumerate() {
        let Some(command) = command_before(good, wait) else { continue };
        let next = good.waits.get(index + 1).and_then(|next| command_before(good, next));
        if next.is_some_and(|next| next.sent == command.sent) {
            continue;
        }
        let taken = wait.matched.as_ref().and_then(|it| taken(&good.transcript, command, it));
        let earlier = early.last().filter(|_| follows_early_wait);
        follows_early_wait = taken.is_some();
        let Some(taken) = taken.filter(|_| !is_hanging_up(good, wait)) else { continue };
        let (taken, first) = match (earlier, &taken) {
            (Some(earlier), Taken::LeftOver { .. }) if earlier.is_left_over() => {
                (earlier.taken.clone(), earlier.first)
            }
            (Some(earlier), _) => (taken, earlier.first),
            (None, _) => (taken, wait.place),
        };
        early.push(EarlyWait { place: wait.place, command, taken, first });
    }
    early
}

/// The last thing that was sent before a wait, if that is a whole command for the modem.
fn command_before<'a>(call: &'a Call, wait: &Wait) -> Option<&'a Turn> {
    let mut earlier = call.actions[..wait.begin.actions].iter().rev();
    let action = earlier.find(|it| matches!(&it.deed, Deed::Send(bytes) if bytes != b"\n"))?;
    call.transcript.turn_of(action).filter(|turn| action.ends_line() && is_command(&turn.line))
}

/// `None` if the match is in the answer, or if the script means to wait for the whole echo.
fn taken(transcript: &Transcript, command: &Turn, matched: &Range<usize>) -> Option<Taken> {
    let text = transcript.received.get(matched.clone())?.trim_ascii();
    let sent = command.line.trim_ascii();
    let since_command = transcript.received.get(command.received..matched.end).unwrap_or_default();
    if !sent.starts_with(since_command.trim_ascii()) {
        return None;
    }
    if text.is_empty() {
        return Some(Taken::LineEnd);
    }
    let line = transcript.line_around(matched);
    if line == sent {
        return (text.len() < sent.len()).then_some(Taken::Echo);
    }
    result_code_in_any_form(line)?;
    let unread = transcript.turn_before(matched.start).and_then(|turn| command_name(&turn.line));
    Some(Taken::LeftOver { code: visible::bytes(line).to_string(), unread })
}

impl EarlyWait<'_> {
    fn is_left_over(&self) -> bool {
        matches!(self.taken, Taken::LeftOver { .. })
    }

    fn predicate(&self) -> String {
        let (taken, unread) = match &self.taken {
            Taken::LeftOver { code, unread } => (format!("an earlier {code}"), unread.as_ref()),
            Taken::Echo => ("the echo of the command".into(), None),
            Taken::LineEnd => ("a line end".into(), None),
        };
        let predicate = format!("mistakes {taken} for the answer, and the script goes on");
        match unread {
            Some(command) => format!("{predicate} (no wait has read the result of `{command}`)"),
            None => predicate,
        }
    }
}

impl Judge<'_> {
    pub(super) fn unread_failure(&self, call: &Call, places: &Places) -> Option<Flaw> {
        let early = match &call.faults[..] {
            [] => self.wait_that_breaks_off_dialling()?,
            [fault] if matches!(fault.effect, Effect::Result(_)) => self.wait_that_misses(call)?,
            _ => return None,
        };
        if !call.ends_well() || !self.good.ends_well() {
            return None;
        }
        let site = Site { place: early.place, places };
        let flaw = site.ignored_failure(early.predicate(), self.dialect.advice.early_wait);
        Some(Flaw { cause: Cause::ignored(early.first), ..flaw })
    }

    /// Any key makes a modem give up dialling, so such a script never connects at all.
    fn wait_that_breaks_off_dialling(&self) -> Option<&EarlyWait<'_>> {
        let transcript = &self.good.transcript;
        let early = self.early_waits.iter().rfind(|wait| begins_call(&wait.command.line))?;
        let sends_more = transcript.sent.len() > early.command.sent;
        (sends_more && !has_last_call_connected(transcript)).then_some(early)
    }

    /// The wait after the command that has failed, if the call goes just as the good run does.
    fn wait_that_misses(&self, call: &Call) -> Option<&EarlyWait<'_>> {
        let failed = call.transcript.turn_before(call.struck_at?.checked_sub(1)?)?;
        let early = self.early_waits.iter().find(|wait| wait.command.sent == failed.sent)?;
        let matches = |call: &Call| call.waits.iter().filter(|it| it.matched.is_some()).count();
        let is_unnoticed =
            matches(call) == matches(self.good) && are_same(&call.actions, &self.good.actions);
        is_unnoticed.then_some(early)
    }
}
