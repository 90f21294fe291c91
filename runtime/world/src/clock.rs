//! The time of a run.

use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClockKind {
    #[default]
    Real,
    /// Jumps to the next event, so that a run is instant and repeatable.
    Virtual,
}

impl std::str::FromStr for ClockKind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "real" => Ok(Self::Real),
            "virtual" => Ok(Self::Virtual),
            _ => Err(format!("the clock is `real` or `virtual`, not `{name}`")),
        }
    }
}

pub(crate) struct Clock {
    pub(crate) kind: ClockKind,
    /// The time up to `running_since`.
    counted: Duration,
    /// `None` while the clock stands still, as a virtual one always does.
    running_since: Option<Instant>,
}

impl Clock {
    pub(crate) fn new(kind: ClockKind) -> Self {
        let mut clock = Self { kind, counted: Duration::ZERO, running_since: None };
        clock.thaw();
        clock
    }

    pub(crate) fn now(&self) -> Duration {
        self.counted + self.running_since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    pub(crate) fn freeze(&mut self) {
        self.counted = self.now();
        self.running_since = None;
    }

    pub(crate) fn thaw(&mut self) {
        if self.kind == ClockKind::Real {
            self.running_since.get_or_insert_with(Instant::now);
        }
    }

    /// For a clock that stands still.
    pub(crate) fn set(&mut self, time: Duration) {
        self.counted = time;
    }

    /// Moves a virtual clock on.
    pub(crate) fn jump_to(&mut self, time: Duration) {
        if self.kind == ClockKind::Virtual {
            self.counted = self.counted.max(time);
        }
    }

    /// A virtual day starts at noon UTC on 1 January 2000.
    pub(crate) fn time_of_day(&self) -> jiff::ZonedDateTime {
        match self.kind {
            ClockKind::Real => jiff::ZonedDateTime::now(),
            ClockKind::Virtual => {
                let start = jiff::Timestamp::constant(946_728_000, 0);
                start
                    .saturating_add(self.now())
                    .unwrap_or(start)
                    .to_zoned_datetime(jiff::tz::TimeZone::UTC)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: Duration = Duration::from_secs(60);

    #[test]
    fn a_virtual_clock_never_jumps_back() {
        let mut clock = Clock::new(ClockKind::Virtual);
        clock.jump_to(2 * MINUTE);
        clock.jump_to(MINUTE);
        assert_eq!(clock.now(), 2 * MINUTE);
    }

    #[test]
    fn a_frozen_real_clock_neither_runs_nor_jumps() {
        let mut clock = Clock::new(ClockKind::Real);
        clock.freeze();
        let frozen = clock.now();
        clock.jump_to(frozen + MINUTE);
        assert_eq!(clock.now(), frozen);
    }

    #[test]
    fn a_virtual_day_starts_at_noon() {
        let mut clock = Clock::new(ClockKind::Virtual);
        clock.jump_to(MINUTE);
        assert_eq!(clock.time_of_day().datetime().to_string(), "2000-01-01T12:01:00");
    }
}
