//! The Hayes commands that modem scripts send.

use super::{Completion, Completions, Site};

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
    site.operand().filter(|it| matches!(it.0.name, "OUTPUT" | "COPY" | "TYPE"))?;
    let typed = site.line_before().rsplit(['"', ' ']).next()?;
    let (at, commands) = typed.split_at_checked(2).filter(|it| it.0.eq_ignore_ascii_case("AT"))?;
    // A command is over with its number, and the rest of a dial command is the number.
    let done = commands.trim_end_matches(|it: char| !it.is_ascii_digit());
    let is_dialling =
        split(&commands.replace(ampersand, "&")).any(|it| it.starts_with('D') && it.len() > 2);
    if is_dialling || typed.ends_with(['\\', '^']) {
        return None;
    }
    let offer = |(name, doc): &(&str, &str)| {
        Completion::value(format!("{at}{done}{}", name.replace('&', ampersand)), *doc)
    };
    Some(Completions::of(site.back(typed.len()), COMMANDS.iter().map(offer)))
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
