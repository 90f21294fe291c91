//! The tree of one command.

use super::{Availability, Axis, Entry, Fault};
use crate::TextRange;

/// A command's parts and faults. Spans count in the text of its [`super::Template`].
///
/// The parts lie in one list, each before those that it holds, so that a tree can be used again for
/// the next command without allocating.
#[derive(Debug, Default)]
pub struct CommandTree {
    pub(super) parts: Vec<Part>,
    pub(super) faults: Vec<Fault>,
    pub(super) requirements: Vec<Requirement>,
    /// Room for the words of the arguments.
    pub(super) words: Vec<TextRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub kind: PartKind,
    pub span: TextRange,
    /// How many of the parts after it lie within it.
    pub descendants: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    Command(&'static Entry),
    Option(&'static Entry),
    /// A first word that is no command.
    Script,
    /// One of the fixed words of a form.
    Keyword,
    Number,
    Date,
    /// Any other argument.
    Word,
    /// A word or operand that is computed, wholly or in part.
    Hole,
    /// The name that a definition gives. It may have holes.
    NewField,
    /// Holds operands and the operators between them.
    Expression,
    Operator,
    /// Holds an `Expression` in brackets.
    Group,
    /// Holds a `Function` or a `Hole`, and then its arguments.
    Call,
    /// `None` if no version has it.
    Function(Option<&'static Entry>),
    /// Holds a `Field`, any `FileNumber`, and any `Limit`s that override its dimensions.
    Variable,
    Field,
    /// A name at a place that may or may not take a field.
    PossibleField,
    /// The `2` of `name.2`. It may have holes.
    FileNumber,
    /// Holds a `Dimension`, an `Operator` and a value.
    Limit,
    /// `None` for those of station data, `r` and `stid`.
    Dimension(Option<Axis>),
}

/// Something in a command that not every version of GrADS has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Requirement {
    pub span: TextRange,
    /// What to call it, where its own text would not do.
    pub subject: Option<&'static str>,
    pub availability: Availability,
}

impl CommandTree {
    /// In source order, each before those that it holds.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The parts within the one at `index`.
    pub fn within(&self, index: usize) -> &[Part] {
        &self.parts[index + 1..][..self.parts[index].descendants]
    }

    /// Reading stops at the first fault that GrADS would stop at.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub fn requirements(&self) -> &[Requirement] {
        &self.requirements
    }
}
