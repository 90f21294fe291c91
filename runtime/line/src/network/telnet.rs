//! Telnet (RFC 854), and its option for serial ports (RFC 2217).

use std::io;
use std::time::Duration;

use crate::{Control, FlowControl, Line, Outlook, Parity, Settings};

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
const SET_CONTROL: u8 = 5;
const MODEM_STATE: u8 = 107;

pub struct Telnet {
    line: Box<dyn Line>,
    controls_port: bool,
    state: State,
    /// The options that are on: ours and the far end's.
    ours: Vec<u8>,
    theirs: Vec<u8>,
    subnegotiation: Vec<u8>,
    carrier: Option<bool>,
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

impl Telnet {
    /// With `port`, it also sets up the serial port behind the server.
    pub fn new(line: Box<dyn Line>, port: Option<Settings>) -> Result<Self, String> {
        let (ours, theirs, subnegotiation) = (Vec::new(), Vec::new(), Vec::new());
        let mut telnet = Self {
            line,
            controls_port: port.is_some(),
            state: State::Data,
            ours,
            theirs,
            subnegotiation,
            carrier: None,
        };
        if let Some(settings) = port {
            (telnet.ours, telnet.theirs) = (vec![COM_PORT, BINARY], vec![BINARY]);
            let offers = [IAC, WILL, COM_PORT, IAC, WILL, BINARY, IAC, DO, BINARY];
            telnet.line.send(&offers, Duration::ZERO).map_err(|error| error.to_string())?;
            telnet.control(Control::Settings(settings), Duration::ZERO)?;
        }
        Ok(telnet)
    }

    fn take(&mut self, byte: u8, data: &mut Vec<u8>, reply: &mut Vec<u8>) {
        self.state = match (self.state, byte) {
            (State::Data | State::AfterReturn, IAC) => State::Command,
            (State::AfterReturn, 0) => State::Data,
            (State::Data | State::AfterReturn, _) | (State::Command, IAC) => {
                data.push(byte);
                if byte == b'\r' && !self.theirs.contains(&BINARY) {
                    State::AfterReturn
                } else {
                    State::Data
                }
            }
            (State::Command, WILL..=DONT) => State::Option(byte),
            (State::Command, SB) => State::Sub,
            (State::Command, _) => State::Data,
            (State::Option(verb), _) => {
                reply.extend(
                    self.negotiate(verb, byte).into_iter().flat_map(|verb| [IAC, verb, byte]),
                );
                State::Data
            }
            (State::Sub, IAC) => State::SubCommand,
            (State::Sub, _) | (State::SubCommand, IAC) => {
                self.subnegotiation.extend((self.subnegotiation.len() < 16).then_some(byte));
                State::Sub
            }
            (State::SubCommand, _) => {
                if let [COM_PORT, MODEM_STATE, bits] = std::mem::take(&mut self.subnegotiation)[..]
                {
                    self.carrier = Some(bits & 0x80 != 0);
                }
                State::Data
            }
        };
    }

    /// Only a change is answered, or both ends would answer each other for ever.
    fn negotiate(&mut self, verb: u8, option: u8) -> Option<u8> {
        let (on, yes, no, own) = match verb {
            WILL | WONT => (&mut self.theirs, DO, DONT, option == ECHO),
            _ => (&mut self.ours, WILL, WONT, option == COM_PORT && self.controls_port),
        };
        match (matches!(verb, WILL | DO), on.contains(&option)) {
            (true, false) if own || matches!(option, BINARY | SUPPRESS_GO_AHEAD) => {
                on.push(option);
                Some(yes)
            }
            (true, true) | (false, false) => None,
            _ => {
                on.retain(|&it| it != option);
                Some(no)
            }
        }
    }
}

fn escaped(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == IAC)))
}

fn port_command(command: u8, value: &[u8]) -> Vec<u8> {
    [IAC, SB, COM_PORT, command].into_iter().chain(escaped(value)).chain([IAC, SE]).collect()
}

impl Line for Telnet {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        let (mut wire, mut bytes) = (Vec::new(), escaped(bytes).peekable());
        while let Some(byte) = bytes.next() {
            wire.push(byte);
            wire.extend(
                (byte == b'\r' && bytes.peek() != Some(&b'\n') && !self.ours.contains(&BINARY))
                    .then_some(0),
            );
        }
        self.line.send(&wire, now)
    }

    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()> {
        let (mut wire, mut reply) = (Vec::new(), Vec::new());
        self.line.receive(&mut wire, now, patience)?;
        wire.into_iter().for_each(|byte| self.take(byte, into, &mut reply));
        if reply.is_empty() { Ok(()) } else { self.line.send(&reply, now) }
    }

    fn outlook(&self) -> Outlook {
        self.line.outlook()
    }

    fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        let wire = match (control, self.ours.contains(&COM_PORT)) {
            (Control::Break(on), false) => {
                if on {
                    vec![IAC, BREAK]
                } else {
                    Vec::new()
                }
            }
            (_, false) => {
                return Err("this telnet line has no speed or DTR; an RFC 2217 server has".into());
            }
            (Control::Break(on), _) => port_command(SET_CONTROL, &[if on { 5 } else { 6 }]),
            (Control::Dtr(on), _) => port_command(SET_CONTROL, &[if on { 8 } else { 9 }]),
            (Control::Settings(Settings { baud, parity, data_bits, stop_bits, flow }), _) => {
                let parity = [Parity::None, Parity::Odd, Parity::Even, Parity::Mark]
                    .iter()
                    .take_while(|&&it| it != parity)
                    .count();
                let flow = [FlowControl::None, FlowControl::Software]
                    .iter()
                    .take_while(|&&it| it != flow)
                    .count();
                let bytes = [
                    (2, data_bits),
                    (3, parity as u8 + 1),
                    (4, stop_bits),
                    (SET_CONTROL, flow as u8 + 1),
                ];
                [
                    port_command(1, &baud.to_be_bytes()),
                    bytes.iter().flat_map(|it| port_command(it.0, &[it.1])).collect(),
                ]
                .concat()
            }
        };
        self.line.send(&wire, now).map_err(|error| error.to_string())
    }

    fn carrier(&mut self) -> Option<bool> {
        self.carrier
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
        let (mut telnet, mut data) = (
            Telnet::new(Box::new(Scripted::new(&steps, Duration::ZERO)), port).unwrap(),
            Vec::new(),
        );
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
    fn a_port_server_is_told_the_speed_and_tells_the_carrier() {
        let wanted = [IAC, SB, COM_PORT, 1, 0, 0, 0x25, 0x80, IAC, SE];
        let (_, mut telnet) =
            talk(Some(Settings::default()), &[IAC, SB, COM_PORT, 107, 0x80, IAC, SE], b"", &wanted);
        assert_eq!(telnet.carrier(), Some(true));
    }
}
