//! The last line that a script sent, and what its echo tells.

use kruffy_syntax::at;

/// No longer line is a command, and no more of the answer is needed to find an echo.
const KEPT: usize = 1024;

#[derive(Clone, Default)]
pub(super) struct Command {
    /// Without the line end.
    text: Vec<u8>,
    is_finished: bool,
    /// The line before it, whose echo may still come.
    previous: Vec<u8>,
    /// How many bytes had come, at the least, when its first and its last byte were sent.
    arrived_at_start: u64,
    arrived_at_end: u64,
    /// It began in the last send.
    is_new: bool,
    /// What has been read of the bytes that came after its start.
    heard: Vec<u8>,
}

impl Command {
    /// Adds to the line, or begins the next. `arrived` bytes have come so far.
    pub(super) fn extend(&mut self, bytes: &[u8], arrived: u64) {
        self.is_new = false;
        for &byte in bytes {
            let is_line_end = byte == b'\r' || byte == b'\n';
            // An LF after a CR ends no further line.
            if self.is_finished && byte != b'\n' {
                *self = Self { previous: std::mem::take(&mut self.text), ..Self::default() };
            }
            self.is_new |= self.text.is_empty();
            self.is_finished |= is_line_end;
            if !is_line_end && self.text.len() < KEPT {
                self.text.push(byte);
            }
        }
        self.set_arrived(arrived);
    }

    /// How many bytes had come when the last send was made.
    pub(super) fn set_arrived(&mut self, arrived: u64) {
        self.arrived_at_end = arrived;
        if self.is_new {
            self.arrived_at_start = arrived;
            self.heard.clear();
        }
    }

    /// `offset` counts all the bytes that came before this one.
    pub(super) fn hear(&mut self, byte: u8, offset: u64) {
        if offset >= self.arrived_at_start && self.heard.len() < KEPT {
            self.heard.push(byte);
        }
    }

    /// A bare CR only wakes the far end, and half a line has no answer yet.
    pub(super) fn is_whole(&self) -> bool {
        self.is_finished && !self.text.trim_ascii().is_empty() && self.text.len() < KEPT
    }

    fn is_for_modem(&self) -> bool {
        is_for_modem(&self.text)
    }

    /// Leaves out arguments and all that is no AT command, since they may be secret.
    pub(super) fn describe(&self) -> String {
        let commands = at::command_line(&self.text).filter(|_| self.is_for_modem());
        let Some(commands) = commands else { return "the last line".to_owned() };
        let first = at::parse(&self.text[commands]).next();
        format!("`AT{}`", first.map(|item| item.shown_name()).unwrap_or_default())
    }

    /// Whether a match that ends at `end` is older than the command. `unread` follows the match.
    pub(super) fn is_sent_after(&self, end: u64, unread: &[u8]) -> bool {
        // Only a modem can be relied on not to repeat a command in its answer.
        let is_echo_ahead = || {
            let mut lines = unread.split_inclusive(|byte| b"\r\n".contains(byte));
            lines.any(|line| line.strip_suffix(b"\r") == Some(&self.text))
        };
        end <= self.arrived_at_end || (self.is_for_modem() && is_echo_ahead())
    }

    /// Whether the last `length` bytes that were read are in the echo. `unread` follows them.
    pub(super) fn is_echo(&self, length: usize, unread: &[u8]) -> bool {
        let has_echoed = memchr::memmem::find(&self.heard, &self.text)
            .is_some_and(|at| at + self.text.len() < self.heard.len());
        if has_echoed || self.heard.len() >= KEPT {
            return false;
        }
        (length..=self.text.len()).any(|echoed| {
            let (start, rest) = self.text.split_at(echoed);
            let Some(before) = self.heard.strip_suffix(start) else { return false };
            // After words of the far end's own, it is an answer that repeats the command.
            let line = before.rsplit(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
            let is_whole_echo = unread.starts_with(rest);
            // On a slow line the rest is still to come, so the start has to say enough.
            let may_follow = rest.starts_with(unread) && echoed > length;
            line.trim_ascii().is_empty() && (is_whole_echo || may_follow)
        })
    }

    /// A script that waits for all of its command means to wait for the echo.
    pub(super) fn is_all_of(&self, pattern: &[u8]) -> bool {
        pattern.trim_ascii().len() >= self.text.trim_ascii().len()
    }

    /// How many characters the echo lacks, if it is the command with some of them left out.
    pub(super) fn dropped(&self) -> Option<usize> {
        let text = self.text.trim_ascii();
        if !self.is_whole() || memchr::memmem::find(&self.heard, text).is_some() {
            return None;
        }
        let mut lines = self.heard.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
        let echo = lines.find(|line| !line.is_empty() && *line != self.previous.trim_ascii())?;
        let mut rest = text.iter();
        let is_part = echo.iter().all(|byte| rest.any(|sent| sent == byte));
        let is_telling = echo.len() >= 2 && echo.len() * 2 >= text.len() && echo[0] == text[0];
        (is_part && is_telling).then(|| text.len() - echo.len())
    }
}

fn is_for_modem(line: &[u8]) -> bool {
    let commands = at::command_line(line);
    // Words that only start with "at" soon come to a letter that is no command.
    let is_known = |item: at::Item| item.command.is_some() || item.name.len() > 1;
    commands.is_some_and(|commands| at::parse(&line[commands]).all(is_known))
        && (line.trim_ascii_start().starts_with(b"AT") || line.contains(&b'+'))
}
