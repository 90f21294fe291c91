//! The grads interpreter.

#[derive(Clone, Debug, PartialEq)]
pub enum Request {}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {}
