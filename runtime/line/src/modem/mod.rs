//! `modem://`: a Hayes modem after V.250, which is also a cellular one.

mod board;
mod calls;
mod cellular;
mod commands;
mod profile;
mod replies;
mod setup;
mod sim;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use cellular::Cellular;
use kruffy_syntax::at::ResultCode as Code;
use profile::Profile;
pub use setup::{CommandReply, ModemSetup, Network, PdpContext, SignalStrength, Sim, Unsolicited};

use crate::{Call, Control, Delivery, Line, Outlook};

const MAX_COMMAND_LINE: usize = 255;
/// How many notes are remembered, so that a loop does not repeat them.
const NOTES_KEPT: usize = 64;

pub(crate) struct Modem {
    profile: Profile,
    cellular: Cellular,
    replies: Vec<CommandReply>,
    unsolicited: Vec<Unsolicited>,
    /// What is to be said later, the soonest first.
    scheduled: VecDeque<(Duration, Vec<u8>)>,
    /// Why commands were refused: what the user has yet to be told, and what was noted lately.
    new_notes: Vec<String>,
    recent_notes: VecDeque<String>,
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

impl Modem {
    pub(crate) fn new(phone_book: Vec<Call>, setup: &ModemSetup, baud: u32) -> Self {
        let mut modem = Self {
            profile: Profile::default(),
            cellular: Cellular::new(setup),
            replies: setup.replies.clone(),
            unsolicited: setup.unsolicited.clone(),
            scheduled: VecDeque::new(),
            new_notes: Vec::new(),
            recent_notes: VecDeque::new(),
            phone_book,
            state: State::Commands,
            call: None,
            ended_calls: Vec::new(),
            delivery: Delivery::Arrived,
            baud,
            speed: baud,
            typed: Vec::new(),
            previous_line: Vec::new(),
            said: Vec::new(),
            last_typed: Duration::ZERO,
            escapes: 0,
        };
        modem.schedule_unsolicited(None, Duration::ZERO);
        modem
    }

    fn report(&mut self, code: Code) {
        let shows_speed = code == Code::Connect && self.profile.results > 0 && self.speed > 300;
        let text = if shows_speed { &format!("CONNECT {}", self.speed) } else { code.text() };
        if self.profile.verbose && !self.profile.quiet {
            self.inform(text);
        } else if !self.profile.quiet {
            let number = Code::CONNECT_NUMBERS
                .iter()
                .find(|it| shows_speed && it.0 == self.speed)
                .map_or(code as u8, |it| it.1);
            self.said.extend(number.to_string().bytes().chain([self.profile.registers[3]]));
        }
    }

    fn inform(&mut self, text: &str) {
        let line = self.framed(text);
        self.said.extend(line);
    }

    fn framed(&self, text: &str) -> Vec<u8> {
        let line_end = &self.profile.registers[3..5];
        [if self.profile.verbose { line_end } else { &[] }, text.as_bytes(), line_end].concat()
    }

    fn report_registration(&mut self, now: Duration) {
        for report in self.cellular.take_reports(&self.profile, now) {
            let line = self.framed(&report);
            self.schedule(now, line);
        }
    }

    fn note(&mut self, text: String) {
        if self.recent_notes.contains(&text) || self.new_notes.len() >= NOTES_KEPT {
            return;
        }
        if self.recent_notes.len() >= NOTES_KEPT {
            self.recent_notes.pop_front();
        }
        self.recent_notes.push_back(text.clone());
        self.new_notes.push(text);
    }

    fn guard_time(&self) -> Duration {
        Duration::from_millis(20) * self.profile.registers[12].into()
    }

    /// When something next happens by itself.
    fn next_event(&self) -> Option<Duration> {
        let events = [self.next_scheduled(), self.cellular.next_change(), self.next_call_event()];
        events.into_iter().flatten().min()
    }

    fn next_call_event(&self) -> Option<Duration> {
        match self.state {
            State::Dialling { until, .. } => Some(until),
            State::Online => (self.escapes == 3).then(|| self.last_typed + self.guard_time()),
            State::Commands => self.next_ring(),
        }
    }

    fn catch_up(&mut self, now: Duration) {
        self.close_ended_calls(now, Duration::ZERO);
        while let Some(time) = self.next_event().filter(|&time| time <= now) {
            if self.next_scheduled() == Some(time) {
                self.said.extend(self.scheduled.pop_front().into_iter().flat_map(|(_, text)| text));
            } else if self.cellular.next_change() == Some(time) {
                self.report_registration(time);
            } else {
                match std::mem::replace(&mut self.state, State::Commands) {
                    State::Dialling { call, .. } => self.complete(&call, time),
                    State::Online => self.report(Code::Ok),
                    State::Commands => self.ring(time),
                }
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
        if line.len() > MAX_COMMAND_LINE {
            self.note(format!(
                "the modem refused a line of more than {MAX_COMMAND_LINE} characters"
            ));
            self.report(Code::Error);
        } else {
            self.obey(&line, now);
        }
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

    fn lose_call(&mut self) {
        self.end_call();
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

    fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.new_notes)
    }

    fn carrier(&mut self) -> Option<bool> {
        Some(self.call.is_some() || !self.profile.follows_carrier)
    }

    fn unmet(&mut self) -> Option<Vec<u8>> {
        self.call.as_mut()?.unmet()
    }
}
