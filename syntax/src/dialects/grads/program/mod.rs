//! The commands of GrADS itself, which a script builds as strings.

mod commands;
mod functions;
mod settings;
mod text;

pub use commands::{COMMANDS, DRAWINGS, QUERIES};
pub use functions::FUNCTIONS;
pub use settings::SETTINGS;
pub use text::{CommandText, Word, split_at_spaces};

/// Entries that are found by their names, in any case.
pub struct Entries {
    all: Vec<Entry>,
    /// Sorted by key.
    index: Vec<(u64, usize)>,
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
        let mut index: Vec<_> = all.iter().map(|entry| key(entry.name)).zip(0..).collect();
        index.sort_unstable();
        Self { all, index }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.all.iter()
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        let key = key(name);
        let alike = self.index[self.index.partition_point(|it| it.0 < key)..]
            .iter()
            .take_while(|it| it.0 == key);
        alike.map(|it| &self.all[it.1]).find(|entry| entry.name.eq_ignore_ascii_case(name))
    }
}

/// Names that differ only in case share it, and few others do.
fn key(name: &str) -> u64 {
    name.bytes().take(8).fold(0, |key, byte| key << 8 | u64::from(byte | 0x20))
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
