//! A far end that follows a list of steps.

use std::io;
use std::time::Duration;

use crate::{Line, Outlook, Step};

pub(crate) struct Scripted {
    steps: Vec<Step>,
    /// The index of the next step.
    next: usize,
    heard: Vec<u8>,
    said: Vec<u8>,
    /// When the first step may be taken.
    ready_at: Duration,
    has_hung_up: bool,
    /// The line that the script is sending. `None` unless retries are allowed.
    typed: Option<Vec<u8>>,
    /// No step is taken until the script gives one of the AT commands again.
    has_lost_call: bool,
}

impl Scripted {
    pub(crate) fn new(steps: &[Step], now: Duration) -> Self {
        Self {
            steps: steps.to_vec(),
            next: 0,
            heard: Vec::new(),
            said: Vec::new(),
            ready_at: now,
            has_hung_up: false,
            typed: None,
            has_lost_call: false,
        }
    }

    fn next_step(&self) -> Option<&Step> {
        self.steps.get(self.next).filter(|_| !self.has_lost_call)
    }

    /// Goes to the step that expects this AT command: the next one that does, or else the last.
    fn turn_to_command(&mut self, line: &[u8], now: Duration) {
        let expects_it = |index: &usize| match &self.steps[*index] {
            Step::Expect(wanted) => {
                let wanted = wanted.as_slice();
                let start = wanted.trim_ascii_start().get(..2);
                start.is_some_and(|start| start.eq_ignore_ascii_case(b"AT"))
                    && memchr::memmem::find(line, wanted).is_some()
            }
            _ => false,
        };
        let mut order = (self.next..self.steps.len()).chain((0..self.next).rev());
        let Some(index) = order.find(expects_it) else { return };
        self.next = index;
        self.heard = line.to_vec();
        self.ready_at = now;
        self.has_lost_call = false;
    }

    fn advance(&mut self, now: Duration) {
        while !self.has_lost_call
            && self.ready_at <= now
            && let Some(step) = self.steps.get(self.next)
        {
            match step {
                Step::Expect(wanted) => {
                    let wanted = wanted.as_slice();
                    let Some(at) = memchr::memmem::find(&self.heard, wanted) else {
                        self.heard.drain(..self.heard.len().saturating_sub(wanted.len()));
                        return;
                    };
                    self.heard.drain(..at + wanted.len());
                    self.ready_at = now;
                }
                Step::Send(bytes) => self.said.extend_from_slice(bytes.as_slice()),
                Step::Wait(seconds) => self.ready_at += Duration::from(*seconds),
                Step::HangUp(does) => self.has_hung_up |= does,
            }
            self.next += 1;
        }
    }
}

impl Line for Scripted {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        let before = self.next;
        if self.next_step().is_some() {
            self.heard.extend_from_slice(bytes);
        }
        self.advance(now);
        if let Some(typed) = &mut self.typed {
            typed.extend_from_slice(bytes);
            if self.next != before {
                typed.clear();
            } else if bytes.contains(&b'\r') {
                let line = std::mem::take(typed);
                self.turn_to_command(&line, now);
                self.advance(now);
            }
        }
        Ok(())
    }

    fn lose_call(&mut self) {
        self.has_lost_call = true;
    }

    fn allow_retries(&mut self) {
        self.typed.get_or_insert_default();
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        now: Duration,
        _patience: Duration,
    ) -> io::Result<()> {
        self.advance(now);
        into.append(&mut self.said);
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        match self.next_step() {
            _ if !self.said.is_empty() => Outlook::At(Duration::ZERO),
            None => Outlook::Never,
            Some(Step::Expect(wanted))
                if memchr::memmem::find(&self.heard, wanted.as_slice()).is_none() =>
            {
                Outlook::Never
            }
            Some(_) => Outlook::At(self.ready_at),
        }
    }

    fn carrier(&mut self) -> Option<bool> {
        Some(!self.has_hung_up)
    }

    fn unmet(&mut self) -> Option<Vec<u8>> {
        self.advance(Duration::MAX / 2);
        match self.next_step() {
            Some(Step::Expect(wanted)) => Some(wanted.as_slice().to_vec()),
            _ => None,
        }
    }
}
