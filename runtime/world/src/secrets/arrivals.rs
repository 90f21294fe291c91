//! Tells which of the bytes that arrive are secret.
//!
//! An echo may come a byte at a time, and nobody can tell a secret by its first letter. So once a
//! run has a secret, an unfinished word is held back from the console. The script gets it at once.

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use kruffy_machine::StatementId;

use super::plain::{PlainText, fold};
use super::{Secrets, is_line_end, merged, pieces};

/// The longest word that is held back, and how much of the text before it is looked at.
const KEPT: usize = 256;
/// After this much silence a word counts as finished.
const LULL: Duration = Duration::from_millis(300);

pub(crate) struct Arrival {
    pub(crate) bytes: Vec<u8>,
    /// Among all received bytes.
    pub(crate) offset: u64,
    pub(crate) time: Duration,
    pub(crate) statement: Option<StatementId>,
    pub(crate) is_secret: bool,
}

#[derive(Default)]
pub(crate) struct Arrivals {
    held: VecDeque<Arrival>,
    /// The end of what has been let go.
    shown: Vec<u8>,
    /// The secret bytes that have been sent since the far end last ended a line, folded.
    may_echo: Vec<u8>,
}

impl Arrivals {
    pub(crate) fn hold(&mut self, arrival: Arrival) {
        self.held.push_back(arrival);
    }

    pub(crate) fn expect_echo(&mut self, secret: &[u8]) {
        for byte in secret.iter().copied().map(fold) {
            if !self.may_echo.contains(&byte) {
                self.may_echo.push(byte);
            }
        }
    }

    /// Lets go of all that can be judged by `now`.
    pub(crate) fn take_ripe(&mut self, now: Duration, secrets: &Secrets) -> Vec<Arrival> {
        let Some(last) = self.held.back() else { return Vec::new() };
        if now >= last.time + LULL || (secrets.is_empty() && self.may_echo.is_empty()) {
            return self.take_all(secrets);
        }
        let backwards = self.held.iter().rev().flat_map(|it| it.bytes.iter().rev());
        let word_length =
            backwards.take_while(|byte| !byte.is_ascii_whitespace()).take(KEPT).count();
        self.take(word_length, secrets)
    }

    pub(crate) fn take_all(&mut self, secrets: &Secrets) -> Vec<Arrival> {
        self.take(0, secrets)
    }

    /// Lets go of all but the last `left` bytes.
    fn take(&mut self, left: usize, secrets: &Secrets) -> Vec<Arrival> {
        if self.held.is_empty() {
            return Vec::new();
        }
        if left == 0 && self.may_echo.is_empty() && secrets.is_empty() {
            self.shown.extend(self.held.iter().flat_map(|it| &it.bytes));
            self.shown.drain(..self.shown.len().saturating_sub(KEPT));
            return self.held.drain(..).collect();
        }
        let mut text = std::mem::take(&mut self.shown);
        let start = text.len();
        text.extend(self.held.iter().flat_map(|it| &it.bytes));
        let end = text.len() - left;
        let mut secret = if secrets.is_empty() { Vec::new() } else { secrets.find(&text) };
        secret.extend(self.echoes(&text, start..end));
        let secret = merged(secret);

        let mut taken = Vec::new();
        let mut at = start;
        while at < end
            && let Some(arrival) = self.held.pop_front()
        {
            let part = |range: Range<usize>, is_secret: bool| Arrival {
                offset: arrival.offset + (range.start - at) as u64,
                bytes: text[range].to_vec(),
                is_secret,
                ..arrival
            };
            let arrival_end = at + arrival.bytes.len();
            for (range, is_secret) in pieces(at..arrival_end.min(end), &secret) {
                taken.push(part(range, is_secret));
            }
            if arrival_end > end {
                self.held.push_front(part(end..arrival_end, false));
            }
            at = arrival_end;
        }
        self.shown = text[end.saturating_sub(KEPT)..end].to_vec();
        taken
    }

    /// The words of this line that consist only of bytes of the secret that is being sent.
    fn echoes(&mut self, text: &[u8], new: Range<usize>) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        let mut start = new.start;
        for piece in text[new].split_inclusive(u8::is_ascii_whitespace) {
            if self.may_echo.is_empty() {
                break;
            }
            let word = piece.trim_ascii_end();
            let plain = PlainText::of(word);
            if !plain.bytes.is_empty() && plain.bytes.iter().all(|it| self.may_echo.contains(it)) {
                found.push(start..start + word.len());
            }
            if piece.last().is_some_and(|&byte| is_line_end(byte)) {
                self.may_echo.clear();
            }
            start += piece.len();
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_that_comes_byte_by_byte_is_hidden_and_the_rest_is_not() {
        let secrets = Secrets::default();
        secrets.learn(b"tulip77");
        let mut arrivals = Arrivals::default();
        let mut taken = Vec::new();
        for (offset, byte) in (0..).zip(*b"not tulip77, try") {
            let time = Duration::from_millis(offset);
            let bytes = vec![byte];
            arrivals.hold(Arrival { bytes, offset, time, statement: None, is_secret: false });
            taken.extend(arrivals.take_ripe(time, &secrets));
        }
        taken.extend(arrivals.take_ripe(Duration::from_secs(1), &secrets));
        let shown = taken.iter().map(|it| if it.is_secret { '#' } else { it.bytes[0] as char });
        assert_eq!(shown.collect::<String>(), "not #######, try");
        assert!(taken.iter().map(|it| it.offset).eq(0..16));
    }
}
