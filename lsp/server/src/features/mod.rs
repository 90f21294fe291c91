//! From editor queries to the protocol's answers.

pub(crate) mod assistance;
pub(crate) mod editing;
pub(crate) mod lenses;
pub(crate) mod navigation;
pub(crate) mod structure;
