//! Makes one [`Fault`] happen on a simulated line. Several are wrapped one around the other, so
//! each sees what those before it have left.

use std::io;
use std::time::Duration;

use kruffy_syntax::at::{ESCAPE_CODE, ResultCode};

use crate::{Control, Delivery, Effect, Fault, Line, Outlook};

/// How much of the start of a line that is sent is kept.
const LINE_KEPT: usize = 256;
const GARBLED: u8 = b'~';

pub(crate) struct Faulty {
    line: Box<dyn Line>,
    fault: Fault,
    state: State,
    typed: Vec<u8>,
    /// Whether the last line that was sent is one whose replies count.
    is_watching: bool,
    /// The end of what has come, in which the reply may have begun.
    recent: Vec<u8>,
    times_seen: u32,
    /// What is to be given next.
    ready: Vec<u8>,
    remarks: Vec<String>,
}

enum State {
    Passing,
    /// Until the script sends again.
    Muted,
    Dead,
    Holding {
        bytes: Vec<u8>,
        until: Duration,
    },
}

impl Faulty {
    pub(crate) fn wrap(line: Box<dyn Line>, fault: &Fault) -> Result<Box<dyn Line>, String> {
        if fault.reply.as_slice().is_empty() {
            return Err("the `reply` of a fault must have some text".into());
        }
        Ok(Box::new(Self {
            line,
            is_watching: fault.follows(b""),
            fault: fault.clone(),
            state: State::Passing,
            typed: Vec::new(),
            recent: Vec::new(),
            times_seen: 0,
            ready: Vec::new(),
            remarks: Vec::new(),
        }))
    }

    fn take(&mut self, byte: u8, now: Duration) {
        match &mut self.state {
            State::Passing => self.ready.push(byte),
            State::Holding { bytes, .. } => return bytes.push(byte),
            State::Muted | State::Dead => return,
        }
        let reply = self.fault.reply.as_slice();
        self.recent.drain(..self.recent.len().saturating_sub(reply.len() + 1));
        self.recent.push(byte);
        if !self.is_watching || !self.recent.ends_with(reply) {
            return;
        }
        let turn = self.times_seen;
        self.times_seen = turn.saturating_add(1);
        if turn == self.fault.skip {
            self.remarks.push(self.fault.remark());
        }
        if turn == self.fault.skip || (turn > self.fault.skip && self.fault.always) {
            self.strike(now);
        }
    }

    /// The reply is at the end of `ready`, apart from any start of it that has been given already.
    fn strike(&mut self, now: Duration) {
        let length = self.fault.reply.as_slice().len();
        let reply = self.ready.split_off(self.ready.len().saturating_sub(length));
        let starts_line = self.recent[..self.recent.len() - length].ends_with(b"\n");
        self.line.allow_retries();
        match self.fault.effect.clone() {
            Effect::Result(code) => {
                self.say(&code, starts_line);
                self.line.lose_call();
                self.state = State::Muted;
            }
            Effect::Silence => {
                if self.is_for_connect() {
                    self.line.lose_call();
                }
                self.state = State::Muted;
            }
            Effect::Dead => self.state = State::Dead,
            Effect::Garbled => {
                let garble = |byte: &u8| if *byte == GARBLED { b'^' } else { GARBLED };
                self.ready.extend(reply.iter().map(garble));
            }
            Effect::Late(delay) => {
                self.state = State::Holding { bytes: reply, until: now + Duration::from(delay) };
            }
            Effect::Unsolicited(text) => {
                self.say(&text, starts_line);
                if starts_line {
                    self.ready.extend(b"\r\n");
                }
                self.ready.extend(reply);
            }
        }
    }

    /// A number is a result code as after `ATV0`, which only a CR follows.
    fn say(&mut self, text: &str, starts_line: bool) {
        let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit());
        let before = if is_numeric || starts_line { "" } else { "\r\n" };
        let after = if is_numeric { "\r" } else { "\r\n" };
        self.ready.extend([before, text, after].concat().bytes());
    }

    fn is_for_connect(&self) -> bool {
        self.fault.reply.as_slice().starts_with(ResultCode::Connect.text().as_bytes())
    }

    /// While CONNECT is late the modem is still dialling, which a key or DTR puts an end to.
    fn abandon_late_call(&mut self) {
        if matches!(self.state, State::Holding { .. }) && self.is_for_connect() {
            self.line.lose_call();
            self.say(ResultCode::NoCarrier.text(), true);
            self.state = State::Passing;
        }
    }
}

impl Line for Faulty {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        for &byte in bytes.iter().filter(|&&byte| byte != b'\n') {
            self.abandon_late_call();
            if matches!(self.state, State::Muted) {
                self.state = State::Passing;
            }
            if byte != b'\r' && self.typed.len() < LINE_KEPT {
                self.typed.push(byte);
            }
            if byte == b'\r' || self.typed == ESCAPE_CODE {
                self.is_watching = self.fault.follows(&std::mem::take(&mut self.typed));
            }
        }
        self.line.send(bytes, now)
    }

    fn receive(&mut self, into: &mut Vec<u8>, now: Duration, timeout: Duration) -> io::Result<()> {
        if let State::Holding { bytes, until } = &mut self.state
            && *until <= now
        {
            self.ready.append(bytes);
            self.state = State::Passing;
        }
        let mut new = Vec::new();
        let timeout = if self.ready.is_empty() { timeout } else { Duration::ZERO };
        self.line.receive(&mut new, now, timeout)?;
        new.into_iter().for_each(|byte| self.take(byte, now));
        into.append(&mut self.ready);
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        let own = match self.state {
            _ if !self.ready.is_empty() => Some(Duration::ZERO),
            State::Holding { until, .. } => Some(until),
            _ => None,
        };
        self.line.outlook().or(own)
    }

    fn control(&mut self, control: Control, now: Duration) -> Result<(), String> {
        if control == Control::Dtr(false) {
            self.abandon_late_call();
        }
        self.line.control(control, now)
    }

    fn lose_call(&mut self) {
        self.line.lose_call();
    }

    fn allow_retries(&mut self) {
        self.line.allow_retries();
    }

    fn time_to_close(&self) -> Duration {
        self.line.time_to_close()
    }

    fn close(&mut self, now: Duration, timeout: Duration) -> Option<Delivery> {
        self.line.close(now, timeout)
    }

    fn take_remarks(&mut self) -> Vec<String> {
        let mut remarks = self.line.take_remarks();
        remarks.append(&mut self.remarks);
        remarks
    }

    fn carrier(&mut self) -> Option<bool> {
        self.line.carrier()
    }

    /// Once the fault has happened, the script need not follow the far end's steps any more.
    fn unmet(&mut self) -> Option<Vec<u8>> {
        self.line.unmet().filter(|_| self.times_seen <= self.fault.skip)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MODEM, Settings};

    /// What has come a second after each text was sent.
    fn replies(peer: &str, sent: &[&str]) -> Vec<String> {
        let peer = toml::from_str(peer).unwrap();
        let mut line = crate::open(MODEM, Settings::default(), &peer).unwrap();
        let exchanges = sent.iter().zip(0..).map(|(text, second)| {
            let mut came = Vec::new();
            line.send(text.as_bytes(), Duration::from_secs(second)).unwrap();
            line.receive(&mut came, Duration::from_secs(second + 1), Duration::ZERO).unwrap();
            String::from_utf8(came).unwrap()
        });
        exchanges.collect()
    }

    #[test]
    fn after_a_failed_call_the_modem_takes_commands() {
        let peer = r#"faults = [{ reply = "CONNECT", effect = { result = "BUSY" } }]"#;
        let came = replies(peer, &["ATD1\r", "AT\r", "ATD1\r"]);
        assert_eq!(came[..2], ["ATD1\r\r\nBUSY\r\n", "AT\r\r\nOK\r\n"]);
        assert!(came[2].contains("CONNECT"));
    }

    #[test]
    fn only_the_replies_to_the_command_count() {
        let peer = r#"
            faults = [{ command = "atm", reply = "OK", skip = 1, always = true, effect = "garbled" }]
        "#;
        let came = replies(peer, &["ATM0\r", "ATM0\r", "ATL0\r", "ATM0\r"]);
        let ends: Vec<_> = came.iter().map(|it| &it[7..9]).collect();
        assert_eq!(ends, ["OK", "~~", "OK", "~~"]);
    }

    #[test]
    fn silence_ends_with_the_next_command_and_a_dead_line_does_not() {
        let second = |effect: &str| {
            let peer = format!("faults = [{{ reply = 'OK', effect = '{effect}' }}]");
            replies(&peer, &["AT\r", "AT\r"]).remove(1)
        };
        assert_eq!(second("silence"), "AT\r\r\nOK\r\n");
        assert_eq!(second("dead"), "");
    }

    #[test]
    fn a_late_reply_comes_whole() {
        let peer = "faults = [{ reply = 'OK', effect = { late = 2 } }]";
        assert_eq!(replies(peer, &["AT\r", "", ""]), ["AT\r\r\n", "", "OK\r\n"]);
    }

    #[test]
    fn a_key_abandons_a_call_whose_connect_is_late() {
        let peer = "faults = [{ reply = 'CONNECT', effect = { late = 9 } }]";
        assert_eq!(replies(peer, &["ATD1\r", " "])[1].trim(), "NO CARRIER");
    }

    #[test]
    fn a_scripted_far_end_answers_a_second_try() {
        let peer = r#"
            far_end = [{ expect = "ATD1" }, { send = "CONNECT" }, { wait = 1.5 }, { send = "hi" }]
            faults = [{ reply = "CONNECT", effect = { result = "BUSY" } }]
        "#;
        let came = replies(peer, &["ATD1\r", "x", "ATD1\r", ""]);
        assert_eq!(came, ["\r\nBUSY\r\n", "", "CONNECT", "hi"]);
    }
}
