//! Lines over TCP: `socket://`, `telnet://` and `rfc2217://`.

mod com_port;
mod socket;
mod telnet;
mod transit;

use std::io;
use std::net::Shutdown;
use std::time::{Duration, Instant};

use socket::Socket;
pub use telnet::Telnet;
use transit::Transit;

use crate::{Control, Delivery, Line, Outlook, Settings, Signals};

/// The longest that a line stays open for bytes whose speed is only a guess.
const MAX_GUESSED_WAIT: Duration = Duration::from_secs(30);
/// How long a server may take to close its side after we have closed ours.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(3);
/// The same for a far end that has echoed everything, and may yet reply to it.
const REPLY_TIME: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Protocol {
    Plain,
    Telnet,
    Rfc2217,
}

/// A connection that is closed only when what was sent has arrived.
///
/// A serial server takes bytes much faster than its port sends them, and may discard the rest when
/// its client closes. No protocol tells when the port is done. So the line stays open until the
/// bytes have been echoed or have had their time, and then waits for the server to close too.
pub(crate) struct Connection {
    protocol: Protocol,
    /// What speaks the protocol, and a second handle on the socket below it.
    line: Box<dyn Line>,
    socket: Socket,
    transit: Transit,
    /// The first bytes received, which give a telnet server away.
    opening: Vec<u8>,
    remarks: Vec<String>,
    /// Whether the script has received anything since it last sent.
    is_answered: bool,
    /// How the far end has ended the connection.
    ending: Option<Ending>,
    /// When we closed our side.
    shut_at: Option<Instant>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Closed,
    /// TCP's answer to bytes that no program has read.
    Reset,
}

impl Connection {
    pub(crate) fn open(
        protocol: Protocol,
        address: &str,
        settings: Settings,
        signals: Signals,
    ) -> Result<Self, String> {
        let address = address.trim_end_matches('/');
        let connected = Socket::connect(address).and_then(|it| Ok((it.try_clone()?, it)));
        let (socket, plain) = connected.map_err(|error| {
            format!(
                "cannot connect to {address}: {error}; check the HOST:PORT and that its server runs"
            )
        })?;
        let plain = Box::new(plain);
        let line: Box<dyn Line> = match protocol {
            Protocol::Plain => plain,
            Protocol::Telnet => Box::new(Telnet::open(plain, address)?),
            Protocol::Rfc2217 => Box::new(Telnet::open_port(plain, address, settings, signals)?),
        };
        let mut remarks = Vec::new();
        if protocol != Protocol::Rfc2217 && settings != Settings::default() {
            remarks.push(format!(
                "this line has no speed, framing or flow control, as rfc2217:// has; \
                 {settings} only tells how long the last bytes need"
            ));
        }
        let baud = line.confirmed_baud().unwrap_or(settings.baud);
        Ok(Self {
            protocol,
            line,
            socket,
            transit: Transit::new(Settings { baud, ..settings }),
            opening: Vec::new(),
            remarks,
            is_answered: false,
            ending: None,
            shut_at: None,
        })
    }

    fn read(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()> {
        let start = into.len();
        // Telnet would try to reply, which a closed side cannot.
        let line = if self.shut_at.is_some() { &mut self.socket } else { &mut *self.line };
        let result = line.receive(into, now, patience);
        self.transit.note_received(&into[start..], Instant::now());
        self.look_for_telnet(&into[start..]);
        if let Err(error) = &result {
            let is_closed = error.kind() == io::ErrorKind::UnexpectedEof;
            self.ending.get_or_insert(if is_closed { Ending::Closed } else { Ending::Reset });
        }
        result
    }

    fn look_for_telnet(&mut self, received: &[u8]) {
        const LENGTH: usize = 3;
        if self.protocol != Protocol::Plain || self.opening.len() == LENGTH {
            return;
        }
        self.opening.extend(received.iter().take(LENGTH - self.opening.len()));
        if telnet::is_negotiation(&self.opening) {
            let remark = "the server speaks telnet, which a plain TCP line takes for data; \
                          use telnet:// or rfc2217:// in place of socket://";
            self.remarks.push(remark.into());
        }
    }

    /// How much longer the line has to stay as it is, for the sake of what was sent.
    fn wait_left(&self) -> Duration {
        let now = Instant::now();
        let is_guess = self.line.confirmed_baud().is_none();
        if is_guess && self.transit.since_progress(now) >= MAX_GUESSED_WAIT {
            return Duration::ZERO;
        }
        self.transit.time_left(now)
    }

    /// `None` while a reset may still be on its way.
    fn judge_ending(&mut self, ending: Ending, patience: Duration) -> Option<Delivery> {
        if self.transit.is_echoed() {
            return Some(Delivery::Arrived);
        }
        if ending == Ending::Reset || !matches!(self.socket.stream.take_error(), Ok(None)) {
            let text = "the far end broke the connection off";
            // Some servers end every connection with a reset.
            return Some(if self.is_answered {
                Delivery::Unknown(text.into())
            } else {
                Delivery::Lost(format!("{text} before it had read them"))
            });
        }
        // Bytes that cross the far end's close are refused a round trip later.
        if self.transit.since_progress(Instant::now()) < self.socket.round_trip * 2 {
            std::thread::sleep(patience.min(self.socket.round_trip));
            return None;
        }
        Some(self.judge_time())
    }

    /// For a server that has read everything, and may not have passed it all on.
    fn judge_time(&self) -> Delivery {
        let left = self.shut_at.map_or(Duration::ZERO, |time| self.transit.time_left(time));
        if left.is_zero() {
            return Delivery::Arrived;
        }
        Delivery::Unknown(format!(
            "it was closed after {} seconds, and a serial port at {} baud would need {} more",
            MAX_GUESSED_WAIT.as_secs(),
            self.transit.settings.baud,
            left.as_secs() + 1
        ))
    }
}

impl Line for Connection {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        self.is_answered &= bytes.is_empty();
        self.transit.note_sent(bytes, Instant::now());
        self.line.send(bytes, now).inspect_err(|_| self.ending = Some(Ending::Reset))
    }

    fn pause(&mut self, now: Duration) {
        self.line.pause(now);
    }

    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()> {
        let start = into.len();
        let result = self.read(into, now, patience);
        self.is_answered |= into.len() > start;
        result
    }

    fn outlook(&self) -> Outlook {
        Outlook::Unknown
    }

    fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        let result = self.line.control(control, now);
        // Only a speed that the port has taken changes how long bytes need.
        if let (Control::Settings(settings), Some(baud)) = (control, self.line.confirmed_baud()) {
            self.transit.settings = Settings { baud, ..settings };
        }
        result
    }

    fn drain(&mut self) -> io::Result<Duration> {
        // Plain TCP has no control that could overtake a byte.
        Ok(if self.protocol == Protocol::Plain { Duration::ZERO } else { self.wait_left() })
    }

    fn time_to_close(&self) -> Duration {
        match (self.ending, self.line.confirmed_baud()) {
            (Some(_), _) => Duration::ZERO,
            (None, Some(_)) => self.wait_left(),
            (None, None) => self.wait_left().min(MAX_GUESSED_WAIT),
        }
    }

    fn close(&mut self, now: Duration, patience: Duration) -> Option<Delivery> {
        if self.transit.is_unused() {
            return Some(Delivery::Arrived);
        }
        if let Some(ending) = self.ending {
            return self.judge_ending(ending, patience);
        }
        self.line.pause(now);
        let wait = self.wait_left();
        if wait.is_zero() && self.shut_at.is_none() {
            // If this fails, the next read tells why.
            let _ = self.socket.stream.shutdown(Shutdown::Write);
            self.shut_at = Some(Instant::now());
        }
        // To close with bytes unread is to send a reset, which discards ours that are under way.
        let patience = if wait.is_zero() { patience } else { patience.min(wait) };
        if self.read(&mut Vec::new(), now, patience).is_err() {
            return None;
        }
        let waited = self.shut_at?.elapsed().min(self.transit.since_progress(Instant::now()));
        if self.transit.is_echoed() {
            return (waited >= REPLY_TIME).then_some(Delivery::Arrived);
        }
        (waited >= CLOSE_TIMEOUT).then(|| {
            let seconds = CLOSE_TIMEOUT.as_secs();
            Delivery::Unknown(format!(
                "the far end has not echoed them, nor closed its side within {seconds} seconds"
            ))
        })
    }

    fn take_remarks(&mut self) -> Vec<String> {
        self.remarks.drain(..).chain(self.line.take_remarks()).collect()
    }

    fn carrier(&mut self) -> Option<bool> {
        self.line.carrier()
    }
}
