//! One folder for each dialect: lowering, the interpreter, and its view for the debugger.

pub mod alephino;
pub mod chat;
pub(crate) mod fido;
pub mod grads;
pub(crate) mod wais;
pub mod wart;

/// A table entry with no operation would only show when a script came to it.
#[cfg(test)]
fn assert_all_known<Operation: std::str::FromStr>(entries: &[kruffy_syntax::commands::Command]) {
    for entry in entries {
        assert!(entry.name.parse::<Operation>().is_ok(), "{}", entry.name);
    }
}
