//! The commands of GrADS itself, which a script builds as strings.
//!
//! The tables give each command, option and function its forms. A [`Template`] is the text of a
//! command with holes where the script's values go, and a [`CommandTree`] is its parse.

mod commands;
mod fault;
mod forms;
mod functions;
mod parse;
mod settings;
mod template;
mod text;
mod tree;
mod versions;

use rustc_hash::FxHashMap;

pub use commands::{COMMANDS, DRAWINGS, QUERIES};
pub use fault::{Fault, FaultKind};
pub use forms::{Axis, Form, Parameter, ParameterKind};
pub use functions::FUNCTIONS;
pub use parse::values::{Date, leading_date, number};
pub use settings::SETTINGS;
pub use template::{Filling, Template, has_hole, may_be_blank, may_spell};
pub use text::{CommandText, Word, first_word, split_at_spaces};
pub use tree::{CommandTree, Part, PartKind, Requirement};
pub use versions::{Availability, OTHER_COMMANDS, OTHER_FUNCTIONS, Version};

/// Entries that are found by their names, in any case.
pub struct Entries {
    all: Vec<Entry>,
    by_key: FxHashMap<u64, usize>,
}

/// A command, an option of one, or a function of GrADS's expressions.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: &'static str,
    /// Those of its first form.
    pub parameters: Vec<Parameter>,
    pub doc: &'static str,
    /// The ways to write its arguments. There is at least one.
    pub forms: Vec<Form>,
    pub availability: Availability,
}

/// [`forms::read`] explains `usage`.
fn entry(name: &'static str, usage: &'static str, doc: &'static str) -> Entry {
    let forms = forms::read(usage);
    let parameters = forms[0].parameters.clone();
    Entry { name, parameters, doc, forms, availability: Availability::Always }
}

impl Entry {
    fn only(self, availability: Availability) -> Self {
        Self { availability, ..self }
    }

    /// The fixed words that its forms allow as the argument at `index`.
    pub fn choices_at(&self, index: usize) -> impl Iterator<Item = &'static str> + Clone {
        let parameters = self.forms.iter().filter_map(move |form| form.parameter(index));
        let current = parameters.filter(|it| it.availability.includes(Version::default()));
        current.flat_map(|it| it.choices.iter().copied())
    }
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
        let others = [&OTHER_COMMANDS, &OTHER_FUNCTIONS];
        for entries in [&COMMANDS, &DRAWINGS, &QUERIES, &SETTINGS, &FUNCTIONS].iter().chain(&others)
        {
            for entry in entries.iter() {
                assert_eq!(entries.find(&entry.name.to_uppercase()), Some(entry));
            }
        }
    }
}
