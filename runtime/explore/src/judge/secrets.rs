//! A secret that is sent although the prompt for it has not come.

use kruffy_machine::names_secret;
use kruffy_syntax::visible;

use super::callers::callers;
use super::leaving::{dialling_during_call, line_of};
use super::{Cause, Flaw, Judge, Site, has_dialled_anew, has_succeeded};
use crate::call::{Action, Call, Deed, Wait};
use crate::places::Places;
use crate::replies::{is_command, result_code};

/// A secret of a call that goes well.
pub(super) struct SentSecret<'a> {
    action: &'a Action,
    /// The text that asked for it. `None` if nothing did, and the script had waited for nothing.
    prompt: Option<&'a [u8]>,
    /// The last wait before it has succeeded.
    follows_match: bool,
}

pub(super) fn in_call(call: &Call) -> Vec<SentSecret<'_>> {
    let mut secrets = Vec::new();
    let mut line_with_secret = None;
    for (index, action) in call.actions.iter().enumerate() {
        let Deed::Send(bytes) = &action.deed else { continue };
        let mut ranges = call.transcript.sent_secrets.iter();
        if !ranges.any(|it| it.start < action.sent + bytes.len() && action.sent < it.end) {
            continue;
        }
        // A secret that is sent in pieces is judged by the first.
        let line_start = line_start(call, index);
        if line_with_secret.replace(line_start) == Some(line_start) {
            continue;
        }
        let prompt = prompt_before(call, index);
        let line = line_of(call, action).unwrap_or(bytes);
        let is_judged = match prompt {
            // A PIN inside a command needs no prompt, but may have one.
            Some(prompt) if is_command(line) => names_secret(&String::from_utf8_lossy(prompt), &[]),
            Some(_) => true,
            None if is_command(line) => false,
            None => wait_before(call, index).is_none_or(|wait| wait.end.actions < line_start),
        };
        if is_judged {
            let follows_match = wait_before(call, index).is_some_and(|it| has_succeeded(call, it));
            secrets.push(SentSecret { action, prompt, follows_match });
        }
    }
    secrets
}

/// The index of the first action since the script last ended a line, before this action.
fn line_start(call: &Call, action: usize) -> usize {
    call.actions[..action].iter().rposition(Action::ends_line).map_or(0, |index| index + 1)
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
    let from = call.actions[..line_start(call, action)].last().map_or(0, |it| it.received);
    call.transcript.received.get(from..call.actions[action].received).unwrap_or_default()
}

fn wait_before(call: &Call, action: usize) -> Option<&Wait> {
    call.waits[..call.waits.partition_point(|wait| wait.end.actions <= action)].last()
}

fn holds(text: &[u8], part: &[u8]) -> bool {
    memchr::memmem::find(text, part).is_some()
}

impl Judge<'_> {
    pub(super) fn misplaced_secrets(
        &self,
        call: &Call,
        parent: &Call,
        places: &Places,
    ) -> Vec<Flaw> {
        let of_second_call = self.secrets_of_second_call(parent);
        let of_good_run = self.secrets.iter().map(|secret| (secret, self.good));
        let all = of_good_run.chain(of_second_call.iter().map(|secret| (secret, parent)));
        all.filter_map(|(secret, model)| self.misplaced_secret(secret, model, call, places))
            .collect()
    }

    /// A second number may have a login of its own, which the good run does not come to.
    fn secrets_of_second_call<'a>(&self, call: &'a Call) -> Vec<SentSecret<'a>> {
        if !has_dialled_anew(call) {
            return Vec::new();
        }
        let mut secrets = in_call(call);
        // A script that gives up at the prompt for a password sends something else than that.
        secrets.retain(|secret| secret.follows_match);
        secrets.retain(|secret| !self.good.actions.iter().any(|it| it.is_same_as(secret.action)));
        secrets
    }

    /// `model` is the call in which the secret was sent as it should be.
    fn misplaced_secret(
        &self,
        secret: &SentSecret<'_>,
        model: &Call,
        call: &Call,
        places: &Places,
    ) -> Option<Flaw> {
        let advice = &self.dialect.advice;
        let site = Site { place: secret.action.place, places };
        let Some(prompt) = secret.prompt else {
            let predicate = "sends a secret, and has waited for no prompt";
            let is_good_run = call.faults.is_empty();
            return is_good_run
                .then(|| site.misplaced_secret(predicate.into(), advice.misplaced_secret));
        };
        let index = misplaced(secret.action, prompt, model, call)?;
        if let Some(dial) = dialling_during_call(call, &call.actions[..index]) {
            let predicate =
                "dials while the call is up, so that later a secret answers the wrong prompt";
            let site = Site { place: dial.place, places };
            return Some(site.misplaced_secret(predicate.into(), advice.dialling_during_call));
        }
        let mut covers = Vec::new();
        if let Some(wait) = wait_before(call, index).filter(|wait| !has_succeeded(call, wait)) {
            let sites = callers(call, wait).map(|step| step.place).chain([wait.place]);
            covers.extend(sites.map(Cause::ignored));
        }
        let prompt = call.secrets.hide(&visible::bytes(prompt)).into_owned();
        let predicate = format!("sends a secret though \"{prompt}\" has not come");
        Some(Flaw { covers, ..site.misplaced_secret(predicate, advice.misplaced_secret) })
    }
}

/// The index of the first action that sends the secret unprompted.
fn misplaced(secret: &Action, prompt: &[u8], model: &Call, call: &Call) -> Option<usize> {
    let unprompted = |call: &Call| {
        (0..call.actions.len()).find(|&index| {
            call.actions[index].is_same_as(secret) && !holds(unanswered(call, index), prompt)
        })
    };
    // The same text may also be sent as something else, such as a name.
    unprompted(call).filter(|_| unprompted(model).is_none())
}
