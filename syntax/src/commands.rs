//! The shape of a dialect's table of commands. Checking, completion, hover, signature help, the
//! TextMate grammars and the reference pages all read these tables.

use std::fmt::Write;

use crate::nearest;

pub struct Table {
    /// What can start a statement.
    pub commands: &'static [Command],
    /// What can be called in an expression.
    pub functions: &'static [Command],
    /// Whether the case of a function's name matters. That of a command never does.
    pub functions_match_case: bool,
    /// Reserved words that start no statement, such as `THEN`.
    pub keywords: &'static [Term],
    /// Variables that exist before the script sets any.
    pub variables: &'static [Term],
    pub escapes: &'static [Term],
}

impl Table {
    pub fn command(&self, name: &str) -> Option<&'static Command> {
        self.commands.iter().find(|it| it.names().any(|own| own.eq_ignore_ascii_case(name)))
    }

    pub fn function(&self, name: &str) -> Option<&'static Command> {
        let same = |own: &str| match self.functions_match_case {
            true => own == name,
            false => own.eq_ignore_ascii_case(name),
        };
        self.functions.iter().find(|it| it.names().any(same))
    }

    /// How a command or function of this table is written.
    pub fn usage(&self, entry: &Command, separator: &str) -> String {
        match self.functions.contains(entry) {
            true => format!("{}({})", entry.name, entry.operand_list(", ")),
            false => {
                format!("{} {}", entry.name, entry.operand_list(separator)).trim_end().to_owned()
            }
        }
    }

    /// The message for a word that names no command.
    pub fn unknown_command(&self, name: &str) -> String {
        format!("unknown command `{name}`{}", crate::did_you_mean(self.nearest_command(name)))
    }

    pub fn nearest_command(&self, name: &str) -> Option<&'static str> {
        nearest(name, self.commands.iter().flat_map(Command::names))
    }
}

/// A word or sign with its meaning.
#[derive(Debug, PartialEq, Eq)]
pub struct Term {
    pub name: &'static str,
    pub doc: &'static str,
}

impl Term {
    pub const fn new(name: &'static str, doc: &'static str) -> Self {
        Self { name, doc }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub operands: &'static [Operand],
    pub flow: Flow,
    /// Markdown. The first sentence serves as a summary.
    pub doc: &'static str,
    /// When the command fails, and what then happens.
    pub fails: Option<&'static str>,
    /// The predefined variables that it may set.
    pub sets: &'static [&'static str],
}

impl Command {
    pub const fn new(name: &'static str, operands: &'static [Operand], doc: &'static str) -> Self {
        Self { name, aliases: &[], operands, flow: Flow::Next, doc, fails: None, sets: &[] }
    }

    pub const fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn flow(self, flow: Flow) -> Self {
        Self { flow, ..self }
    }

    pub const fn fails(self, when: &'static str) -> Self {
        Self { fails: Some(when), ..self }
    }

    pub const fn sets(self, sets: &'static [&'static str]) -> Self {
        Self { sets, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// Markdown: what it does, and the words that an operand must be one of.
    pub fn doc_with_choices(&self) -> String {
        let choices = self.operands.iter().filter_map(|operand| {
            // A single word is no choice to speak of.
            let words = operand.choices().filter(|it| it.len() > 1)?.join("`, `");
            Some(format!(" The {} is one of `{words}`.", operand.name))
        });
        choices.fold(self.doc.to_owned(), |doc, sentence| doc + &sentence)
    }

    /// Markdown: what it does, its choices, when it fails, what it sets, and its other names.
    pub fn description(&self) -> String {
        let list = |title: &str, names: &[&str]| {
            (!names.is_empty()).then(|| format!("{title} `{}`.", names.join("`, `")))
        };
        let parts = [
            Some(self.doc_with_choices()),
            self.fails.map(|it| format!("Can fail: {it}")),
            list("Sets", self.sets),
            list("Also", self.aliases),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// What the operand at `index` must be.
    pub fn operand(&self, index: usize) -> Option<&'static Operand> {
        let repeated = || self.operands.last().filter(|last| last.count == Count::Repeated);
        self.operands.get(index).or_else(repeated)
    }

    pub fn fewest_operands(&self) -> usize {
        self.operands.iter().filter(|operand| operand.count == Count::One).count()
    }

    /// What is wrong with giving this command `given` operands.
    pub fn miscount(&self, given: usize) -> Option<String> {
        let fewest = self.fewest_operands();
        let most = self.operands.len();
        if given < fewest {
            let mut required = self.operands.iter().filter(|operand| operand.count == Count::One);
            let missing = required.nth(given)?;
            let choices = missing.choices().map(|it| format!(", one of {}", it.join(", ")));
            let choices = choices.unwrap_or_default();
            return Some(format!("`{}` lacks its operand `{}`{choices}", self.name, missing.name));
        }
        if given == 0 || self.operand(given - 1).is_some() {
            return None;
        }
        let takes = match most {
            0 => "no operands".to_owned(),
            1 => "one operand".to_owned(),
            _ if fewest < most => format!("at most {most} operands"),
            _ => format!("{most} operands"),
        };
        Some(format!("`{}` takes {takes}, but has {given}", self.name))
    }

    /// The operands as a manual lists them, such as `pattern [seconds]`.
    fn operand_list(&self, separator: &str) -> String {
        let mut list = String::new();
        for (index, operand) in self.operands.iter().enumerate() {
            let _ = write!(list, "{}{operand}", if index == 0 { "" } else { separator });
        }
        list
    }
}

/// What a command does to the flow of control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    /// Always goes elsewhere.
    Jump,
    /// May go elsewhere.
    Branch,
    /// Goes elsewhere and comes back.
    Call,
    Return,
    /// Ends the script.
    End,
    /// Opens, divides or closes a block.
    Structure,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Operand {
    pub name: &'static str,
    pub kind: OperandKind,
    pub count: Count,
}

impl Operand {
    pub const fn new(name: &'static str, kind: OperandKind) -> Self {
        Self { name, kind, count: Count::One }
    }

    pub const fn number(name: &'static str, min: i64, max: i64) -> Self {
        Self::new(name, OperandKind::Number { min, max })
    }

    pub const fn optional(self) -> Self {
        Self { count: Count::Optional, ..self }
    }

    pub const fn repeated(self) -> Self {
        Self { count: Count::Repeated, ..self }
    }

    /// The words that it must be one of, if it is a choice.
    pub fn choices(&self) -> Option<&'static [&'static str]> {
        match self.kind {
            OperandKind::Choice(choices) => Some(choices),
            _ => None,
        }
    }
}

impl std::fmt::Display for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.count {
            Count::One => write!(f, "{}", self.name),
            Count::Optional => write!(f, "[{}]", self.name),
            Count::Repeated => write!(f, "[{}…]", self.name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    /// Zero or more. Only for the last operand.
    Repeated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandKind {
    /// Any single value.
    Text,
    /// Text to wait for.
    Pattern,
    /// A value that is changed in place if it is a variable.
    TextInPlace,
    /// A text, or a set of texts.
    TextOrSet,
    /// A whole number within limits, both included.
    Number {
        min: i64,
        max: i64,
    },
    /// A number that may have a fraction.
    Real,
    /// One of some words, in any case.
    Choice(&'static [&'static str]),
    Variable(ValueType, Access),
    Label,
    Function,
    /// The name of another script.
    Script,
    /// The name of a file, or a URL.
    Path,
    Condition,
    /// A whole nested command.
    Command,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ValueType {
    Any,
    Text,
    Number,
    TextSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Update,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;

    #[test]
    fn a_miscount_names_what_is_missing_or_how_many_fit() {
        const OPERANDS: &[Operand] =
            &[Operand::new("pattern", OperandKind::Text), Operand::number("time", 0, 9).optional()];
        let command = Command::new("WAIT", OPERANDS, "");
        assert_eq!(command.miscount(0).unwrap(), "`WAIT` lacks its operand `pattern`");
        assert_eq!((command.miscount(1), command.miscount(2)), (None, None));
        assert_eq!(command.miscount(3).unwrap(), "`WAIT` takes at most 2 operands, but has 3");
        assert_eq!(command.operand_list(" "), "pattern [time]");
    }

    #[test]
    fn the_choices_of_a_switch_are_listed() {
        let crawl = Dialect::Wais.table().command("CRAWL").unwrap();
        assert_eq!(
            crawl.miscount(0).unwrap(),
            "`CRAWL` lacks its operand `switch`, one of ON, OFF"
        );
        assert!(crawl.description().ends_with(" The switch is one of `ON`, `OFF`."));
    }

    #[test]
    fn every_entry_is_documented_and_found_under_each_of_its_names() {
        for dialect in Dialect::ALL {
            let table = dialect.table();
            for command in table.commands {
                assert!(command.names().all(|name| table.command(name) == Some(command)));
            }
            for function in table.functions {
                assert!(function.names().all(|name| table.function(name) == Some(function)));
            }
            for entry in table.commands.iter().chain(table.functions) {
                assert!(entry.doc.ends_with('.'), "{dialect}: {}", entry.name);
                let known = |name: &&str| table.variables.iter().any(|it| it.name == *name);
                assert!(entry.sets.iter().all(known), "{dialect}: {}", entry.name);
            }
        }
    }
}
