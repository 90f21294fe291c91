//! The names of parameters: signature help and inlay hints.

use std::ops::Range;

use kruffy_syntax::commands::{Command, Count, OperandKind};
use kruffy_syntax::{TextRange, TextSize};

use super::{Site, Support, Turn};
use crate::model::{ArgumentValue, Callee, Invocation};
use crate::{Analysis, File, db};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// Byte ranges of the label.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub doc: String,
}

/// What stands before, between and after the parameters.
pub(crate) struct Punctuation(
    pub(crate) &'static str,
    pub(crate) &'static str,
    pub(crate) &'static str,
);

pub(crate) const CALL: Punctuation = Punctuation("(", ", ", ")");

/// The longest list of choices, in bytes, that a label holds. An editor cannot wrap one.
const LONGEST_CHOICES: usize = 32;

impl Signature {
    /// `None` if there is no parameter. The last one stands for any further arguments.
    pub(crate) fn new(
        name: &str,
        names: &[String],
        Punctuation(opening, separator, closing): Punctuation,
        index: usize,
        doc: &str,
    ) -> Option<Self> {
        let active = index.min(names.len().checked_sub(1)?);
        let mut label = format!("{name}{opening}");
        let mut parameters = Vec::new();
        let mut doc = doc.to_owned();
        for name in names {
            let words: Vec<_> = name.split(' ').map(|it| shorten_choices(it, &mut doc)).collect();
            let name = words.join(" ");
            label += if parameters.is_empty() { "" } else { separator };
            parameters.push(label.len()..label.len() + name.len());
            label += &name;
        }
        Some(Self { label: label + closing, parameters, active, doc })
    }
}

/// Cuts a long list such as `a|b|c` down to its first two choices, and adds all of them to `doc`.
fn shorten_choices(word: &str, doc: &mut String) -> String {
    let list = word.trim_matches(['[', ']']);
    let choices: Vec<_> = list.split('|').collect();
    match choices[..] {
        [first, second, _, ..] if list.len() > LONGEST_CHOICES => {
            *doc += &format!("\n\nOne of `{}`.", choices.join("`, `"));
            word.replacen(list, &format!("{first}|{second}|…"), 1)
        }
        _ => word.to_owned(),
    }
}

impl Support {
    /// What stands between the operands of this command.
    pub(super) fn separator_of(&self, command: &Command) -> &'static str {
        let own = self.own_separators.iter().find(|(name, _)| *name == command.name);
        own.map_or(self.separator, |(_, separator)| separator)
    }
}

impl Analysis {
    pub fn signature(&self, file: File, offset: TextSize) -> Option<Signature> {
        let site = Site::new(self, file, offset);
        (site.support.signature)(&site).or_else(|| {
            let (invocation, index) = site.invocation()?;
            let command = invocation.command();
            let punctuation = match command {
                Some(command) if site.dialect.table().commands.contains(command) => {
                    Punctuation(" ", site.support.separator_of(command), "")
                }
                _ => CALL,
            };
            let names = self.parameter_names(file, invocation);
            let doc = command.map(Command::doc_with_choices).unwrap_or_default();
            Signature::new(&site.text[invocation.name], &names, punctuation, index, &doc)
        })
    }

    /// The names of the parameters that literals are given for, where a reader could not guess
    /// them, and whether a text is awaited or sent, where only its place tells.
    pub fn inlay_hints(&self, file: File, range: TextRange) -> Vec<(TextSize, String)> {
        let model = db::model(&self.db, file);
        let mut hints = Vec::new();
        for invocation in model.invocations.iter().filter(|it| it.range.intersect(range).is_some())
        {
            let arguments @ [_, _, ..] = model.arguments(invocation) else { continue };
            let names = self.parameter_names(file, invocation);
            for (index, (argument, name)) in arguments.iter().zip(&names).enumerate() {
                let ArgumentValue::Constant(literal) = &argument.value else { continue };
                let name = name.trim_matches(['[', ']']);
                let command = invocation.command();
                let is_unclear = command.is_none_or(|it| needs_hint(it, index, arguments.len()));
                if is_unclear && tells_something(name, literal) {
                    hints.push((argument.range.start(), format!("{name}:")));
                }
            }
        }
        let site = Site::new(self, file, range.start());
        for (text, turn) in (site.support.turns)(site.root, site.text) {
            if range.contains_inclusive(text.start()) {
                let label = if turn == Turn::Awaited { "expect:" } else { "send:" };
                hints.push((text.start(), label.into()));
            }
        }
        hints.sort();
        hints
    }

    fn parameter_names(&self, file: File, invocation: &Invocation) -> Vec<String> {
        match invocation.callee {
            Callee::Builtin(command) => command.operands.iter().map(ToString::to_string).collect(),
            Callee::UnknownCommand => Vec::new(),
            Callee::Function(function) => {
                let Some((file, symbol)) = self.home(file, function) else { return Vec::new() };
                let model = db::model(&self.db, file);
                let routine = model.definition(symbol).map(|it| &model[model[it.step].routine]);
                let parameters = routine.iter().flat_map(|it| &it.parameters);
                parameters.map(|&it| model[it].name.to_string()).collect()
            }
        }
    }
}

/// A command's own name explains its first operand, and the second of two unless that is optional.
fn needs_hint(command: &Command, index: usize, given: usize) -> bool {
    use OperandKind::{Choice, Label, Script};
    let Some(operand) = command.operand(index) else { return false };
    let is_one_of_many = match operand.count {
        Count::One => given > 2,
        Count::Optional => true,
        Count::Repeated => false,
    };
    index > 0 && is_one_of_many && !matches!(operand.kind, Choice(_) | Label | Script)
}

/// Not so a name that repeats the literal, or gives only its type or place, as `arg2` does.
fn tells_something(name: &str, literal: &str) -> bool {
    const EMPTY_NAMES: [&str; 7] = ["arg", "number", "p", "param", "string", "text", "value"];
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    !name.eq_ignore_ascii_case(literal)
        && !EMPTY_NAMES.iter().any(|empty| empty.eq_ignore_ascii_case(stem))
}
