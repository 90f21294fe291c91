//! One folder for each dialect: lexer, grammar, typed AST and table of commands.

pub mod alephino;
pub mod chat;
pub mod fido;
pub mod grads;
pub mod grads_ctl;
mod modem_script;
pub(crate) mod shared;
pub mod wais;
pub mod wart;
