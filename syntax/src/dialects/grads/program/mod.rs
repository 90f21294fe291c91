//! The commands of GrADS itself, which a script builds as strings.

mod commands;
mod functions;
mod settings;
mod text;

use rustc_hash::FxHashMap;

pub use commands::{COMMANDS, DRAWINGS, QUERIES};
pub use functions::FUNCTIONS;
pub use settings::SETTINGS;
pub use text::{CommandText, Word, first_word, split_at_spaces};

/// Entries that are found by their names, in any case.
pub struct Entries {
    all: Vec<Entry>,
    by_key: FxHashMap<u64, usize>,
}

/// A command, an option of one, or a function of GrADS's expressions.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: &'static str,
    pub parameters: Vec<Parameter>,
    pub doc: &'static str,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Its name, or its choices with `|` between them.
    pub name: &'static str,
    /// Empty unless it must be one of some words.
    pub choices: Vec<&'static str>,
    pub is_number: bool,
    pub is_optional: bool,
}

/// `usage` has one word for each argument: `#x` is a number, `a|b` a choice, `[x]` may be left out.
fn entry(name: &'static str, usage: &'static str, doc: &'static str) -> Entry {
    let parameter = |word: &'static str| {
        let bare = word.trim_matches(['[', ']']);
        Parameter {
            name: bare.trim_start_matches('#'),
            choices: if bare.contains('|') { bare.split('|').collect() } else { Vec::new() },
            is_number: bare.starts_with('#'),
            is_optional: bare != word,
        }
    };
    Entry { name, parameters: usage.split_ascii_whitespace().map(parameter).collect(), doc }
}

impl Entries {
    fn new(all: Vec<Entry>) -> Self {
        Self { by_key: all.iter().map(|entry| key(entry.name)).zip(0..).collect(), all }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.all.iter()
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        let entry = &self.all[*self.by_key.get(&key(name))?];
        (entry.name == name || entry.name.eq_ignore_ascii_case(name)).then_some(entry)
    }
}

/// Names that differ only in case share it, and no two entries do.
fn key(name: &str) -> u64 {
    name.bytes().fold(0, |key: u64, byte| key.rotate_left(7) ^ u64::from(byte | 0x20))
}

impl std::fmt::Display for Parameter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.is_optional { write!(f, "[{}]", self.name) } else { f.write_str(self.name) }
    }
}

pub fn command(name: &str) -> Option<&'static Entry> {
    COMMANDS.find(name)
}

/// What the second word of a command can be, if it has options.
pub fn options(command: &Entry) -> Option<&'static Entries> {
    match command.name {
        "set" => Some(&SETTINGS),
        "draw" => Some(&DRAWINGS),
        "q" | "query" => Some(&QUERIES),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_found_in_any_case() {
        for entries in [&COMMANDS, &DRAWINGS, &QUERIES, &SETTINGS, &FUNCTIONS] {
            for entry in entries.iter() {
                assert_eq!(entries.find(&entry.name.to_uppercase()), Some(entry));
            }
        }
    }
}
