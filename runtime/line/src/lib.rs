//! Serial and network lines, the built-in modem and scripted far ends.
//!
//! A line never reads a clock. It is told the time, so the same simulated line serves the real
//! and the virtual clock.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod device;
mod impaired;
mod loopback;
mod modem;
mod network;
mod peer;
#[cfg(unix)]
mod pty;
mod scripted;
mod settings;

use std::io;
use std::time::Duration;

pub use device::devices;
pub use network::Telnet;
pub use peer::{
    Bytes, Call, CallResult, Noise, Peer, Seconds, Step, read_toml, read_toml_with_lines,
};
#[cfg(unix)]
pub use pty::serve_on_pty;
pub use settings::{FlowControl, Parity, Settings};

/// The default port.
pub const MODEM: &str = "modem://";
const LOOP: &str = "loop://";
const WRITE_PATIENCE: Duration = Duration::from_secs(10);

pub trait Line: Send {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()>;

    /// Appends what has arrived by `now`. A real line blocks for up to `patience` if nothing has.
    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()>;

    fn outlook(&self) -> Outlook;

    /// An error says what the line cannot honour. The line stays usable.
    fn control(&mut self, _control: Control, _now: Duration) -> Result<(), String> {
        Ok(())
    }

    /// `None` if the line cannot tell.
    fn carrier(&mut self) -> Option<bool>;

    /// What a scripted far end is still waiting for, once the run is over.
    fn unmet(&mut self) -> Option<Vec<u8>> {
        None
    }
}

/// When a line may next have something to give, if nothing more is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    Never,
    At(Duration),
    /// The line is real: only waiting will tell.
    Unknown,
}

impl Outlook {
    /// The sooner of this and `time`.
    fn or(self, time: Option<Duration>) -> Self {
        match (self, time) {
            (Self::At(own), Some(time)) => Self::At(own.min(time)),
            (Self::Never, Some(time)) => Self::At(time),
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Settings(Settings),
    Dtr(bool),
    Break(bool),
}

/// Opens a port by name. An error says what to do about it.
pub fn open(port: &str, settings: Settings, peer: &Peer) -> Result<Box<dyn Line>, String> {
    let socket = |address| network::Socket::connect(address).map(Box::new);
    let simulated: Box<dyn Line> = match (port, port.split_once("://"), &peer.far_end) {
        (MODEM | LOOP, _, Some(steps)) => Box::new(scripted::Scripted::new(steps, Duration::ZERO)),
        (MODEM, ..) => Box::new(modem::Modem::new(peer.phone_book.clone(), settings.baud)),
        (LOOP, ..) => Box::new(loopback::Loopback::default()),
        _ if *peer != Peer::default() => {
            return Err(format!("a peer file needs a simulated line, and {port} is real"));
        }
        (_, Some(("socket", address)), _) => return Ok(socket(address)?),
        (_, Some(("telnet", address)), _) => {
            return Ok(Box::new(network::Telnet::new(socket(address)?, None)?));
        }
        (_, Some(("rfc2217", address)), _) => {
            return Ok(Box::new(network::Telnet::new(socket(address)?, Some(settings))?));
        }
        (_, Some(_), _) => {
            return Err(format!(
                "unknown port {port}; give a device, modem://, loop://, socket://, telnet:// or rfc2217://"
            ));
        }
        (_, None, _) => return Ok(Box::new(device::Device::open(port, settings)?)),
    };
    Ok(impaired::Impaired::wrap(simulated, peer, settings))
}

/// Whether nothing outside this process is reached.
pub fn is_simulated(port: &str, peer: &Peer) -> bool {
    matches!(port, MODEM | LOOP) && peer.phone_book.iter().all(|call| call.tcp.is_none())
}

/// One read, for which running out of time is no error.
fn read_some(from: &mut impl io::Read, into: &mut Vec<u8>) -> io::Result<()> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    let mut buffer = [0; 4096];
    match from.read(&mut buffer) {
        Ok(0) => return Err(io::Error::other("the far end closed it")),
        Ok(count) => into.extend_from_slice(&buffer[..count]),
        Err(error) if matches!(error.kind(), TimedOut | WouldBlock | Interrupted) => {}
        Err(error) => return Err(error),
    }
    Ok(())
}
