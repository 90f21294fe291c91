//! The replies and unsolicited codes that a peer file adds, and answers that come later.

use std::time::Duration;

use kruffy_syntax::at::{CmeError, Failure};

use super::commands::Next;
use super::{Code, Modem, State};

impl Modem {
    /// Answers `command` as the peer file says, and adds to `delay`. `None` leaves it to the modem.
    pub(super) fn give_own_reply(
        &mut self,
        command: &[u8],
        delay: &mut Duration,
        now: Duration,
    ) -> Option<Next> {
        let mut replies = self.replies.iter_mut();
        let reply = replies.find(|it| it.times != Some(0) && starts_with(command, &it.command))?;
        reply.times = reply.times.map(|times| times - 1);
        let reply = reply.clone();
        *delay += reply.after.map_or(Duration::ZERO, Duration::from);
        reply.lines.iter().flatten().for_each(|line| self.inform(line));
        if let Some(number) = reply.error {
            return Some(self.fail(Failure::Cme(CmeError(number))));
        }
        let Some(result) = reply.result else { return reply.lines.map(|_| Next::Command) };
        Some(match Code::ALL.into_iter().find(|code| code.text() == result) {
            Some(Code::Ok) => Next::Command,
            Some(Code::Connect) if self.call.is_none() => {
                self.place_call(&[], true, now + *delay);
                Next::Nothing
            }
            Some(code) => Next::Result(code),
            None if result.is_empty() || self.profile.quiet => Next::Nothing,
            None => {
                self.inform(&result);
                Next::Nothing
            }
        })
    }

    /// Schedules the codes that follow `command` or, with none, the start.
    pub(super) fn schedule_unsolicited(&mut self, command: Option<&[u8]>, now: Duration) {
        let mut due = Vec::new();
        for code in &self.unsolicited {
            let is_due = match (command, &code.follows) {
                (Some(command), Some(follows)) => starts_with(command, follows),
                (None, None) => true,
                _ => false,
            };
            if is_due {
                let after = code.after.map_or(Duration::ZERO, Duration::from);
                due.push((now + after, self.framed(&code.text)));
            }
        }
        due.into_iter().for_each(|(time, text)| self.schedule(time, text));
    }

    pub(super) fn schedule(&mut self, time: Duration, text: Vec<u8>) {
        let index = self.scheduled.partition_point(|(other, _)| *other <= time);
        self.scheduled.insert(index, (time, text));
    }

    /// During a call it would be taken for data, so it is held until the modem takes commands.
    pub(super) fn next_scheduled(&self) -> Option<Duration> {
        let is_online = matches!(self.state, State::Online);
        self.scheduled.front().filter(|_| !is_online).map(|(time, _)| *time)
    }
}

/// Whether `command` starts with `pattern`, apart from case, blanks and the pattern's `AT`.
/// A name or a number must be whole: `+CG` does not start `+CGATT`, but `D` starts `DT5`.
fn starts_with(command: &[u8], pattern: &str) -> bool {
    let command = plain(command);
    let pattern = plain(pattern.as_bytes());
    let pattern = pattern.strip_prefix(b"AT").unwrap_or(&pattern);
    let Some(rest) = command.strip_prefix(pattern) else { return false };
    match (pattern.last(), rest.first()) {
        (_, None) => true,
        (None, Some(_)) => false,
        _ if pattern.starts_with(b"D") => true,
        (Some(last), Some(next)) if last.is_ascii_alphabetic() && pattern.len() <= 2 => {
            !next.is_ascii_alphabetic()
        }
        (Some(last), Some(next)) => !(last.is_ascii_alphanumeric() && next.is_ascii_alphanumeric()),
    }
}

fn plain(text: &[u8]) -> Vec<u8> {
    text.iter().filter(|byte| !byte.is_ascii_whitespace()).map(u8::to_ascii_uppercase).collect()
}
