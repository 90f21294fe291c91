//! `modem://`: a Hayes modem, after V.250.

mod board;
mod calls;
mod commands;
#[cfg(test)]
mod tests;

use std::io;
use std::time::Duration;

use commands::Profile;

use crate::{Call, Control, Delivery, Line, Outlook};

const MAX_COMMAND_LINE: usize = 255;

pub(crate) struct Modem {
    profile: Profile,
    phone_book: Vec<Call>,
    state: State,
    /// It outlasts `+++`.
    call: Option<Box<dyn Line>>,
    /// Calls that are over, but whose last bytes are still under way.
    ended_calls: Vec<Box<dyn Line>>,
    /// The worst that has become of any call's last bytes.
    delivery: Delivery,
    baud: u32,
    /// Of the call.
    speed: u32,
    typed: Vec<u8>,
    previous_line: Vec<u8>,
    said: Vec<u8>,
    last_typed: Duration,
    /// How many escape characters have come since a silence.
    escapes: u8,
}

enum State {
    Commands,
    Dialling { call: Call, until: Duration },
    Online,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Code {
    Ok = 0,
    Connect = 1,
    Ring = 2,
    NoCarrier = 3,
    Error = 4,
    NoDialtone = 6,
    Busy = 7,
    NoAnswer = 8,
}

impl Modem {
    pub(crate) fn new(phone_book: Vec<Call>, baud: u32) -> Self {
        let (profile, state, last_typed) = (Profile::default(), State::Commands, Duration::ZERO);
        let (typed, previous_line, said) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            profile,
            phone_book,
            state,
            call: None,
            ended_calls: Vec::new(),
            delivery: Delivery::Arrived,
            baud,
            speed: baud,
            typed,
            previous_line,
            said,
            last_typed,
            escapes: 0,
        }
    }

    fn report(&mut self, code: Code) {
        let shows_speed = code == Code::Connect && self.profile.results > 0 && self.speed > 300;
        let text = match code {
            Code::Connect if shows_speed => &format!("CONNECT {}", self.speed),
            Code::Ok => "OK",
            Code::Connect => "CONNECT",
            Code::Ring => "RING",
            Code::NoCarrier => "NO CARRIER",
            Code::Error => "ERROR",
            Code::NoDialtone => "NO DIALTONE",
            Code::Busy => "BUSY",
            Code::NoAnswer => "NO ANSWER",
        };
        if self.profile.verbose && !self.profile.quiet {
            self.inform(text);
        } else if !self.profile.quiet {
            let by_speed =
                [(1200, 5), (600, 9), (2400, 10), (4800, 11), (9600, 12), (14400, 15), (19200, 16)];
            let number = by_speed
                .iter()
                .find(|it| shows_speed && it.0 == self.speed)
                .map_or(code as u8, |it| it.1);
            self.said.extend(number.to_string().bytes().chain([self.profile.registers[3]]));
        }
    }

    fn inform(&mut self, text: &str) {
        let line_end = &self.profile.registers[3..5];
        self.said.extend(
            [if self.profile.verbose { line_end } else { &[] }, text.as_bytes(), line_end].concat(),
        );
    }

    fn guard_time(&self) -> Duration {
        Duration::from_millis(20) * self.profile.registers[12].into()
    }

    /// When something next happens by itself.
    fn next_event(&self) -> Option<Duration> {
        match self.state {
            State::Dialling { until, .. } => Some(until),
            State::Online => (self.escapes == 3).then(|| self.last_typed + self.guard_time()),
            State::Commands => self.next_ring(),
        }
    }

    fn catch_up(&mut self, now: Duration) {
        self.close_ended_calls(now, Duration::ZERO);
        while let Some(time) = self.next_event().filter(|&time| time <= now) {
            match std::mem::replace(&mut self.state, State::Commands) {
                State::Dialling { call, .. } => self.complete(&call, time),
                State::Online => self.report(Code::Ok),
                State::Commands => self.ring(time),
            }
        }
    }

    fn type_command(&mut self, byte: u8, now: Duration) {
        self.said.extend(self.profile.echo.then_some(byte));
        let registers = &self.profile.registers;
        let line = match (&self.typed[..], byte) {
            ([], b'A' | b'a') | ([_], b'T' | b't') => return self.typed.push(byte),
            ([_], b'/') => self.previous_line.clone(),
            ([] | [_], _) => return self.typed.retain(|_| matches!(byte, b'A' | b'a')),
            ([_, _, line @ ..], _) if byte == registers[3] => line.to_vec(),
            (typed, _) if byte == registers[5] => {
                return self.typed.truncate(2.max(typed.len() - 1));
            }
            (typed, _) => {
                return self.typed.extend((typed.len() <= MAX_COMMAND_LINE + 2).then_some(byte));
            }
        };
        self.typed.clear();
        self.last_typed = now;
        let code =
            if line.len() > MAX_COMMAND_LINE { Some(Code::Error) } else { self.obey(&line, now) };
        code.inspect(|&code| self.report(code));
        self.previous_line = line;
    }

    fn type_data(&mut self, bytes: &[u8], now: Duration) {
        for &byte in bytes {
            let is_after_silence = now.saturating_sub(self.last_typed) >= self.guard_time();
            self.escapes = match self.escapes {
                _ if byte != self.profile.registers[2] || byte > 127 => 0,
                count @ (1 | 2) if !is_after_silence || self.guard_time().is_zero() => count + 1,
                _ => u8::from(is_after_silence),
            };
            self.last_typed = now;
        }
        if self.call.as_mut().is_some_and(|call| call.send(bytes, now).is_err()) {
            self.lose_carrier(now);
        }
    }
}

impl Line for Modem {
    fn send(&mut self, mut bytes: &[u8], now: Duration) -> io::Result<()> {
        self.catch_up(now);
        while let [byte, rest @ ..] = bytes {
            match self.state {
                State::Commands => self.type_command(*byte, now),
                // Any key abandons a call, but not the LF that may follow the command.
                State::Dialling { .. } if now < self.last_typed + Duration::from_millis(125) => {}
                State::Dialling { .. } => self.hang_up(Code::NoCarrier),
                State::Online => {
                    self.type_data(bytes, now);
                    break;
                }
            }
            bytes = rest;
        }
        Ok(())
    }

    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, patience: Duration) -> io::Result<()> {
        self.catch_up(now);
        let patience = if self.said.is_empty() { patience } else { Duration::ZERO };
        if let (State::Online, Some(call)) = (&self.state, &mut self.call)
            && (call.receive(&mut self.said, now, patience).is_err()
                || call.carrier() == Some(false))
        {
            self.lose_carrier(now);
        }
        into.append(&mut self.said);
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        let call = self.call.as_ref().filter(|_| matches!(self.state, State::Online));
        let own = if self.said.is_empty() { self.next_event() } else { Some(Duration::ZERO) };
        call.map_or(Outlook::Never, |call| call.outlook()).or(own)
    }

    fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        self.catch_up(now);
        let is_busy = self.call.is_some() || !matches!(self.state, State::Commands);
        match (control, self.profile.on_dtr) {
            (Control::Settings(settings), _) => self.baud = settings.baud,
            (Control::Dtr(false), 1) if matches!(self.state, State::Online) => {
                self.state = State::Commands;
                self.report(Code::Ok);
            }
            (Control::Dtr(false), 2) if is_busy => self.hang_up(Code::Ok),
            (Control::Dtr(false), 3) => {
                self.reset();
            }
            _ => {}
        }
        Ok(())
    }

    fn time_to_close(&self) -> Duration {
        let calls = self.call.iter().chain(&self.ended_calls);
        calls.map(|call| call.time_to_close()).max().unwrap_or_default()
    }

    fn close(&mut self, now: Duration, patience: Duration) -> Option<Delivery> {
        // A scripted far end stays, to be asked what it is still waiting for.
        if self.call.as_ref().is_some_and(|call| call.outlook() == Outlook::Unknown) {
            self.end_call();
        }
        self.close_ended_calls(now, patience);
        self.ended_calls.is_empty().then(|| self.delivery.clone())
    }

    fn carrier(&mut self) -> Option<bool> {
        Some(self.call.is_some() || !self.profile.follows_carrier)
    }

    fn unmet(&mut self) -> Option<Vec<u8>> {
        self.call.as_mut()?.unmet()
    }
}
