//! Reading files up to a limit, and writing them whole or not at all.
//!
//! Every output of every command goes through here. A command makes a [`Destination`] before its
//! work starts, has it refuse what must not be replaced, and writes to it afterwards.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod destination;
mod diff;
mod output;
mod read;
mod toml_file;

pub use destination::{Destination, Kind, is_same_file, rewrite};
pub use diff::unified_diff;
pub use output::Output;
pub use read::{read_head, read_limited, too_large};
pub use toml_file::{read_toml, read_toml_with_lines};
