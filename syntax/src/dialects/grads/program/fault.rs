//! What can be wrong with a command.

use crate::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: TextRange,
    pub message: String,
    /// What was likely meant in place of the span.
    pub suggestion: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The second word of `set`, `draw` or `query`.
    Option,
    /// An argument of a command is missing, or its value is wrong.
    Argument,
    /// A word where a number or one of some fixed words belongs.
    StrayWord,
    /// The name in a definition.
    Name,
    Expression,
    UnclosedBracket,
    /// GrADS passes over it.
    SurplusBracket,
    UnknownFunction,
    /// GrADS reads a number, and drops what is joined on to it without a word.
    IgnoredText,
}
