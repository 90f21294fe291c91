//! Hover and completion for the AT commands that modem scripts send.

use kruffy_syntax::at::{self, Action, Form, Item};

use super::{Completion, Completions, Site};
use crate::dialects::language;

/// The table has only `D`, but these are what people write.
const WAYS_TO_DIAL: [(&str, &str); 2] = [("DT", "Dials with tones."), ("DP", "Dials with pulses.")];

/// Offers the next command of a line. `ampersand` is how the dialect writes one.
pub(crate) fn complete(site: &Site<'_>, ampersand: &str) -> Option<Completions> {
    let sends = language(site.dialect).dialogue?.sends;
    site.operand().filter(|(command, _)| sends.contains(&command.name))?;
    complete_typed(site, site.operand_before().trim_start_matches('"'), ampersand)
}

/// Like [`complete`], where `typed` is known to be the start of a text that is sent.
pub(crate) fn complete_typed(site: &Site<'_>, typed: &str, ampersand: &str) -> Option<Completions> {
    let (at, commands) = typed.split_at_checked(2).filter(|it| it.0.eq_ignore_ascii_case("AT"))?;
    // Where an ampersand needs an escape, one without it is taken as meant for the modem too.
    let commands = commands.replace(ampersand, "&");
    // An escape ends the line, or is being typed.
    if commands.contains(['\\', '^']) {
        return None;
    }
    let names = offered_names();
    let (done, begun) = commands.split_at(finished_length(&commands, &names)?);
    let done = done.replace('&', ampersand);
    let begun = begun.to_ascii_uppercase();
    // Extended commands are many, so they wait for their sign.
    let fits = |name: &str| match begun.as_str() {
        "" => name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '&'),
        begun => name.starts_with(begun),
    };
    let offers = names.iter().filter(|(name, _)| fits(name)).map(|(name, doc)| Completion {
        // A letter says little, so its meaning stands beside it.
        long_name: Some(doc.replace('`', "")),
        ..Completion::value(format!("{at}{done}{}", name.replace('&', ampersand)), "")
    });
    // The line may end after a number. An editor that takes the first item then changes nothing.
    let is_finished = begun.is_empty() && done.ends_with(|it: char| it.is_ascii_digit());
    let as_typed = is_finished.then(|| Completion::value(typed, explain(typed.as_bytes()).trim()));
    let found = Completions::of(site.back(typed.len()), as_typed.into_iter().chain(offers));
    Some(Completions { is_incomplete: true, ..found })
}

/// Each with its documentation.
fn offered_names() -> Vec<(String, &'static str)> {
    let common = at::commands().iter().filter(|it| !it.is_rare && it.form != Form::Register);
    let commands = WAYS_TO_DIAL.into_iter().chain(common.map(|it| (it.name, it.doc)));
    let registers = at::REGISTERS.iter().map(|&(number, doc)| (format!("S{number}="), doc));
    commands.map(|(name, doc)| (name.to_owned(), doc)).chain(registers).collect()
}

/// How much of `commands` is whole commands, before the one that is being typed. `None` for a
/// number to dial, for arguments, and for words that only happen to start with "at".
fn finished_length(commands: &str, names: &[(String, &str)]) -> Option<usize> {
    let mut rest = commands;
    loop {
        rest = rest.trim_start_matches([' ', ';']);
        let upper = rest.to_ascii_uppercase();
        if names.iter().any(|(name, _)| name.starts_with(&upper)) {
            return Some(commands.len() - rest.len());
        }
        let item = at::parse(rest.as_bytes()).next()?;
        let (written, after) = rest.split_at_checked(item.range.end)?;
        let is_whole = match item.action.ok()? {
            Action::Dial(_) => false,
            Action::Run | Action::Read | Action::Test | Action::Set(_) => !after.is_empty(),
            // Nearly every letter is a command, so only these few count without their number.
            Action::Number(_) if written.len() == 1 => "AEHILMOQVXZ".contains(&item.name),
            _ => true,
        };
        if !is_whole {
            return None;
        }
        rest = after;
    }
}

/// A list that explains the known commands of a line. Empty if it is no line for a modem.
pub(crate) fn explain(line: &[u8]) -> String {
    if line.trim_ascii() == at::ESCAPE_CODE {
        return "\n\nBetween two silences, it makes the modem take commands during a call.".into();
    }
    let Some(commands) = at::command_line(line) else { return String::new() };
    let explained = at::parse(&line[commands]).filter_map(|item| describe(&item));
    explained.map(|(usage, doc)| format!("\n- `{usage}` {doc}")).collect()
}

/// How a command is written, and what it does.
fn describe(item: &Item) -> Option<(String, &'static str)> {
    let command = item.command?;
    let own = match &item.action {
        Ok(Action::Dial(number)) if command.name == "D" => {
            let mut ways = WAYS_TO_DIAL.into_iter();
            let way = ways.find(|(name, _)| number.starts_with(&name.as_bytes()[1..]));
            way.map(|(name, doc)| (name.to_owned(), doc))
        }
        Ok(Action::SetRegister { number, .. } | Action::ReadRegister { number, .. }) => {
            let register = at::REGISTERS.iter().find(|(known, _)| known == number);
            register.map(|&(_, doc)| (item.name.clone(), doc))
        }
        Ok(Action::Set(_)) | Err(_) if !command.parameters().is_empty() => {
            let parameters: Vec<_> = command.parameters().iter().map(ToString::to_string).collect();
            Some((format!("{}={}", command.name, parameters.join(",")), command.doc))
        }
        _ => None,
    };
    Some(own.unwrap_or_else(|| (item.name.clone(), command.doc)))
}
