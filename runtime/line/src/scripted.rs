//! A far end that follows a list of steps.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crate::{Line, Outlook, Step};

pub(crate) struct Scripted {
    steps: VecDeque<Step>,
    heard: Vec<u8>,
    said: Vec<u8>,
    /// When the first step may be taken.
    ready_at: Duration,
    has_hung_up: bool,
}

impl Scripted {
    pub(crate) fn new(steps: &[Step], now: Duration) -> Self {
        Self {
            steps: steps.to_vec().into(),
            heard: Vec::new(),
            said: Vec::new(),
            ready_at: now,
            has_hung_up: false,
        }
    }

    fn advance(&mut self, now: Duration) {
        while let Some(step) = self.steps.front().filter(|_| self.ready_at <= now) {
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
            self.steps.pop_front();
        }
    }
}

impl Line for Scripted {
    fn send(&mut self, bytes: &[u8], now: Duration) -> io::Result<()> {
        if !self.steps.is_empty() {
            self.heard.extend_from_slice(bytes);
        }
        self.advance(now);
        Ok(())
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
        match self.steps.front() {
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
        match self.steps.front() {
            Some(Step::Expect(wanted)) => Some(wanted.as_slice().to_vec()),
            _ => None,
        }
    }
}
