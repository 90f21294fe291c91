//! The AT commands of modems: one table, and one parser of a command line.
//!
//! The built-in modem, hover, completion, the lint rule and the hiding of secrets all read them.
//! [`command_line`] finds the commands in a text, and [`parse`] reads them one by one.

mod parser;
mod results;
mod spelling;
mod standard;
mod table;
#[cfg(test)]
mod tests;
mod vendors;

pub use parser::{Action, Argument, Item, Refusal, command_line, parse};
pub use results::{CmeError, Failure, ResultCode};
pub use spelling::{Misspelling, misspellings};
pub use table::{Command, Form, Needs, Parameter, REGISTERS, SecretArguments, commands, find};

/// During a call, this text between two pauses makes the modem take commands again.
pub const ESCAPE_CODE: &[u8] = b"+++";
