//! The real binary as a debug client sees it. `testsupport/` does so with Microsoft's client.

#![cfg(unix)]

mod breakpoints;
mod console;
mod filters;
mod grads;
mod history;
mod lifetime;
mod lines;
mod logging;
mod pictures;
mod protocol;
mod settings;
mod variables;
mod wire;
