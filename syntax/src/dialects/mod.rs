//! One folder for each dialect: lexer, grammar, typed AST and table of commands.

pub mod alephino;
pub mod fido;
pub mod grads;
pub(crate) mod shared;
pub mod wais;
pub mod wart;
