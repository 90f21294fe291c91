//! Waiting for a text, with its `ABORT` texts and what is sent after a timeout.

use std::time::Duration;

use kruffy_syntax::chat::awaited;
use kruffy_syntax::visible;

use super::{Chat, Task, status};
use crate::{LineRequest, Meter, Request, Wait};

/// The longest text that chat can wait for.
pub(super) const LONGEST_TEXT: usize = 1024;

#[derive(Clone)]
pub(super) struct Expectation {
    /// Which part of the current instruction it is.
    part: usize,
    pub(super) text: Vec<u8>,
    pub(super) until: Option<Duration>,
    has_asked: bool,
}

/// chat reads seven bits of each byte.
pub(super) fn without_parity(byte: u8) -> u8 {
    byte & 0x7F
}

pub(super) fn ends_in(read: &[u8], text: &[u8]) -> bool {
    let Some(start) = read.len().checked_sub(text.len()) else { return false };
    read[start..].iter().map(|&byte| without_parity(byte)).eq(text.iter().copied())
}

impl Chat {
    fn part(&self, index: usize) -> Option<&Vec<u8>> {
        self.code[self.current].words().get(index)
    }

    pub(super) fn expect(&mut self, part: usize, meter: &mut Meter) {
        let Some(word) = self.part(part) else { return };
        let text = awaited(word, &self.values);
        if text.len() > LONGEST_TEXT {
            let message = format!("chat cannot wait for more than {LONGEST_TEXT} bytes");
            self.fail(status::BAD_USAGE, message, Vec::new());
        } else if text.is_empty() {
            self.note_outcome(part, true, meter);
        } else {
            self.incoming.begin_wait();
            let until = self.timeout.map(|timeout| self.now + timeout);
            self.tasks.push_front(Task::Await(Expectation { part, text, until, has_asked: false }));
        }
    }

    pub(super) fn go_on_waiting(&mut self, expectation: Expectation, meter: &mut Meter) {
        let Expectation { part, ref text, until, has_asked } = expectation;
        while let Some(byte) = self.incoming.take() {
            let read = self.incoming.read();
            let ends_report = self.reports.hear(without_parity(byte), read);
            let abort = self.aborts.iter().position(|abort| ends_in(read, abort));
            if ends_in(read, text) {
                self.incoming.matched(Some(self.statement()), text);
                self.note_outcome(part, true, meter);
            } else if let Some(index) = abort {
                self.abort(index, text);
            } else if ends_report {
                self.tasks.push_front(Task::Await(expectation.clone()));
            } else {
                continue;
            }
            if ends_report {
                self.request(Request::TimeOfDay);
            }
            return;
        }
        if has_asked && until.is_some_and(|until| self.now >= until) {
            self.note_outcome(part, false, meter);
            return self.time_out(part, text.clone());
        }
        let wait = Wait { until, awaited: [text.clone()].into(), polling: false };
        self.tasks.push_front(Task::Await(Expectation { has_asked: true, ..expectation }));
        self.request(Request::Line(LineRequest::Receive(wait)));
    }

    /// A wait with something to send after a timeout is a branch.
    fn note_outcome(&self, part: usize, has_come: bool, meter: &mut Meter) {
        if part == 0 && self.part(1).is_some() {
            meter.branch(self.statement(), has_come);
        }
    }

    fn time_out(&mut self, part: usize, text: Vec<u8>) {
        let Some(reply) = self.part(part + 1).cloned() else {
            let explanation = self.incoming.explain(&[text]);
            return self.fail(status::TIMEOUT, explanation, self.context());
        };
        let notice = Request::Notice(self.incoming.timed_out(&[text]));
        self.do_first([Task::Request(notice), Task::Send(reply), Task::Expect(part + 2)]);
    }

    fn abort(&mut self, index: usize, text: &[u8]) {
        self.incoming.matched(Some(self.statement()), &self.aborts[index]);
        let message = format!(
            "the `ABORT` text \"{}\" came during the wait for \"{}\"",
            visible::bytes(&self.aborts[index]),
            visible::bytes(text)
        );
        self.fail(status::FIRST_ABORT + index as u8, message, self.context());
    }

    fn context(&self) -> Vec<String> {
        let commands = self.last_command.iter().map(|it| visible::bytes(it.trim_ascii()));
        commands.map(|command| format!("the last command was {command}")).collect()
    }
}
