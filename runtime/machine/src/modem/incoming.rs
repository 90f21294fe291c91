//! Bytes that have arrived, and why a wait for some of them failed or passed wrongly.
//!
//! A machine calls [`Incoming::sending`] before each send, [`Incoming::queued`] with the world's
//! answer to it, and [`Incoming::take_doubt`] when the script ends.

use std::collections::VecDeque;

use kruffy_syntax::visible;

use super::command::Command;
use super::near_miss::{garbled, near_miss};
use crate::{Match, Notice, NoticeKind, StatementId, Value, Variable};

/// How much of what a wait has read is kept to explain its failure.
const KEPT: usize = 2048;
const SHOWN: usize = 120;
const MATCHES_KEPT: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Incoming {
    unread: VecDeque<u8>,
    /// The end of what has been read since the wait began.
    read: Vec<u8>,
    /// How many bytes have been read in all.
    taken: u64,
    matches: Vec<Match>,
    command: Command,
    /// Why the last wait should not have passed. It is told when the script acts on that wait: one
    /// that waits again first knows that more is to come.
    doubt: Option<(Doubt, String)>,
    /// One such match often brings more after it, so each kind is told once.
    told: Vec<Doubt>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    Echo,
    LeftOver,
}

impl Incoming {
    pub(crate) fn add(&mut self, bytes: &[u8]) {
        self.unread.extend(bytes);
    }

    pub(crate) fn begin_wait(&mut self) {
        self.read.clear();
        self.doubt = None;
    }

    /// Notes what the script is about to send. The notice goes to the world first.
    pub(crate) fn sending(&mut self, bytes: &[u8]) -> Option<Notice> {
        self.command.extend(bytes, self.taken + self.unread.len() as u64);
        self.take_doubt()
    }

    /// The world had `received` this many bytes at the last send, some of which it still held.
    pub(crate) fn queued(&mut self, received: u64) {
        self.command.set_arrived(received);
    }

    /// A note that the last wait passed wrongly.
    pub(crate) fn take_doubt(&mut self) -> Option<Notice> {
        let (doubt, text) = self.doubt.take()?;
        self.told.push(doubt);
        Some(Notice { kind: NoticeKind::Remark, text })
    }

    pub(crate) fn take(&mut self) -> Option<u8> {
        let byte = self.unread.pop_front()?;
        if self.read.len() >= 2 * KEPT {
            self.read.drain(..KEPT);
        }
        self.read.push(byte);
        self.command.hear(byte, self.taken);
        self.taken += 1;
        Some(byte)
    }

    /// Notes that a statement has found `pattern` in the bytes that were read last.
    pub(crate) fn matched(&mut self, statement: Option<StatementId>, pattern: &[u8]) {
        let length = pattern.len();
        self.doubt = self.doubt_about(pattern);
        if self.matches.len() >= 2 * MATCHES_KEPT {
            self.matches.drain(..MATCHES_KEPT);
        }
        let bytes = self.taken.saturating_sub(length as u64)..self.taken;
        let is_new = !bytes.is_empty() && self.matches.last().is_none_or(|it| it.bytes != bytes);
        self.matches
            .extend(statement.filter(|_| is_new).map(|statement| Match { statement, bytes }));
    }

    fn doubt_about(&self, pattern: &[u8]) -> Option<(Doubt, String)> {
        // A wait for a line end passes over text. One that read nothing looks at older text.
        let is_wait = !pattern.trim_ascii().is_empty() && pattern.len() <= self.read.len();
        if !is_wait || !self.command.is_whole() {
            return None;
        }
        let unread: Vec<u8> = self.unread.iter().take(KEPT).copied().collect();
        let doubt = if self.command.is_echo(pattern.len(), &unread) {
            let comes_again = memchr::memmem::find(&unread, pattern).is_some();
            (comes_again || !self.command.is_all_of(pattern)).then_some(Doubt::Echo)?
        } else {
            self.command.is_sent_after(self.taken, &unread).then_some(Doubt::LeftOver)?
        };
        if self.told.contains(&doubt) {
            return None;
        }
        let command = self.command.describe();
        let matched = match doubt {
            Doubt::Echo => format!("the echo of {command}, and not an answer to it"),
            Doubt::LeftOver => format!("a reply that was left over from before {command} was sent"),
        };
        Some((doubt, format!("the wait for \"{}\" matched {matched}", visible::bytes(pattern))))
    }

    pub(crate) fn matches(&self) -> &[Match] {
        &self.matches
    }

    pub(crate) fn read(&self) -> &[u8] {
        &self.read
    }

    /// What was awaited, what came, and the near miss.
    pub(crate) fn explain(&self, awaited: &[Vec<u8>]) -> String {
        let came = match self.read.len().checked_sub(SHOWN) {
            _ if self.read.is_empty() => "nothing came".to_owned(),
            None => format!("what came was \"{}\"", visible::bytes(&self.read)),
            Some(cut) => format!("what came last was \"{}\"", visible::bytes(&self.read[cut..])),
        };
        let miss = awaited
            .iter()
            .find_map(|wanted| near_miss(&self.read, wanted))
            .or_else(|| self.command.dropped().map(dropped_characters))
            .or_else(|| garbled(&self.read).map(str::to_owned));
        format!(
            "waited in vain for {}; {came}{}",
            crate::Wait::describe(awaited),
            miss.map(|it| format!("; {it}")).unwrap_or_default()
        )
    }

    pub(crate) fn timed_out(&self, awaited: &[Vec<u8>]) -> Notice {
        Notice { kind: NoticeKind::WaitTimedOut, text: self.explain(awaited) }
    }

    pub(crate) fn variable(&self) -> Variable {
        Variable::shown("unread", Value::text(Vec::from(self.unread.clone())))
    }
}

fn dropped_characters(count: usize) -> String {
    format!(
        "the echo lacks {count} of the characters that were sent, so the far end may be too slow: \
         the option `pace` puts a pause after each, as in `--pace 20`"
    )
}

#[cfg(test)]
mod tests;
