//! Tells which of the bytes that a script sends are secret.

use std::ops::Range;

use super::plain::PlainText;
use super::{Secrets, is_line_end, merged, patterns, prompts};

/// How much is remembered of what came, and of the line that is being sent.
const KEPT: usize = 512;

#[derive(Clone, Default)]
pub(crate) struct Departures {
    /// The end of what has come and has not been answered with a whole line.
    unanswered: Vec<u8>,
    /// How many bytes have come in all.
    received: u64,
    /// The script's latest match, until it is answered.
    found: Option<Found>,
    last_match_end: u64,
    /// What has been sent since the last line end.
    line: Vec<u8>,
    /// The secret that is being sent, so far.
    reply: Option<Vec<u8>>,
    /// It answers a prompt, so the rest of the line belongs to it.
    is_reply_prompted: bool,
    /// The next bytes are secret, whatever the far end has said.
    is_next_secret: bool,
}

#[derive(Clone, Copy)]
struct Found {
    /// Both count received bytes: up to the end of the match, and all that had come by then.
    end: u64,
    received: u64,
}

impl Departures {
    pub(crate) fn hear(&mut self, bytes: &[u8]) {
        self.received += bytes.len() as u64;
        self.unanswered.extend_from_slice(&bytes[bytes.len().saturating_sub(KEPT)..]);
        keep_end(&mut self.unanswered);
    }

    /// The script has read up to `end`. What it sends next answers that, though more may have come.
    pub(crate) fn note_match(&mut self, end: u64, secrets: &Secrets) {
        if std::mem::replace(&mut self.last_match_end, end) != end {
            self.found = Some(Found { end, received: self.received });
            self.end_reply(secrets);
        }
    }

    pub(crate) fn mark_next_as_secret(&mut self) {
        self.is_next_secret = true;
    }

    /// Whether what has come ends in a prompt for a secret, which then counts as answered.
    pub(crate) fn take_prompt(&mut self, secrets: &Secrets) -> bool {
        let is_prompt = secrets.is_prompt(&self.unanswered);
        if is_prompt {
            self.unanswered.clear();
        }
        is_prompt
    }

    /// Where `bytes` are secret.
    pub(crate) fn find(&mut self, bytes: &[u8], secrets: &Secrets) -> Vec<Range<usize>> {
        let is_all_secret = std::mem::take(&mut self.is_next_secret);
        let mut found = Vec::new();
        let mut start = 0;
        for piece in bytes.split_inclusive(|&byte| is_line_end(byte)) {
            let ends_line = piece.last().is_some_and(|&byte| is_line_end(byte));
            let text = &piece[..piece.len() - usize::from(ends_line)];
            if !text.is_empty() {
                let ranges = self.find_in_line(text, is_all_secret, secrets);
                found.extend(ranges.into_iter().map(|it| start + it.start..start + it.end));
            }
            if ends_line {
                self.end_line(secrets);
            }
            start += piece.len();
        }
        merged(found)
    }

    fn find_in_line(
        &mut self,
        text: &[u8],
        is_secret: bool,
        secrets: &Secrets,
    ) -> Vec<Range<usize>> {
        keep_end(&mut self.line);
        let earlier = self.line.len();
        self.line.extend_from_slice(text);
        self.is_reply_prompted = self.is_reply_prompted || self.is_prompted(secrets);
        if is_secret || self.is_reply_prompted {
            let reply = self.reply.get_or_insert_default();
            reply.extend_from_slice(text);
            // A secret that is sent key by key is learnt at its end, and not as all its beginnings.
            if text.len() > 1 {
                secrets.learn_reply(reply);
            }
            return std::iter::once(0..text.len()).collect();
        }
        self.end_reply(secrets);
        if text.len() > 1 {
            self.learn_at_arguments(secrets);
        }
        let in_line = secrets.find(&self.line).into_iter().filter(|it| it.end > earlier);
        in_line.map(|it| it.start.saturating_sub(earlier)..it.end - earlier).collect()
    }

    fn learn_at_arguments(&self, secrets: &Secrets) {
        if patterns::may_be_in(&self.line) {
            let plain = PlainText::of(&self.line);
            for argument in patterns::in_at_commands(&plain.bytes) {
                secrets.learn_reply(&self.line[plain.original(argument)]);
            }
        }
    }

    fn end_line(&mut self, secrets: &Secrets) {
        self.end_reply(secrets);
        self.learn_at_arguments(secrets);
        self.line.clear();
        let answered = self.answered_prompt().unwrap_or(self.unanswered.len());
        self.unanswered.drain(..answered);
        self.found = None;
    }

    fn end_reply(&mut self, secrets: &Secrets) {
        self.is_reply_prompted = false;
        if let Some(reply) = self.reply.take() {
            secrets.learn_reply(&reply);
        }
    }

    fn is_prompted(&self, secrets: &Secrets) -> bool {
        let is_prompt_up_to = |end: usize| secrets.is_prompt(&self.unanswered[..end]);
        if let Some(end) = self.answered_prompt() {
            return is_prompt_up_to(end);
        }
        self.matched_text_end().is_some_and(is_prompt_up_to)
            || is_prompt_up_to(self.unanswered.len())
    }

    /// Where the prompt ends that the script has just matched, if it is a whole one. A far end may
    /// send several prompts at once, and the last is then not the one that is being answered.
    fn answered_prompt(&self) -> Option<usize> {
        let has_nothing_come_since = self.found?.received == self.received;
        let end = self.matched_text_end()?;
        (has_nothing_come_since && prompts::ends_in_sign(&self.unanswered[..end])).then_some(end)
    }

    /// The end of the match in `unanswered`, or of the prompt that the match is the start of.
    fn matched_text_end(&self) -> Option<usize> {
        let unread = usize::try_from(self.received.checked_sub(self.found?.end)?).ok()?;
        let end = self.unanswered.len().checked_sub(unread)?;
        if prompts::ends_in_sign(&self.unanswered[..end]) {
            return Some(end);
        }
        let rest = &self.unanswered[end..];
        let stop = rest.iter().position(|byte| b":?>\r\n".contains(byte));
        Some(end + stop.map_or(rest.len(), |at| at + 1))
    }
}

fn keep_end(bytes: &mut Vec<u8>) {
    bytes.drain(..bytes.len().saturating_sub(KEPT));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hides(departures: &mut Departures, text: &str) -> bool {
        !departures.find(text.as_bytes(), &Secrets::default()).is_empty()
    }

    #[test]
    fn of_two_prompts_that_came_together_each_gets_its_own_answer() {
        let mut departures = Departures::default();
        departures.hear(b"Name: Password: ");
        departures.note_match(5, &Secrets::default());
        assert!(!hides(&mut departures, "ann\r"));
        assert!(hides(&mut departures, "tulip77\r"));
        assert!(!hides(&mut departures, "bye\r"));
    }

    #[test]
    fn a_prompt_counts_though_more_text_has_followed_it() {
        let mut departures = Departures::default();
        departures.hear(b"Password:\r\nRING\r\n");
        departures.note_match(4, &Secrets::default());
        assert!(hides(&mut departures, "tulip77\r"));
    }

    #[test]
    fn an_at_command_may_be_sent_in_pieces() {
        let mut departures = Departures::default();
        assert!(!hides(&mut departures, "AT+CPIN=\""));
        assert!(hides(&mut departures, "4711"));
        assert!(!hides(&mut departures, "\"\r"));
    }
}
