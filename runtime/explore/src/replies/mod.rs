//! The replies of a call at which something can go wrong.

mod codes;
mod effects;

use std::ops::Range;
use std::time::Duration;

use kruffy_line::{Bytes, Effect, Fault};
use kruffy_syntax::at::ResultCode;

use crate::call::{Call, Transcript, Turn, Wait};
use crate::places::Place;
pub(crate) use codes::{
    begins_call, command_name, hangs_up, is_command, is_failure, result_code,
    result_code_in_any_form,
};
use effects::Modem;

/// How much of a line that no wait has matched names it.
const NAME_LENGTH: usize = 24;
/// How late a reply is if the script has set no limit for it.
const LATE: Duration = Duration::from_secs(30);

pub(crate) struct Reply {
    /// Among the received bytes.
    pub(crate) range: Range<usize>,
    pub(crate) situation: Situation,
    effects: Vec<Effect>,
}

/// What the script is doing when a reply comes. Where that is the same, so is what a fault does.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    command: Option<String>,
    text: Vec<u8>,
    wait: Option<WaitState>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct WaitState {
    place: Place,
    patterns: Vec<Vec<u8>>,
    has_limit: bool,
}

impl Reply {
    /// Each thing that can go wrong here, with those that make the plainest story first.
    pub(crate) fn faults(&self, transcript: &Transcript) -> impl Iterator<Item = Fault> + use<> {
        let Situation { command, text, .. } = self.situation.clone();
        let mut fault = Fault {
            command,
            reply: Bytes::new(text),
            skip: 0,
            always: false,
            effect: Effect::Silence,
        };
        fault.skip =
            occurrences(&fault, transcript).take_while(|&end| end < self.range.end).count() as u32;
        self.effects.clone().into_iter().map(move |effect| Fault { effect, ..fault.clone() })
    }
}

/// Where each reply ends that a fault counts.
pub(crate) fn occurrences(fault: &Fault, transcript: &Transcript) -> impl Iterator<Item = usize> {
    let text = fault.reply.as_slice();
    let starts = memchr::memchr_iter(text[0], &transcript.received)
        .filter(move |&start| transcript.received[start..].starts_with(text));
    starts
        .map(|start| start + text.len())
        .filter(|end| fault.follows(transcript.turn_before(end - 1).map_or(&[], |turn| &turn.line)))
}

/// Each result code, each text that a wait has matched, and the last line before the script sends.
pub(crate) fn of(call: &Call) -> Vec<Reply> {
    let transcript = &call.transcript;
    let mut matches: Vec<_> = call.waits.iter().filter_map(|wait| wait.matched.clone()).collect();
    matches.iter_mut().for_each(|range| *range = trimmed(&transcript.received, range.clone()));
    matches.retain(|range| !range.is_empty());
    let mut matches = matches.into_iter().peekable();

    let mut replies = Vec::new();
    let mut modem = Modem::default();
    for Line { range, follows, is_last } in lines(transcript) {
        let text = &transcript.received[range.clone()];
        let is_echo = is_command(text) || follows.trim_ascii().ends_with(text);
        let is_numeric = modem.is_numeric(text, &transcript.received[range.end..]);
        let code = result_code(text, is_numeric).filter(|_| !is_echo);
        let code = code.filter(|&code| modem.can_say(code, follows));
        modem.hear(follows, code);

        let mut ranges = Vec::new();
        if let Some(code) = code {
            let length = if is_numeric { text.len() + 1 } else { code.text().len() };
            ranges.push(range.start..range.start + length);
        }
        while let Some(found) = matches.next_if(|found| found.start < range.end) {
            match ranges.last() {
                Some(earlier) if found.start < earlier.end => {}
                None if !modem.is_online() => ranges.push(range.start..found.end),
                _ => ranges.push(found),
            }
        }
        if ranges.is_empty() && is_last && !is_echo {
            let name =
                str::from_utf8(text).map_or(NAME_LENGTH, |it| it.floor_char_boundary(NAME_LENGTH));
            // What follows a prompt on its line may be the echo of the reply.
            let end = next_line_start(transcript, range.start).unwrap_or(range.end);
            let end = end.min(range.end).min(range.start + name);
            ranges.push(trimmed(&transcript.received, range.start..end));
        }
        for (index, range) in ranges.into_iter().enumerate() {
            let code = code.filter(|_| index == 0);
            replies.extend(reply(call, range, code, follows, &modem));
        }
    }
    replies.extend(awaited_blanks(call));
    replies
}

/// Whether the last call that was begun before the byte at `offset` came had connected by then.
pub(crate) fn has_connected(transcript: &Transcript, offset: usize) -> bool {
    let dials = |turn: &&Turn| turn.received <= offset && begins_call(&turn.line);
    let Some(dial) = transcript.turns.iter().rfind(dials) else { return false };
    let since = transcript.received.get(dial.received..offset).unwrap_or_default();
    let mut lines = since.split(|byte| matches!(byte, b'\r' | b'\n'));
    lines.any(|line| result_code_in_any_form(line) == Some(ResultCode::Connect))
}

pub(crate) fn has_last_call_connected(transcript: &Transcript) -> bool {
    has_connected(transcript, transcript.received.len())
}

/// A script that reads line by line waits for line ends, which can only stay away.
fn awaited_blanks(call: &Call) -> impl Iterator<Item = Reply> {
    let transcript = &call.transcript;
    let matches = call.waits.iter().filter_map(|wait| wait.matched.clone());
    matches.filter_map(|range| {
        transcript.received.get(range.clone()).filter(|text| text.trim_ascii().is_empty())?;
        let follows = transcript.turn_before(range.end - 1).map_or(&[][..], |turn| &turn.line);
        let reply = reply(call, range, None, follows, &Modem::default())?;
        Some(Reply { effects: vec![Effect::Silence, Effect::Dead], ..reply })
    })
}

/// `None` for a reply that holds a secret, which no story or saved case may name.
fn reply(
    call: &Call,
    range: Range<usize>,
    code: Option<ResultCode>,
    follows: &[u8],
    modem: &Modem,
) -> Option<Reply> {
    let text = call.transcript.received[range.clone()].to_vec();
    if !call.secrets.find(&text).is_empty() {
        return None;
    }
    let reads_it = |wait: &&Wait| wait.matched.as_ref().is_some_and(|it| it.end > range.start);
    let wait = call.waits.iter().find(reads_it);
    let limit = wait.and_then(|wait| wait.deadline?.checked_sub(wait.since));
    let late = limit.map_or(LATE, |limit| Duration::from_secs(limit.as_secs() + 1));
    let is_from_modem = !modem.is_online() || code == Some(ResultCode::Connect);
    let command = codes::command_name(follows).filter(|_| is_from_modem);
    let effects = modem.effects(code, &text, follows, late);
    let wait = wait.map(|wait| WaitState {
        place: wait.place,
        patterns: wait.patterns.to_vec(),
        has_limit: wait.deadline.is_some(),
    });
    Some(Reply { range, situation: Situation { command, text, wait }, effects })
}

/// How many bytes had come when the script next began a line, after the byte at `offset` came.
fn next_line_start(transcript: &Transcript, offset: usize) -> Option<usize> {
    let starts = &transcript.line_starts;
    starts.get(starts.partition_point(|&start| start <= offset)).copied()
}

/// A line of text that has come.
pub(crate) struct Line<'a> {
    /// With no blanks at its ends.
    pub(crate) range: Range<usize>,
    /// The last line that was sent before it.
    pub(crate) follows: &'a [u8],
    /// No other comes before the script begins its next line.
    is_last: bool,
}

pub(crate) fn lines(transcript: &Transcript) -> Vec<Line<'_>> {
    let Transcript { received, turns, line_starts, .. } = transcript;
    let starts = turns.iter().map(|turn| (turn.received, &turn.line[..]));
    let ends = turns.iter().map(|turn| turn.received).chain([received.len()]);
    let mut lines = Vec::new();
    let between_turns = [(0, &[][..])].into_iter().chain(starts).zip(ends);
    for (index, ((mut start, follows), end)) in between_turns.enumerate() {
        let earlier = lines.len();
        for text in received[start..end].split_inclusive(|byte| matches!(byte, b'\r' | b'\n')) {
            let range = trimmed(received, start..start + text.len());
            start += text.len();
            if !range.is_empty() {
                lines.push(Line { range, follows, is_last: false });
            }
        }
        // What comes while the script types is no prompt, and mostly an echo.
        let typing_starts = line_starts.get(index).copied().unwrap_or(end);
        let is_prompt = |line: &&mut Line<'_>| line.range.start < typing_starts;
        if let Some(last) = lines[earlier..].iter_mut().rfind(is_prompt) {
            last.is_last = true;
        }
    }
    lines
}

fn trimmed(bytes: &[u8], range: Range<usize>) -> Range<usize> {
    let text = bytes.get(range.clone()).unwrap_or_default().trim_ascii_start();
    let start = range.end - text.len();
    start..start + text.trim_ascii_end().len()
}
