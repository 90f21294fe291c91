//! The Hayes commands that modem scripts send.

use super::{Completion, Completions, Site};
use crate::dialects::language;

#[rustfmt::skip]
const COMMANDS: &[(&str, &str)] = &[
    ("DT", "Dials with tones."), ("DP", "Dials with pulses."), ("D", "Dials."),
    ("A", "Answers a call."), ("H", "Hangs up with 0, or takes the line with 1."), ("O", "Goes back online after `+++`."),
    ("Z", "Resets the modem."), ("E", "Echoes commands with 1, or not with 0."), ("Q", "Gives results with 0, or none with 1."),
    ("V", "Gives results as words with 1, or as numbers with 0."), ("X", "Picks the set of results, from 0 to 4."),
    ("I", "Identifies the modem."), ("L", "Sets the speaker's volume."), ("M", "Says when the speaker is on."),
    ("&C", "With 1, carrier detect follows the call."), ("&D", "With 2, dropping DTR hangs up."), ("&F", "Restores the factory settings."),
    ("&K", "Picks the flow control: none with 0, RTS and CTS with 3, XON and XOFF with 4."), ("&W", "Stores the settings."),
    ("S0=", "Answers after this many rings."), ("S2=", "Sets the escape character."),
    ("S7=", "Waits this many seconds for a carrier."), ("S12=", "Sets the guard time of `+++`, in fiftieths of a second."),
];

/// Offers the next command of a line. `ampersand` is how the dialect writes one.
pub(crate) fn complete(site: &Site<'_>, ampersand: &str) -> Option<Completions> {
    let sends = language(site.dialect).dialogue?.sends;
    site.operand().filter(|(command, _)| sends.contains(&command.name))?;
    let typed = site.operand_before().trim_start_matches('"');
    let (at, commands) = typed.split_at_checked(2).filter(|it| it.0.eq_ignore_ascii_case("AT"))?;
    // Where an ampersand needs an escape, one without it is taken as meant for the modem too.
    let commands = commands.replace(ampersand, "&");
    // An escape ends the line, or is being typed.
    if commands.contains(['\\', '^']) {
        return None;
    }
    let (done, begun) = commands.split_at(finished_length(&commands)?);
    let done = done.replace('&', ampersand);
    let fitting = COMMANDS.iter().filter(|it| it.0.starts_with(&begun.to_ascii_uppercase()));
    let offers = fitting.map(|(name, doc)| Completion {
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

/// How much of `commands` is whole commands, before the one that is being typed. `None` for a
/// number to dial, and for words that only happen to start with "at".
fn finished_length(commands: &str) -> Option<usize> {
    let mut rest = commands;
    loop {
        rest = rest.trim_start_matches(' ');
        let upper = rest.to_ascii_uppercase();
        if COMMANDS.iter().any(|it| it.0.starts_with(&upper)) {
            return Some(commands.len() - rest.len());
        }
        let command = split(rest).next()?;
        let has_number = command.ends_with(|it: char| it.is_ascii_digit());
        let is_known = COMMANDS.iter().any(|it| it.0 == command);
        if command.starts_with('D') || !(has_number || is_known) {
            return None;
        }
        rest = &rest[command.len()..];
    }
}

/// A list that explains the known commands of a line. Empty if it is no line for a modem.
pub(crate) fn explain(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line).replace(' ', "");
    match line.split_at_checked(2) {
        _ if line == "+++" => {
            "\n\nBetween two silences, it makes the modem take commands during a call.".into()
        }
        Some((at, commands)) if at.eq_ignore_ascii_case("AT") => {
            let known = split(commands)
                .filter_map(|it| COMMANDS.iter().find(|known| it.starts_with(known.0)));
            known.map(|(name, doc)| format!("\n- `{name}` {doc}")).collect()
        }
        _ => String::new(),
    }
}

/// Cuts a line into commands, each with its number and in capitals.
fn split(mut rest: &str) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let mut characters = rest.chars();
        let after = match characters.next().filter(|it| !it.is_control())? {
            'D' | 'd' => "",
            first => {
                if "&%\\".contains(first) {
                    characters.next();
                }
                characters.as_str().trim_start_matches(|it: char| it.is_ascii_digit() || it == '=')
            }
        };
        let command = &rest[..rest.len() - after.len()];
        rest = after;
        Some(command.to_ascii_uppercase())
    })
}
