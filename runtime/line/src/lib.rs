//! Serial and network lines, the built-in modem and scripted far ends.
//!
//! A line never reads a clock. It is told the time, so the same simulated line serves the real
//! and the virtual clock.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod device;
mod loopback;
mod settings;

use std::io;
use std::time::Duration;

pub use settings::{FlowControl, Parity, Settings};

pub trait Line: Send {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()>;

    /// Appends what has arrived by `now`. A real line blocks for up to `patience` if nothing has.
    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()>;

    fn outlook(&self) -> Outlook;

    /// An error says what the line cannot honour. The line stays usable.
    fn control(&mut self, control: Control, now: Duration) -> Result<(), String>;

    /// `None` if the line cannot tell.
    fn carrier(&mut self) -> Option<bool>;
}

/// When a line may next have something to give, if nothing more is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    Never,
    At(Duration),
    /// The line is real: only waiting will tell.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Settings(Settings),
    Dtr(bool),
    Break(bool),
}

/// Opens a port by name. An error says what to do about it.
pub fn open(port: &str, settings: Settings) -> Result<Box<dyn Line>, String> {
    match port {
        "loop://" => Ok(Box::new(loopback::Loopback::default())),
        _ => Ok(Box::new(device::Device::open(port, settings)?)),
    }
}
