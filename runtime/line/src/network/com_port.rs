//! The commands of RFC 2217, and what the server has answered to them.

use std::collections::HashMap;

use crate::{FlowControl, Parity, Settings, Signals};

const SET_BAUDRATE: u8 = 1;
const SET_DATASIZE: u8 = 2;
const SET_PARITY: u8 = 3;
const SET_STOPSIZE: u8 = 4;
const SET_CONTROL: u8 = 5;
const NOTIFY_MODEMSTATE: u8 = 7;
const FLOWCONTROL_SUSPEND: u8 = 8;
const FLOWCONTROL_RESUME: u8 = 9;
/// The server's code for a command is the client's plus this.
const FROM_SERVER: u8 = 100;

// The values of SET_CONTROL.
const FLOW_NONE: u8 = 1;
const FLOW_XON_XOFF: u8 = 2;
const FLOW_HARDWARE: u8 = 3;
const BREAK_ON: u8 = 5;
const BREAK_OFF: u8 = 6;
const DTR_ON: u8 = 8;
const DTR_OFF: u8 = 9;
const RTS_ON: u8 = 11;
const RTS_OFF: u8 = 12;

/// A bit of NOTIFY_MODEMSTATE.
const CARRIER_DETECT: u8 = 0x80;

/// A command's code and value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Command(pub(super) Vec<u8>);

impl Command {
    /// In the order that the RFC recommends.
    pub(super) fn settings(settings: Settings) -> Vec<Self> {
        let parity = match settings.parity {
            Parity::None => 1,
            Parity::Odd => 2,
            Parity::Even => 3,
            Parity::Mark => 4,
            Parity::Space => 5,
        };
        let flow = match settings.flow {
            FlowControl::None => FLOW_NONE,
            FlowControl::Software => FLOW_XON_XOFF,
            FlowControl::Hardware => FLOW_HARDWARE,
        };
        vec![
            Self([&[SET_BAUDRATE][..], &settings.baud.to_be_bytes()].concat()),
            Self(vec![SET_DATASIZE, settings.data_bits]),
            Self(vec![SET_PARITY, parity]),
            Self(vec![SET_STOPSIZE, settings.stop_bits]),
            Self(vec![SET_CONTROL, flow]),
        ]
    }

    /// Hardware flow control keeps RTS for itself.
    pub(super) fn signals(signals: Signals, flow: FlowControl) -> Vec<Self> {
        let rts = |value| (flow != FlowControl::Hardware).then(|| Self(vec![SET_CONTROL, value]));
        let in_order = match signals {
            Signals::Raised => [Some(Self::dtr(true)), rts(RTS_ON)],
            Signals::Low => [rts(RTS_OFF), Some(Self::dtr(false))],
        };
        in_order.into_iter().flatten().collect()
    }

    pub(super) fn dtr(is_on: bool) -> Self {
        Self(vec![SET_CONTROL, if is_on { DTR_ON } else { DTR_OFF }])
    }

    pub(super) fn line_break(is_on: bool) -> Self {
        Self(vec![SET_CONTROL, if is_on { BREAK_ON } else { BREAK_OFF }])
    }

    /// What it sets, as a message names it.
    fn subject(&self) -> Option<&'static str> {
        Some(match self.0[..] {
            [SET_BAUDRATE, ..] => "speed",
            [SET_DATASIZE, ..] => "data bits",
            [SET_PARITY, ..] => "parity",
            [SET_STOPSIZE, ..] => "stop bits",
            [SET_CONTROL, FLOW_NONE..=FLOW_HARDWARE] => "flow control",
            [SET_CONTROL, BREAK_ON | BREAK_OFF] => "break",
            [SET_CONTROL, DTR_ON | DTR_OFF] => "DTR",
            _ => return None,
        })
    }

    fn value(&self) -> String {
        let word = match self.0[..] {
            [SET_BAUDRATE, a, b, c, d, ..] => return u32::from_be_bytes([a, b, c, d]).to_string(),
            [SET_DATASIZE, bits] | [SET_STOPSIZE, bits @ (1 | 2)] => return bits.to_string(),
            [SET_STOPSIZE, 3] => "1.5",
            [SET_PARITY, 1] | [SET_CONTROL, FLOW_NONE] => "none",
            [SET_PARITY, 2] => "odd",
            [SET_PARITY, 3] => "even",
            [SET_PARITY, 4] => "mark",
            [SET_PARITY, 5] => "space",
            [SET_CONTROL, FLOW_XON_XOFF] => "software",
            [SET_CONTROL, FLOW_HARDWARE] => "hardware",
            [SET_CONTROL, BREAK_ON | DTR_ON] => "on",
            [SET_CONTROL, BREAK_OFF | DTR_OFF] => "off",
            _ => "unknown",
        };
        word.to_owned()
    }
}

/// The serial port behind the server, as far as the server has told of it.
#[derive(Default)]
pub(super) struct ComPort {
    /// The value in use, by subject.
    answers: HashMap<&'static str, Command>,
    /// The subjects that the server has once left unanswered, and that are not waited for again.
    ignored: Vec<&'static str>,
    pub(super) baud: Option<u32>,
    pub(super) carrier: Option<bool>,
    pub(super) is_suspended: bool,
}

impl ComPort {
    pub(super) fn hear(&mut self, message: &[u8]) {
        let Some((code, value)) = message.split_first() else { return };
        match (code.checked_sub(FROM_SERVER), value) {
            (None, _) => {}
            (Some(NOTIFY_MODEMSTATE), [bits]) => self.carrier = Some(bits & CARRIER_DETECT != 0),
            (Some(FLOWCONTROL_SUSPEND), _) => self.is_suspended = true,
            (Some(FLOWCONTROL_RESUME), _) => self.is_suspended = false,
            (Some(code), _) => {
                if let (SET_BAUDRATE, Some(bytes)) = (code, value.first_chunk()) {
                    self.baud = Some(u32::from_be_bytes(*bytes)).filter(|&baud| baud > 0);
                }
                let answer = Command([&[code], value].concat());
                self.answers.extend(answer.subject().map(|subject| (subject, answer)));
            }
        }
    }

    pub(super) fn forget_answers(&mut self) {
        self.answers.clear();
    }

    pub(super) fn has_answered(&self, commands: &[Command]) -> bool {
        let mut subjects = commands.iter().filter_map(Command::subject);
        subjects
            .all(|subject| self.answers.contains_key(subject) || self.ignored.contains(&subject))
    }

    /// An error says what the server has refused or passed over.
    pub(super) fn judge(&mut self, commands: &[Command]) -> Result<(), String> {
        let mut complaints = Vec::new();
        let mut unanswered = Vec::new();
        for command in commands {
            let Some(subject) = command.subject() else { continue };
            match self.answers.get(subject) {
                None if self.ignored.contains(&subject) => {}
                None => unanswered.push(subject),
                // ser2net ends a break, but answers that it is on.
                Some(_) if *command == Command::line_break(false) => {}
                Some(answer) if answer.value() == command.value() => {}
                Some(answer) => complaints.push(format!(
                    "refused {subject} {} and keeps {}",
                    command.value(),
                    answer.value()
                )),
            }
        }
        if !unanswered.is_empty() {
            complaints.push(format!("did not confirm the change of {}", unanswered.join(", ")));
            self.ignored.extend(unanswered);
        }
        if complaints.is_empty() {
            Ok(())
        } else {
            Err(format!("the server {}", complaints.join("; it ")))
        }
    }
}
