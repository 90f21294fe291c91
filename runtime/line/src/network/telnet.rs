//! Telnet (RFC 854), and the negotiation of its option for serial ports (RFC 2217).

use std::io;
use std::time::{Duration, Instant};

use kruffy_syntax::visible;

use super::com_port::{ComPort, Command};
use crate::{Control, Line, Outlook, Settings, Signals, WRITE_PATIENCE};

const SE: u8 = 240;
const BREAK: u8 = 243;
const SB: u8 = 250;
const WILL: u8 = 251;
const WONT: u8 = 252;
const DO: u8 = 253;
const DONT: u8 = 254;
const IAC: u8 = 255;

const BINARY: u8 = 0;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const COM_PORT: u8 = 44;

const PORT_OFFERS: [u8; 9] = [IAC, WILL, COM_PORT, IAC, WILL, BINARY, IAC, DO, BINARY];

/// How long a telnet server may take to say anything.
const GREETING_TIMEOUT: Duration = Duration::from_secs(1);
/// The options are settled when the server has named none for this long.
const SETTLING_TIME: Duration = Duration::from_millis(150);
/// How long a server may take to consent to an option or to confirm a setting.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(3);
/// The same for DTR and a break, where the wait prolongs the pulse.
const PULSE_TIMEOUT: Duration = Duration::from_secs(1);

pub struct Telnet {
    line: Box<dyn Line>,
    state: State,
    ours: Options,
    theirs: Options,
    subnegotiation: Vec<u8>,
    /// How many times the far end has named an option.
    negotiations: usize,
    /// The first bytes from the far end, as they were on the wire.
    opening: Vec<u8>,
    /// Data that came while we waited for an answer.
    early: Vec<u8>,
    /// A CR was sent, and the next byte decides whether it needs a NUL.
    is_after_return: bool,
    /// `None` for plain telnet.
    port: Option<ComPort>,
    /// What sets the port up, once the server consents.
    port_setup: Vec<Command>,
    remarks: Vec<String>,
}

/// The options of one side.
#[derive(Default)]
struct Options {
    on: Vec<u8>,
    /// We have asked for these, and wait for the answer.
    asked: Vec<u8>,
}

#[derive(Clone, Copy)]
enum State {
    Data,
    AfterReturn,
    Command,
    Option(u8),
    Sub,
    SubCommand,
}

pub(super) fn is_negotiation(bytes: &[u8]) -> bool {
    matches!(bytes, [IAC, WILL..=DONT, _])
}

impl Telnet {
    /// With `port`, it also sets up the serial port behind the server, once that consents.
    pub fn new(line: Box<dyn Line>, port: Option<Settings>) -> Result<Self, String> {
        let mut telnet = Self {
            line,
            state: State::Data,
            ours: Options::default(),
            theirs: Options::default(),
            subnegotiation: Vec::new(),
            negotiations: 0,
            opening: Vec::new(),
            early: Vec::new(),
            is_after_return: false,
            port: port.map(|_| ComPort::default()),
            port_setup: port.map(Command::settings).unwrap_or_default(),
            remarks: Vec::new(),
        };
        if port.is_some() {
            telnet.ours.asked = vec![COM_PORT, BINARY];
            telnet.theirs.asked = vec![BINARY];
            telnet.line.send(&PORT_OFFERS, Duration::ZERO).map_err(|error| error.to_string())?;
        }
        Ok(telnet)
    }

    /// Answers the server's options. It offers none, which a plain server would pass on as data.
    pub(super) fn open(line: Box<dyn Line>, address: &str) -> Result<Self, String> {
        let mut telnet = Self::new(line, None)?;
        // A server that closes at once is found so by the script, after what it had to say.
        let settled = telnet.settle();
        if settled.is_ok() && telnet.negotiations == 0 {
            telnet.remarks.push(format!(
                "{address} has named no telnet option; if it is plain TCP, use socket://{address}"
            ));
        }
        Ok(telnet)
    }

    fn settle(&mut self) -> io::Result<()> {
        self.wait_until(GREETING_TIMEOUT, |it| !it.opening.is_empty())?;
        let started = Instant::now();
        while !self.opening.is_empty() && started.elapsed() < ANSWER_TIMEOUT {
            let so_far = self.negotiations;
            if !self.wait_until(SETTLING_TIME, |it| it.negotiations > so_far)? {
                break;
            }
        }
        Ok(())
    }

    /// Returns when the server has consented to RFC 2217, and has answered the settings.
    pub(super) fn open_port(
        line: Box<dyn Line>,
        address: &str,
        settings: Settings,
        signals: Signals,
    ) -> Result<Self, String> {
        let failed = |reason: String| format!("cannot open rfc2217://{address}: {reason}");
        let mut telnet = Self::new(line, Some(settings)).map_err(failed)?;
        // A port without these signals is of use all the same, so their answers are not awaited.
        telnet.port_setup.splice(..0, Command::signals(signals, settings.flow));
        telnet
            .wait_until(ANSWER_TIMEOUT, |it| !it.ours.asked.contains(&COM_PORT))
            .map_err(|error| failed(telnet.last_words(&error)))?;
        if !telnet.ours.on.contains(&COM_PORT) {
            let is_plain =
                telnet.negotiations == 0 || telnet.opening.starts_with(&PORT_OFFERS[..3]);
            return Err(failed(if is_plain {
                format!(
                    "the server does not answer in telnet; for plain TCP use socket://{address}"
                )
            } else {
                format!("the server speaks telnet but not RFC 2217; use telnet://{address}")
            }));
        }
        let commands = Command::settings(settings);
        telnet
            .wait_until(ANSWER_TIMEOUT, |it| {
                it.has_answered(&commands) && it.ours.asked.is_empty() && it.theirs.asked.is_empty()
            })
            .map_err(|error| failed(telnet.last_words(&error)))?;
        let verdict = telnet.judge(&commands);
        telnet.remarks.extend(verdict.err());
        Ok(telnet)
    }

    /// A server says why it closes, such as that its port is in use.
    fn last_words(&self, error: &io::Error) -> String {
        match visible::bytes(self.early.trim_ascii()) {
            words if words.is_empty() => error.to_string(),
            words => format!("the server said \"{}\" and closed", visible::shortened(&words, 200)),
        }
    }

    /// Serves the line until `is_done`, and returns whether that came in time.
    fn wait_until(
        &mut self,
        timeout: Duration,
        is_done: impl Fn(&Self) -> bool,
    ) -> io::Result<bool> {
        let deadline = Instant::now() + timeout;
        while !is_done(self) {
            let left = deadline.saturating_duration_since(Instant::now());
            // Waiting brings nothing from a simulated line.
            if left.is_zero() || self.line.outlook() != Outlook::Unknown {
                return Ok(false);
            }
            self.read(Duration::ZERO, left)?;
        }
        Ok(true)
    }

    fn read(&mut self, now: Duration, patience: Duration) -> io::Result<()> {
        let mut wire = Vec::new();
        self.line.receive(&mut wire, now, patience)?;
        self.opening.extend(wire.iter().take(PORT_OFFERS.len() - self.opening.len()));
        let mut reply = Vec::new();
        for byte in wire {
            self.take(byte, &mut reply);
        }
        if !reply.is_empty() {
            // If the far end has gone, what it said is still to be read.
            let _ = self.line.send(&reply, now);
        }
        Ok(())
    }

    fn take(&mut self, byte: u8, reply: &mut Vec<u8>) {
        self.state = match (self.state, byte) {
            (State::Data | State::AfterReturn, IAC) => State::Command,
            (State::AfterReturn, 0) => State::Data,
            (State::Data | State::AfterReturn, _) | (State::Command, IAC) => {
                self.early.push(byte);
                if byte == b'\r' && !self.theirs.on.contains(&BINARY) {
                    State::AfterReturn
                } else {
                    State::Data
                }
            }
            (State::Command, WILL..=DONT) => State::Option(byte),
            (State::Command, SB) => State::Sub,
            (State::Command, _) => State::Data,
            (State::Option(verb), _) => {
                if let Some(answer) = self.negotiate(verb, byte) {
                    reply.extend([IAC, answer, byte]);
                }
                if self.ours.on.contains(&COM_PORT) {
                    reply.extend(port_commands(&std::mem::take(&mut self.port_setup)));
                }
                State::Data
            }
            (State::Sub, IAC) => State::SubCommand,
            (State::Sub, _) | (State::SubCommand, IAC) => {
                self.subnegotiation.extend((self.subnegotiation.len() < 16).then_some(byte));
                State::Sub
            }
            (State::SubCommand, _) => {
                let message = std::mem::take(&mut self.subnegotiation);
                if let ([COM_PORT, message @ ..], Some(port)) = (&message[..], &mut self.port) {
                    port.hear(message);
                }
                State::Data
            }
        };
    }

    /// Only a request for a change is answered, or both ends would answer each other for ever.
    fn negotiate(&mut self, verb: u8, option: u8) -> Option<u8> {
        self.negotiations += 1;
        let (side, yes, no, own) = match verb {
            WILL | WONT => (&mut self.theirs, DO, DONT, option == ECHO),
            _ => (&mut self.ours, WILL, WONT, option == COM_PORT && self.port.is_some()),
        };
        let is_answer = side.asked.contains(&option);
        side.asked.retain(|&it| it != option);
        let reply = match (matches!(verb, WILL | DO), side.on.contains(&option)) {
            (true, false) if own || matches!(option, BINARY | SUPPRESS_GO_AHEAD) => {
                side.on.push(option);
                Some(yes)
            }
            (true, true) | (false, false) => None,
            _ => {
                side.on.retain(|&it| it != option);
                Some(no)
            }
        };
        reply.filter(|_| !is_answer)
    }

    fn has_answered(&self, commands: &[Command]) -> bool {
        self.port.as_ref().is_none_or(|port| port.has_answered(commands))
    }

    fn judge(&mut self, commands: &[Command]) -> Result<(), String> {
        self.port.as_mut().map_or(Ok(()), |port| port.judge(commands))
    }
}

fn escaped(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == IAC)))
}

fn port_commands(commands: &[Command]) -> Vec<u8> {
    let framed = commands.iter().flat_map(|command| {
        [IAC, SB, COM_PORT].into_iter().chain(escaped(&command.0)).chain([IAC, SE])
    });
    framed.collect()
}

impl Line for Telnet {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        let may_send = |it: &Self| it.port.as_ref().is_none_or(|port| !port.is_suspended);
        if self.line.outlook() == Outlook::Unknown && !self.wait_until(WRITE_PATIENCE, may_send)? {
            return Err(crate::stalled());
        }
        let mut wire = Vec::new();
        for byte in escaped(bytes) {
            if self.is_after_return && byte != b'\n' {
                wire.push(0);
            }
            wire.push(byte);
            self.is_after_return = byte == b'\r' && !self.ours.on.contains(&BINARY);
        }
        self.line.send(&wire, now)
    }

    fn pause(&mut self, now: Duration) {
        if std::mem::take(&mut self.is_after_return) {
            // A far end that has gone is found so by the next read.
            let _ = self.line.send(&[0], now);
        }
    }

    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()> {
        if self.early.is_empty() {
            self.read(now, patience)?;
        }
        into.append(&mut self.early);
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        self.line.outlook()
    }

    fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        self.pause(now);
        let Some(port) = self.port.as_mut().filter(|_| self.ours.on.contains(&COM_PORT)) else {
            return match control {
                Control::Break(true) => {
                    self.line.send(&[IAC, BREAK], now).map_err(|error| error.to_string())
                }
                Control::Break(false) => Ok(()),
                _ => Err("this telnet line has no speed or DTR; an RFC 2217 server has".into()),
            };
        };
        let (commands, timeout) = match control {
            Control::Break(is_on) => (vec![Command::line_break(is_on)], PULSE_TIMEOUT),
            Control::Dtr(is_on) => (vec![Command::dtr(is_on)], PULSE_TIMEOUT),
            Control::Settings(settings) => (Command::settings(settings), ANSWER_TIMEOUT),
        };
        port.forget_answers();
        self.line.send(&port_commands(&commands), now).map_err(|error| error.to_string())?;
        self.wait_until(timeout, |it| it.has_answered(&commands))
            .map_err(|error| error.to_string())?;
        self.judge(&commands)
    }

    fn confirmed_baud(&self) -> Option<u32> {
        self.port.as_ref()?.baud
    }

    fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }

    fn carrier(&mut self) -> Option<bool> {
        self.port.as_ref()?.carrier
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scripted::Scripted;
    use crate::{Bytes, Step};

    /// The far end says `wire` a byte at a time, and then waits for `wanted`.
    fn talk(port: Option<Settings>, wire: &[u8], send: &[u8], wanted: &[u8]) -> (Vec<u8>, Telnet) {
        let pieces = wire.iter().flat_map(|&byte| {
            [Step::Send(Bytes::Raw(vec![byte])), Step::Wait(crate::Seconds(1.0))]
        });
        let steps: Vec<_> = pieces.chain([Step::Expect(Bytes::Raw(wanted.to_vec()))]).collect();
        let mut telnet =
            Telnet::new(Box::new(Scripted::new(&steps, Duration::ZERO)), port).unwrap();
        let mut data = Vec::new();
        (0..wire.len()).for_each(|second| {
            telnet.receive(&mut data, Duration::from_secs(second as u64), Duration::ZERO).unwrap()
        });
        telnet.send(send, Duration::ZERO).unwrap();
        assert_eq!(telnet.line.unmet(), None);
        (data, telnet)
    }

    #[test]
    fn options_are_answered_once_and_data_is_escaped() {
        let wire = [
            IAC, WILL, ECHO, IAC, WILL, ECHO, IAC, DO, 24, b'a', IAC, IAC, b'\r', 0, IAC, SB, 24,
            1, IAC, SE, b'b',
        ];
        let wanted = [IAC, DO, ECHO, IAC, WONT, 24, IAC, IAC, b'\r', 0, b'\r', b'\n'];
        assert_eq!(talk(None, &wire, b"\xff\r\r\n", &wanted).0, b"a\xff\rb");
    }

    #[test]
    fn a_port_server_that_consents_is_told_the_speed_and_tells_the_carrier() {
        let wire = [IAC, DO, COM_PORT, IAC, SB, COM_PORT, 107, 0x80, IAC, SE];
        let wanted = [IAC, SB, COM_PORT, 1, 0, 0, 0x25, 0x80, IAC, SE];
        let (_, mut telnet) = talk(Some(Settings::default()), &wire, b"", &wanted);
        assert_eq!(telnet.carrier(), Some(true));
    }
}
