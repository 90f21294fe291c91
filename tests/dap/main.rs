//! The real binary as a debug client sees it. `testsupport/` does so with Microsoft's client.

#![cfg(unix)]

mod breakpoints;
mod client;
mod console;
mod history;
mod lifetime;
mod lines;
mod settings;
mod wire;
