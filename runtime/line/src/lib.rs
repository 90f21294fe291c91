//! Serial and network lines, the built-in modem and scripted far ends.
//!
//! A simulated line never reads a clock. It is told the time, so the same line serves the real
//! and the virtual clock. A real line measures its own timeouts, which pass under either.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod device;
mod fault;
mod faulty;
mod impaired;
mod loopback;
mod modem;
mod network;
mod peer;
#[cfg(unix)]
mod pty;
mod scripted;
#[cfg(unix)]
mod standard_streams;

use std::io;
use std::time::Duration;

pub use device::devices;
pub use fault::{Effect, Fault};
pub use kruffy_line_settings::{FlowControl, Parity, Settings};
pub use modem::{CommandReply, ModemSetup, Network, PdpContext, SignalStrength, Sim, Unsolicited};
pub use network::Telnet;
use network::{Connection, Protocol};
pub use peer::{Bytes, Call, CallResult, Noise, Peer, Seconds, Step};
#[expect(deprecated, reason = "released under these names")]
pub use peer::{read_toml, read_toml_with_lines};
#[cfg(unix)]
pub use pty::{serve_on_pty, serve_on_pty_with_remarks};

/// The default port.
pub const MODEM: &str = "modem://";
/// For a command that prints nothing else. It is no URL, as users are not meant to name it.
pub const STANDARD_STREAMS: &str = "standard input and output";
const LOOP: &str = "loop://";
const WRITE_PATIENCE: Duration = Duration::from_secs(10);

pub trait Line: Send {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()>;

    /// Nothing more is to be sent for now, so the line holds nothing back for the next byte.
    fn pause(&mut self, _now: Duration) {}

    /// Whether the script is waiting for bytes. A line that it shares reads only then.
    fn set_awaited(&mut self, _is_awaited: bool) {}

    /// Appends what has arrived by `now`. A real line blocks for up to `patience` if nothing has.
    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()>;

    fn outlook(&self) -> Outlook;

    /// An error says what the line cannot honour. The line stays usable.
    fn control(&mut self, _control: Control, _now: Duration) -> Result<(), String> {
        Ok(())
    }

    /// For a [`Fault`]: a simulated far end drops any call without a word.
    fn lose_call(&mut self) {}

    /// For a [`Fault`]: a scripted far end answers its AT commands in any order from now on.
    fn allow_retries(&mut self) {}

    /// The speed that the port behind a server has confirmed.
    fn confirmed_baud(&self) -> Option<u32> {
        None
    }

    /// How long to wait before asking again, or zero once all that was sent has left the port.
    /// Until then, a [`Control`] would overtake it.
    fn drain(&mut self) -> io::Result<Duration> {
        Ok(Duration::ZERO)
    }

    /// About how long what was sent still needs to arrive.
    fn time_to_close(&self) -> Duration {
        Duration::ZERO
    }

    /// Works towards closing the line for up to `patience`. `None` asks to be called again.
    fn close(&mut self, _now: Duration, _patience: Duration) -> Option<Delivery> {
        Some(Delivery::Arrived)
    }

    /// What the line has noticed since it was last asked, and the user should know.
    fn take_remarks(&mut self) -> Vec<String> {
        Vec::new()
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

/// What became of the last bytes on a line that has been closed. The texts give the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Delivery {
    Arrived,
    Unknown(String),
    Lost(String),
}

/// What DTR and RTS are when a serial port has been opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signals {
    #[default]
    Raised,
    /// For boards that they reset.
    Low,
}

/// Opens a port by name. An error says what to do about it.
pub fn open(port: &str, settings: Settings, peer: &Peer) -> Result<Box<dyn Line>, String> {
    open_with(port, settings, Signals::Raised, peer)
}

/// Like [`open`]. What the port cannot take of `settings` is among the line's remarks.
pub fn open_with(
    port: &str,
    settings: Settings,
    signals: Signals,
    peer: &Peer,
) -> Result<Box<dyn Line>, String> {
    let connect = |protocol, address| -> Result<Box<dyn Line>, String> {
        Ok(Box::new(Connection::open(protocol, address, settings, signals)?))
    };
    let simulated: Box<dyn Line> = match (port, port.split_once("://"), &peer.far_end) {
        (LOOP, ..) | (MODEM, _, Some(_)) if peer.modem != ModemSetup::default() => {
            let other = if port == LOOP { LOOP } else { "`far_end`" };
            return Err(format!("`modem` sets up the built-in modem, whose place {other} takes"));
        }
        (MODEM | LOOP, _, Some(steps)) => Box::new(scripted::Scripted::new(steps, Duration::ZERO)),
        (MODEM, ..) => {
            Box::new(modem::Modem::new(peer.phone_book.clone(), &peer.modem, settings.baud))
        }
        (LOOP, ..) => Box::new(loopback::Loopback::default()),
        _ if *peer != Peer::default() => {
            return Err(format!("a peer file needs a simulated line, and {port} is real"));
        }
        #[cfg(unix)]
        (STANDARD_STREAMS, ..) => {
            let streams = standard_streams::StandardStreams::open();
            return Ok(Box::new(streams.map_err(|error| format!("cannot use {port}: {error}"))?));
        }
        (_, Some((_, address)), _) if address.contains('@') => {
            return Err(format!(
                "{port} has a login, which a port cannot take; let the script log in"
            ));
        }
        (_, Some(("socket", address)), _) => return connect(Protocol::Plain, address),
        (_, Some(("telnet", address)), _) => return connect(Protocol::Telnet, address),
        (_, Some(("rfc2217", address)), _) => return connect(Protocol::Rfc2217, address),
        (_, Some(_), _) => {
            return Err(format!(
                "unknown port {port}; give a device, modem://, loop://, socket://, telnet:// or rfc2217://"
            ));
        }
        (_, None, _) => return Ok(Box::new(device::Device::open(port, settings, signals)?)),
    };
    let faulty = peer.faults.iter().try_fold(simulated, faulty::Faulty::wrap)?;
    Ok(impaired::Impaired::wrap(faulty, peer, settings))
}

/// Whether nothing outside this process is reached.
pub fn is_simulated(port: &str, peer: &Peer) -> bool {
    matches!(port, MODEM | LOOP) && peer.phone_book.iter().all(|call| call.tcp.is_none())
}

fn stalled() -> io::Error {
    let seconds = WRITE_PATIENCE.as_secs();
    io::Error::other(format!("it has taken no byte for {seconds} seconds; check the flow control"))
}

/// For the error of a write.
fn explain_stall(error: io::Error) -> io::Error {
    let is_stall = matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock);
    if is_stall { stalled() } else { error }
}

/// One read, for which running out of time is no error.
fn read_some(from: &mut impl io::Read, into: &mut Vec<u8>) -> io::Result<()> {
    use io::ErrorKind::{Interrupted, TimedOut, UnexpectedEof, WouldBlock};
    let mut buffer = [0; 4096];
    match from.read(&mut buffer) {
        Ok(0) => return Err(io::Error::new(UnexpectedEof, "the far end closed it")),
        Ok(count) => into.extend_from_slice(&buffer[..count]),
        Err(error) if matches!(error.kind(), TimedOut | WouldBlock | Interrupted) => {}
        Err(error) => return Err(error),
    }
    Ok(())
}
