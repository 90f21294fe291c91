//! Works out when the bytes sent to a serial server will have left its port.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::Settings;

/// An echo that has been silent for this long is over.
const ECHO_GAP: Duration = Duration::from_secs(1);
/// Fewer bytes may turn up in the far end's own text by chance.
const MIN_ECHO: usize = 8;
/// Past this many bytes the echo is no longer followed, which bounds the memory.
const MAX_UNECHOED: usize = 1 << 20;
/// Allowed for the network and the server, on top of the port's own time.
const LATENCY: Duration = Duration::from_millis(50);

pub(super) struct Transit {
    pub(super) settings: Settings,
    /// When a port at this speed has sent the last byte. `None` before the first.
    done_at: Option<Instant>,
    /// The letters, digits and signs that have not come back. Far ends change or drop the others.
    unechoed: VecDeque<u8>,
    /// How many have.
    echoed: usize,
    /// How many bytes were sent after the last of either.
    trailing: usize,
    last_sent: Option<Instant>,
    last_echo: Option<Instant>,
}

impl Transit {
    pub(super) fn new(settings: Settings) -> Self {
        Self {
            settings,
            done_at: None,
            unechoed: VecDeque::new(),
            echoed: 0,
            trailing: 0,
            last_sent: None,
            last_echo: None,
        }
    }

    pub(super) fn note_sent(&mut self, bytes: &[u8], now: Instant) {
        if bytes.is_empty() {
            return;
        }
        // What had its time and never came back, such as a password, must not hide a later echo.
        if self.time_left(now).is_zero() {
            self.unechoed.clear();
            self.echoed = 0;
            self.trailing = 0;
            self.last_echo = None;
        }
        let start = self.done_at.map_or(now, |time| time.max(now));
        self.done_at = Some(start + self.time_for(bytes.len()));
        self.last_sent = Some(now);
        if self.unechoed.len() < MAX_UNECHOED {
            self.unechoed.extend(bytes.iter().filter(|byte| byte.is_ascii_graphic()));
        } else {
            // No byte is taken for the echo of this one.
            self.unechoed[0] = 0;
        }
        self.trailing = match bytes.iter().rposition(u8::is_ascii_graphic) {
            Some(last) => bytes.len() - last - 1,
            None => self.trailing + bytes.len(),
        };
    }

    /// Prompts and replies may stand between the echoed bytes.
    pub(super) fn note_received(&mut self, bytes: &[u8], now: Instant) {
        for byte in bytes.iter().filter(|byte| byte.is_ascii_graphic()) {
            if self.unechoed.pop_front_if(|next| next == byte).is_some() {
                self.last_echo = Some(now);
                self.echoed += 1;
                if self.unechoed.is_empty() && self.echoed >= MIN_ECHO {
                    self.done_at = Some(now + self.time_for(self.trailing));
                }
            }
        }
    }

    pub(super) fn is_unused(&self) -> bool {
        self.done_at.is_none()
    }

    /// Whether all has come back, but for a line end.
    pub(super) fn is_echoed(&self) -> bool {
        self.unechoed.is_empty() && self.echoed >= MIN_ECHO && self.trailing <= b"\r\n".len()
    }

    pub(super) fn time_left(&self, now: Instant) -> Duration {
        let by_speed = self.done_at.map(|time| time + LATENCY);
        // An echo that is still coming shows a port that is slower than we think.
        let by_echo = self.last_echo.filter(|_| !self.unechoed.is_empty()).map(|it| it + ECHO_GAP);
        by_speed.max(by_echo).map_or(Duration::ZERO, |time| time.saturating_duration_since(now))
    }

    /// The time since a byte was last sent or echoed.
    pub(super) fn since_progress(&self, now: Instant) -> Duration {
        let last = self.last_sent.max(self.last_echo);
        last.map_or(Duration::MAX, |time| now.saturating_duration_since(time))
    }

    /// A tenth is added, as no port sends without gaps.
    fn time_for(&self, count: usize) -> Duration {
        self.settings.character_time().mul_f64(count as f64 * 1.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 100 characters a second.
    fn sent(bytes: &[u8]) -> (Transit, Instant) {
        let mut transit = Transit::new(Settings { baud: 1000, ..Settings::default() });
        let start = Instant::now();
        transit.note_sent(bytes, start);
        (transit, start)
    }

    #[test]
    fn bytes_wait_behind_those_that_are_still_leaving() {
        let (mut transit, start) = sent(&[b'x'; 1000]);
        transit.note_sent(&[b'x'; 1000], start + Duration::from_secs(1));
        assert_eq!(transit.time_left(start).as_secs(), 22);
    }

    #[test]
    fn only_the_echo_of_every_line_ends_the_wait() {
        let (mut transit, start) = sent(&b"go\r".repeat(1000));
        transit.note_received(&b"go\r\nOK\r\n".repeat(999), start);
        assert!(!transit.is_echoed() && transit.time_left(start).as_secs() == 33);
        transit.note_received(b"go", start);
        assert!(transit.is_echoed() && transit.time_left(start).as_secs() == 0);
    }

    #[test]
    fn a_slow_echo_prolongs_the_wait() {
        let (mut transit, start) = sent(b"abc");
        let later = start + Duration::from_secs(5);
        transit.note_received(b"a", later);
        assert_eq!(transit.time_left(later), ECHO_GAP);
    }
}
