//! The debug adapter, written once for all dialects.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod adapter;
mod breakpoints;
mod client;
mod console;
mod debuggee;
mod escapes;
mod events;
mod launch;
mod secrets;
mod variables;

pub use adapter::serve;
