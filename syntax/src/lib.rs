//! Bytes to text to a lossless rowan tree, with a typed AST and a table of commands per dialect.
//!
//! This crate does no I/O and knows nothing of salsa, protocols or running scripts.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

pub mod at;
mod builder;
pub mod commands;
mod dialect;
mod dialects;
mod encoding;
mod file_names;
mod kind;
mod lexer;
mod line_index;
mod parse;
mod parser;
mod paths;
mod suggest;
#[cfg(test)]
mod testing;
pub mod tree;
mod unclosed_string;
pub mod visible;
mod wording;

pub use dialect::{Detection, Dialect, DoesNotRun};
pub use dialects::shared::Function;
pub use dialects::*;
pub use encoding::{Charset, Encoding, Source, Unencodable};
pub use file_names::FileNames;
pub use kind::SyntaxKind;
pub use line_index::{LineIndex, Position, Unit};
pub use parse::{Parse, Repair, SyntaxError};
pub use parser::MAX_DEPTH;
pub use paths::relative_path;
pub use rowan::{TextRange, TextSize};
pub use suggest::{did_you_mean, nearest, toml_advice};
pub use wording::counted;

/// The largest script that any command reads, in bytes.
pub const MAX_SCRIPT_SIZE: u64 = 16 << 20;
