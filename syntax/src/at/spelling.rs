//! Telling a misspelt command from one that the table merely lacks.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Action, Command, Item, Refusal, command_line, commands, find, parse};

/// From this length on, a name may have two slips.
const LONG_NAME: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misspelling {
    /// Of the name, in what was given to [`misspellings`].
    pub range: Range<usize>,
    /// `None` for a basic command that no modem has.
    pub suggestion: Option<&'static str>,
}

/// The names in `text` that are very likely misspelt. `text` is what a script sends: it may hold
/// several lines, of which the last may be unfinished, and need not be meant for a modem.
pub fn misspellings(text: &[u8]) -> Vec<Misspelling> {
    let mut found = Vec::new();
    let mut offset = 0;
    for line in text.split_inclusive(|&byte| byte == b'\r') {
        if let Some(commands) = command_line(line) {
            let start = offset + commands.start;
            let in_line = misspellings_in(&line[commands], line.ends_with(b"\r"));
            found.extend(in_line.into_iter().map(|it| Misspelling {
                range: start + it.range.start..start + it.range.end,
                ..it
            }));
        }
        offset += line.len();
    }
    found
}

fn misspellings_in(line: &[u8], is_finished: bool) -> Vec<Misspelling> {
    if let Some(unsigned) = without_sign(line) {
        return vec![unsigned];
    }
    let mut found = Vec::new();
    // Words and passwords can start with "at" too.
    let mut is_for_modem = false;
    for item in parse(line) {
        let range = item.range.start..item.range.start + item.name.len();
        let written = line.get(range.clone()).unwrap_or_default();
        let is_in_one_piece = written.eq_ignore_ascii_case(item.name.as_bytes());
        let may_go_on = !is_finished
            && range.end == line.len()
            && commands().iter().any(|command| command.name.starts_with(&item.name));
        match item.action {
            Ok(_) => is_for_modem |= is_surely_a_command(&item),
            Err(Refusal::Unknown { suggestion }) if is_in_one_piece && !may_go_on => {
                let is_letter = item.name.bytes().all(|byte| byte.is_ascii_alphabetic());
                if suggestion.is_some() || (is_letter && is_for_modem) {
                    found.push(Misspelling { range, suggestion });
                }
                if item.name.len() <= 2 {
                    break;
                }
            }
            Err(_) => break,
        }
    }
    found
}

fn is_surely_a_command(item: &Item) -> bool {
    item.name.starts_with(['&', '+']) || matches!(item.action, Ok(Action::SetRegister { .. }))
}

/// Finds the likes of `ATCSQ`.
fn without_sign(line: &[u8]) -> Option<Misspelling> {
    let start = line.len() - line.trim_ascii_start().len();
    let length = line[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let range = start..start + length;
    let name = format!("+{}", str::from_utf8(&line[range.clone()]).ok()?.to_ascii_uppercase());
    let command = find(&name).filter(|command| !command.is_rare && length >= 3)?;
    let is_refused = parse(line).any(|item| item.action.is_err());
    is_refused.then_some(Misspelling { range, suggestion: Some(command.name) })
}

/// The common extended command that an unknown `name` is a slip away from.
pub(super) fn suggestion(name: &str) -> Option<&'static str> {
    // Makers name their own version of a command by a letter before it, as in `+QCSQ`.
    let is_variant = name.get(2..).is_some_and(|rest| {
        name.starts_with('+') && !name.starts_with("+C") && find(&format!("+{rest}")).is_some()
    });
    // They also use their own sign, as in `#CSQ`.
    let has_same_sign = |command: &&Command| command.name.get(..1) == name.get(..1);
    if name.len() < 4 || is_variant {
        return None;
    }
    let allowed = if name.len() >= LONG_NAME { 2 } else { 1 };
    commands()
        .iter()
        .filter(|command| !command.is_rare && command.name.len().abs_diff(name.len()) <= allowed)
        .filter(has_same_sign)
        .map(|command| (strsim::osa_distance(name, command.name), command.name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, known)| (distance, Reverse(common_start(name, known))))
        .map(|(_, name)| name)
}

/// People seldom slip in the first letters.
fn common_start(one: &str, other: &str) -> usize {
    one.bytes().zip(other.bytes()).take_while(|(one, other)| one == other).count()
}
