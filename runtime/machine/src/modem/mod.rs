//! What the modem dialects share.

mod command;
mod incoming;
mod near_miss;
mod questions;

pub(crate) use incoming::Incoming;
pub(crate) use questions::line_question;
pub use questions::{names_password, names_secret};
