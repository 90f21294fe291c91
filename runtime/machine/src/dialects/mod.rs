//! One folder for each dialect: lowering, the interpreter, and its view for the debugger.

pub mod alephino;
pub(crate) mod fido;
pub mod grads;
pub(crate) mod wais;
pub mod wart;
