//! What machines run in: the clock, the console, lines, files, the network and GrADS.
//!
//! A [`World`] answers a machine's requests. `run`, `test` and the debugger differ only in the
//! [`Options`] and the [`Console`] that they give it.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

// A module uses only those in the groups above its own, which a test checks.
mod clock;
mod interrupt;

mod options;

mod files;
pub mod secrets;
pub mod settings;

mod console;

mod hosts;
mod line;

mod world;

pub mod debugging;
mod session;

pub use clock::ClockKind;
pub use console::{Console, Direction, LogLine, Terminal, Traffic, TrafficLog, Typed, take_answer};
pub use hosts::{alephino, grads};
#[cfg(unix)]
pub use interrupt::HangUpWatch;
pub use interrupt::{Halt, Interrupt};
pub use kruffy_machine::{Notice, NoticeKind, Question, Request, ScriptFile, chat};
pub use line::{LineInUse, LineStatus};
pub use options::{Caller, Confinement, Launch, Loader, Options};
pub use secrets::Secrets;
pub use session::{Failure, Outcome, Session};
pub use world::{Snapshot, World};

#[deprecated = "renamed to `Snapshot`"]
pub type Moment = Snapshot;
