//! What machines run in: the clock, the console, lines, files, the network and GrADS.
//!
//! A [`World`] answers a machine's requests. `run`, `test` and the debugger differ only in the
//! [`Options`] and the [`Console`] that they give it.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

pub mod alephino;
mod caller;
mod clock;
mod console;
pub mod debugging;
mod fido;
mod files;
pub mod grads;
mod interrupt;
mod keyboard;
mod options;
mod ports;
pub mod secrets;
mod session;
pub mod settings;
mod terminal;
mod traffic_log;
mod wais;
mod wart;
mod wire;
mod world;

pub use caller::Caller;
pub use clock::ClockKind;
pub use console::{Console, Direction, Traffic, Typed, take_answer};
pub use files::Confinement;
pub use interrupt::{Halt, Interrupt};
pub use kruffy_machine::ScriptFile;
pub use options::{Launch, Loader, Options};
pub use ports::LineInUse;
pub use secrets::Secrets;
pub use session::{Failure, Outcome, Session};
pub use terminal::Terminal;
pub use traffic_log::{LogLine, TrafficLog};
pub use wire::LineStatus;
pub use world::{Moment, World};
