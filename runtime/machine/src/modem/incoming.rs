//! Bytes that have arrived, and why a wait for some of them failed.

use std::collections::VecDeque;

use kruffy_syntax::visible;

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
}

impl Incoming {
    pub(crate) fn add(&mut self, bytes: &[u8]) {
        self.unread.extend(bytes);
    }

    pub(crate) fn begin_wait(&mut self) {
        self.read.clear();
    }

    pub(crate) fn take(&mut self) -> Option<u8> {
        let byte = self.unread.pop_front()?;
        if self.read.len() >= 2 * KEPT {
            self.read.drain(..KEPT);
        }
        self.read.push(byte);
        self.taken += 1;
        Some(byte)
    }

    /// Notes that a statement has found what it looked for in the last `length` bytes.
    pub(crate) fn matched(&mut self, statement: Option<StatementId>, length: usize) {
        if self.matches.len() >= 2 * MATCHES_KEPT {
            self.matches.drain(..MATCHES_KEPT);
        }
        let bytes = self.taken.saturating_sub(length as u64)..self.taken;
        let is_new = !bytes.is_empty() && self.matches.last().is_none_or(|it| it.bytes != bytes);
        self.matches
            .extend(statement.filter(|_| is_new).map(|statement| Match { statement, bytes }));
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
            .or_else(|| garbled(&self.read));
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

fn near_miss(came: &[u8], wanted: &[u8]) -> Option<&'static str> {
    let holds = |came: &[u8], wanted: &[u8]| {
        !wanted.is_empty() && came.windows(wanted.len()).any(|it| it.eq_ignore_ascii_case(wanted))
    };
    let without_blanks = |text: &[u8]| {
        text.iter().copied().filter(|it| !it.is_ascii_whitespace()).collect::<Vec<_>>()
    };
    if holds(came, wanted) {
        Some("the text came, but in another case")
    } else if holds(&came.iter().map(|byte| byte & 0x7F).collect::<Vec<_>>(), wanted) {
        Some("the text came with the top bit set, so the parity is probably wrong: try 7E1")
    } else {
        holds(&without_blanks(came), &without_blanks(wanted))
            .then_some("the text came, but its spaces or its CR and LF differ")
    }
}

fn garbled(came: &[u8]) -> Option<&'static str> {
    let strange =
        came.iter().filter(|it| !it.is_ascii_graphic() && !it.is_ascii_whitespace()).count();
    let is_bare_command =
        came.get(..2).is_some_and(|it| it.eq_ignore_ascii_case(b"AT")) && !came.contains(&b'\r');
    (came.len() >= 4 && strange * 2 > came.len())
        .then_some("that looks like the wrong baud rate")
        .or(is_bare_command.then_some("the modem only echoed the command, which lacks its CR"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_near_miss_is_named() {
        let cases: [(&[u8], &str); 6] = [
            (b"Ok\r", "another case"),
            (b"\xCFK\x8D", "parity"),
            (b"OK\n", "CR and LF"),
            (b"\xF8\x80\0\xFE", "baud rate"),
            (b"ATZ", "lacks its CR"),
            (b"", "\"OK\\r\"; nothing came"),
        ];
        for (came, reason) in cases {
            let text = Incoming { read: came.to_vec(), ..Incoming::default() }
                .explain(&[b"OK\r".to_vec()]);
            assert!(text.contains(reason), "{text}");
        }
    }
}
