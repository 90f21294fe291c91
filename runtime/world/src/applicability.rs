//! Which dialects each option of a run is for.

use kruffy_syntax::Dialect::{self, Alephino, Fido, Grads, Wais, Wart};

use crate::Caller;

const WITH_A_LINE: &[Dialect] = &[Fido, Wais];

/// By the option's name on the command line. One that is not here is for every dialect.
const DIALECTS_OF_OPTIONS: &[(&str, &[Dialect])] = &[
    ("args", &[Fido, Grads, Wart, Alephino]),
    ("entry", &[Wart, Alephino]),
    ("format", &[Wais, Alephino]),
    ("port", WITH_A_LINE),
    ("peer", WITH_A_LINE),
    ("baud", WITH_A_LINE),
    ("framing", WITH_A_LINE),
    ("flow", WITH_A_LINE),
    ("no-dtr-rts", WITH_A_LINE),
    ("interact", WITH_A_LINE),
    ("quiet", WITH_A_LINE),
    ("unattended", &[Fido]),
    ("strict", &[Grads]),
    ("grads", &[Grads]),
    ("window", &[Grads]),
    ("portrait", &[Grads]),
    ("grads-output", &[Grads]),
    ("records", &[Alephino]),
    ("out", &[Alephino]),
    ("diff", &[Alephino]),
    ("fail-on-message", &[Alephino]),
    ("fail-on-damaged", &[Alephino]),
    ("encoding", &[Alephino]),
    ("language", &[Alephino]),
];

impl Caller {
    /// A note for each of the `given` options that means nothing for the dialect. A name may be
    /// spelt `fail-on-message` or `failOnMessage`.
    pub fn notes_on_options(self, dialect: Dialect, given: &[String]) -> Vec<String> {
        let note = |name: &String| {
            let dialects = dialects_of(name).filter(|it| !it.contains(&dialect))?;
            Some(format!(
                "{} means nothing for a script in {}; it is for {}",
                self.option(name),
                dialect.title(),
                listed(dialects)
            ))
        };
        given.iter().filter_map(note).collect()
    }
}

fn dialects_of(option: &str) -> Option<&'static [Dialect]> {
    let letters = |name: &str| name.replace('-', "").to_ascii_lowercase();
    let row = DIALECTS_OF_OPTIONS.iter().find(|(name, _)| letters(name) == letters(option));
    row.map(|&(_, dialects)| dialects)
}

fn listed(dialects: &[Dialect]) -> String {
    let titles: Vec<_> = dialects.iter().map(|dialect| dialect.title()).collect();
    match &titles[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => titles.concat(),
    }
}
