//! How long the script can take.

use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::call::Call;
use crate::places::Place;

/// A call would take longest if each reply came at the last moment. The limit of a wait whose text
/// was there already is known only from another call, so the sum is made at the end.
#[derive(Default)]
pub(crate) struct Longest {
    limits: FxHashMap<Place, Duration>,
    /// By the waits that succeeded: the longest time that such a call spent outside them.
    calls: FxHashMap<Vec<Place>, Duration>,
    has_hung: bool,
}

impl Longest {
    pub(crate) fn add(&mut self, call: &Call) {
        if call.hangs() {
            self.has_hung = true;
            return;
        }
        let mut succeeded = Vec::new();
        let mut outside = call.duration;
        for (index, wait) in call.waits.iter().enumerate() {
            if let Some(deadline) = wait.deadline {
                let limit = self.limits.entry(wait.place).or_default();
                *limit = deadline.saturating_sub(wait.since).max(*limit);
            }
            // One timer may limit several waits, and then only the last can use it up.
            let next = call.waits.get(index + 1).filter(|next| next.since > wait.since);
            let shares_deadline = next.is_some_and(|next| next.deadline == wait.deadline);
            if wait.matched.is_some() && !(wait.deadline.is_some() && shares_deadline) {
                succeeded.push(wait.place);
                outside = outside.saturating_sub(wait.took);
            }
        }
        let known = self.calls.entry(succeeded).or_default();
        *known = outside.max(*known);
    }

    /// `None` if it can take for ever.
    pub(crate) fn total(&self) -> Option<Duration> {
        let totals = self.calls.iter().map(|(waits, outside)| {
            *outside + waits.iter().filter_map(|place| self.limits.get(place)).sum::<Duration>()
        });
        (!self.has_hung).then(|| totals.max().unwrap_or_default())
    }
}

/// As in "2 min 5 s", rounded up to a second.
pub fn spoken(time: Duration) -> String {
    let seconds = time.as_secs() + u64::from(time.subsec_nanos() > 0);
    let parts = [(seconds / 3600, "h"), (seconds / 60 % 60, "min"), (seconds % 60, "s")];
    let parts = parts.into_iter().filter(|&(count, _)| count > 0);
    let words: Vec<String> = parts.map(|(count, unit)| format!("{count} {unit}")).collect();
    if words.is_empty() { "0 s".into() } else { words.join(" ") }
}

#[test]
fn a_time_is_rounded_up_and_has_no_empty_part() {
    assert_eq!(spoken(Duration::from_millis(3_604_200)), "1 h 5 s");
    assert_eq!(spoken(Duration::ZERO), "0 s");
}
