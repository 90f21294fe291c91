//! The commands of GrADS itself, which a script builds as strings.

mod commands;
mod functions;
mod settings;
mod text;

pub use commands::{COMMANDS, DRAWINGS, QUERIES};
pub use functions::FUNCTIONS;
pub use settings::SETTINGS;
pub use text::{CommandText, Word, split_at_spaces};

/// A command, an option of one, or a function of GrADS's expressions.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: &'static str,
    /// One word for each argument: `#x` is a number, `a|b` a choice, `[x]` may be left out.
    pub usage: &'static str,
    pub doc: &'static str,
}

const fn entry(name: &'static str, usage: &'static str, doc: &'static str) -> Entry {
    Entry { name, usage, doc }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Its name, or its choices with `|` between them.
    pub name: &'static str,
    pub is_number: bool,
    pub is_optional: bool,
}

impl Entry {
    pub fn parameters(&self) -> impl Iterator<Item = Parameter> + Clone + use<> {
        split_at_spaces(self.usage).filter(|word| !word.is_empty()).map(|word| {
            let optional = word.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
            let bare = optional.unwrap_or(word);
            let number = bare.strip_prefix('#');
            Parameter {
                name: number.unwrap_or(bare),
                is_number: number.is_some(),
                is_optional: optional.is_some(),
            }
        })
    }
}

impl Parameter {
    pub fn has_choices(self) -> bool {
        self.name.bytes().any(|byte| byte == b'|')
    }

    /// Empty unless it must be one of some words.
    pub fn choices(self) -> impl Iterator<Item = &'static str> + Clone {
        self.name.split(['|']).filter(move |choice| choice.len() < self.name.len())
    }
}

pub fn find(entries: &'static [Entry], name: &str) -> Option<&'static Entry> {
    entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
}

pub fn command(name: &str) -> Option<&'static Entry> {
    find(COMMANDS, name)
}

/// What the second word of a command can be. Empty for a command that has no options.
pub fn options(command: &Entry) -> &'static [Entry] {
    match command.name {
        "set" => SETTINGS,
        "draw" => DRAWINGS,
        "q" | "query" => QUERIES,
        _ => &[],
    }
}
