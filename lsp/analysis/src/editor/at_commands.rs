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
    ("S0=", "Answers after this many rings."), ("S2=", "Sets the escape character."),
    ("S7=", "Waits this many seconds for a carrier."), ("S12=", "Sets the guard time of `+++`, in fiftieths of a second."),
];

pub(crate) fn complete(site: &Site<'_>) -> Option<Completions> {
    let typed = site
        .line_before()
        .rsplit(['"', ' '])
        .next()
        .filter(|it| it.get(..2).is_some_and(|it| it.eq_ignore_ascii_case("AT")))?;
    site.operand().filter(|it| {
        matches!(it.0.name, "OUTPUT" | "COPY" | "TYPE")
            && typed.bytes().all(|it| it.is_ascii_alphabetic())
    })?;
    Some(Completions::of(
        site.back(typed.len()),
        COMMANDS.iter().map(|(name, doc)| Completion::value(format!("AT{name}"), *doc)),
    ))
}

/// A list that explains each command of a line. Empty unless it starts with `AT`.
pub(crate) fn explain(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line).to_ascii_uppercase().replace(' ', "");
    let (mut rest, mut list) = (line.strip_prefix("AT").unwrap_or_default(), String::new());
    while let Some((name, doc)) = COMMANDS.iter().find(|it| rest.starts_with(it.0)) {
        list += &format!("\n- `{name}` {doc}");
        rest = if name.starts_with('D') {
            ""
        } else {
            rest[name.len()..].trim_start_matches(|it: char| it.is_ascii_digit())
        };
    }
    list
}
