//! What parsing gives: a tree, and the mistakes in it.

use rowan::{GreenNode, TextRange};

use crate::Dialect;
use crate::tree::Node;

/// A lossless tree and the mistakes that were found on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) dialect: Dialect,
    pub(crate) green: GreenNode,
    pub(crate) errors: Vec<SyntaxError>,
}

impl Parse {
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn root(&self) -> Node<'_> {
        Node::root(&self.green)
    }

    /// In source order.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// The first error that starts in `range` or at its end.
    pub fn error_in(&self, range: TextRange) -> Option<&SyntaxError> {
        let first = self.errors.partition_point(|error| error.range.start() < range.start());
        self.errors.get(first).filter(|error| error.range.start() <= range.end())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    /// The lint rule that explains this kind of mistake, where it has one of its own.
    pub rule: Option<&'static str>,
    /// The nesting of blocks is in doubt, and not just one statement.
    pub breaks_structure: bool,
    pub repair: Option<Repair>,
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> Self {
        Self { range, message: message.into(), rule: None, breaks_structure: false, repair: None }
    }

    pub(crate) fn structure(range: TextRange, message: impl Into<String>) -> Self {
        Self { breaks_structure: true, ..Self::new(range, message) }
    }

    pub(crate) fn repaired(self, repair: Repair) -> Self {
        Self { repair: Some(repair), ..self }
    }
}

/// An edit that mends a syntax error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub title: &'static str,
    pub range: TextRange,
    pub text: String,
    /// The author can have meant nothing else, and no device will hear something new.
    pub certain: bool,
}
