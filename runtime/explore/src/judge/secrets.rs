//! A secret that is sent although the prompt for it has not come.

use kruffy_machine::names_secret;
use kruffy_syntax::visible;

use super::{Cause, Flaw, Judge, Site, has_succeeded};
use crate::Kind;
use crate::call::{Action, Call, Deed, Wait};
use crate::places::Places;
use crate::replies::{is_command, result_code};

/// A secret of the good run, and the text that asked for it.
pub(super) struct PromptedSecret<'a> {
    action: &'a Action,
    prompt: &'a [u8],
}

pub(super) fn in_good_run(good: &Call) -> Vec<PromptedSecret<'_>> {
    let secrets = good.actions.iter().enumerate().filter_map(|(index, action)| {
        let Deed::Send(bytes) = &action.deed else { return None };
        let mut ranges = good.transcript.sent_secrets.iter();
        ranges.find(|it| it.start < action.sent + bytes.len() && action.sent < it.end)?;
        let prompt = prompt_before(good, index)?;
        // A PIN inside a command needs no prompt, but may have one.
        let is_prompted = !is_command(bytes) || names_secret(&String::from_utf8_lossy(prompt), &[]);
        is_prompted.then_some(PromptedSecret { action, prompt })
    });
    secrets.collect()
}

/// What the script waited for, if that is in the last line that came, and else that whole line.
fn prompt_before(call: &Call, action: usize) -> Option<&[u8]> {
    let lines = unanswered(call, action).split(|byte| matches!(byte, b'\r' | b'\n'));
    let mut lines = lines.map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let line = lines.rfind(|line| !is_command(line) && result_code(line, false).is_none())?;
    let matched = wait_before(call, action).and_then(|wait| wait.matched.clone());
    let text =
        matched.and_then(|range| call.transcript.received.get(range)).map(<[u8]>::trim_ascii);
    Some(text.filter(|text| !text.is_empty() && holds(line, text)).unwrap_or(line))
}

/// What had come since the script last ended a line, when it took this action.
fn unanswered(call: &Call, action: usize) -> &[u8] {
    let ends_line = |it: &&Action| matches!(&it.deed, Deed::Send(bytes) if bytes.contains(&b'\r'));
    let from = call.actions[..action].iter().rfind(ends_line).map_or(0, |it| it.received);
    call.transcript.received.get(from..call.actions[action].received).unwrap_or_default()
}

fn wait_before(call: &Call, action: usize) -> Option<&Wait> {
    call.waits[..call.waits.partition_point(|wait| wait.end.actions <= action)].last()
}

fn holds(text: &[u8], part: &[u8]) -> bool {
    memchr::memmem::find(text, part).is_some()
}

impl Judge<'_> {
    pub(super) fn misplaced_secrets(&self, call: &Call, places: &Places) -> Vec<Flaw> {
        let flaws = self.secrets.iter().filter_map(|secret| {
            let index = misplaced(secret, self.good, call)?;
            let place = secret.action.place;
            let prompt = call.secrets.hide(&visible::bytes(secret.prompt)).into_owned();
            let predicate = format!("sends a secret though \"{prompt}\" has not come");
            let advice = self.dialect.advice.misplaced_secret;
            let site = Site { place, places };
            let flaw = site.flaw(Kind::MisplacedSecret, Cause::Secret(place), predicate, advice);
            let failed = wait_before(call, index).filter(|wait| !has_succeeded(call, wait));
            let covers = failed.map(|wait| Cause::Wait(Kind::IgnoredFailure, wait.place));
            Some(Flaw { covers, ..flaw })
        });
        flaws.collect()
    }
}

/// The index of the first action that sends the secret unprompted.
fn misplaced(secret: &PromptedSecret<'_>, good: &Call, call: &Call) -> Option<usize> {
    let unprompted = |call: &Call| {
        (0..call.actions.len()).find(|&index| {
            let action = &call.actions[index];
            action.place == secret.action.place
                && action.deed == secret.action.deed
                && !holds(unanswered(call, index), secret.prompt)
        })
    };
    // The same text may also be sent as something else, such as a name.
    unprompted(call).filter(|_| unprompted(good).is_none())
}
