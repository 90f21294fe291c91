//! The debug adapter, written once for all dialects.
//!
//! What only one dialect has is declared as a [`kruffy_world::debugging::Extension`].

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod adapter;
mod breakpoints;
mod client;
mod console;
mod debuggee;
mod error;
mod escapes;
mod launch;
mod positions;
mod protocol;
mod secrets;
mod values;
mod variables;

pub use adapter::serve;
