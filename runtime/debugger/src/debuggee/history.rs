//! The past of a run: checkpoints of the machine, and the journal of the world's replies.
//!
//! A machine does the same again when it is given the same replies. So any earlier moment is a
//! checkpoint and some replaying away, and nothing is sent, written or executed twice.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use kruffy_machine::{Event, Machine, Meter, Reply, StatementId};
use kruffy_world::Moment;

use super::line_report::Totals;

const MAX_CHECKPOINTS: usize = 16;
const MAX_JOURNAL_SIZE: usize = 256 << 20;
/// The fewest statements between two checkpoints.
const SPACING: u64 = 20_000;
/// About the most work that one step back has to do again.
const LONGEST_STRETCH: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct History {
    /// In order, and never before the start of the journal.
    checkpoints: Vec<Checkpoint>,
    journal: VecDeque<Entry>,
    journal_size: usize,
    /// What the journal has taken in since the last checkpoint.
    fresh_size: usize,
    /// How many replies have been forgotten.
    forgotten: usize,
    /// How many replies the machine has had, as it now is.
    cursor: usize,
    next_due: Option<Instant>,
    /// The world before the request that it is in the middle of, which follows the journal.
    interrupted: Option<Before>,
    /// The machine has been taken back since it last asked the world.
    has_gone_back: bool,
}

pub(super) struct Entry {
    /// An error is the world's reason for ending the run.
    pub(super) reply: Result<Reply, String>,
    pub(super) before: Before,
}

/// The world before a request.
pub(super) struct Before {
    /// An error says why it cannot be had again.
    pub(super) moment: Result<Moment, &'static str>,
    pub(super) totals: Totals,
}

impl Entry {
    fn size(&self) -> usize {
        size_of::<Self>()
            + self.reply.as_ref().map_or(0, Reply::size)
            + self.before.moment.as_ref().map_or(0, Moment::size)
    }
}

struct Checkpoint {
    machine: Box<dyn Machine>,
    count: u64,
    cursor: usize,
}

/// A machine that stands before a statement of the past.
pub(super) struct Past<T> {
    pub(super) machine: Box<dyn Machine>,
    pub(super) count: u64,
    /// `None` if this is just where history ends.
    pub(super) found: Option<T>,
}

impl History {
    /// Whether the world has already moved on from the machine's present.
    pub(super) fn is_in_past(&self) -> bool {
        self.cursor < self.forgotten + self.journal.len()
            || (self.has_gone_back && self.interrupted.is_some())
    }

    /// How far the world had come at the machine's present, if it has moved on since.
    pub(super) fn totals_in_past(&self) -> Option<Totals> {
        let answered = self.journal.get(self.cursor - self.forgotten).map(|it| &it.before);
        let interrupted = self.interrupted.as_ref().filter(|_| self.has_gone_back);
        answered.or(interrupted).map(|before| before.totals)
    }

    /// How far the world had come when the request that was broken into first began.
    pub(super) fn totals_of_interrupted(&self) -> Option<Totals> {
        self.interrupted.as_ref().map(|before| before.totals)
    }

    /// Why the world cannot be wound back to the machine, if it cannot.
    pub(super) fn obstacle(&self) -> Option<&'static str> {
        let answered = self.journal.range(self.cursor - self.forgotten..).map(|it| &it.before);
        let interrupted = self.interrupted.iter().filter(|_| self.has_gone_back);
        answered.chain(interrupted).find_map(|it| it.moment.as_ref().err().copied())
    }

    /// Ends history, and gives the world as it was at the machine's present if it has moved on.
    pub(super) fn end(&mut self) -> Option<Moment> {
        let mut old = std::mem::take(self);
        let answered = old.journal.remove(old.cursor - old.forgotten).map(|it| it.before);
        answered.or(old.interrupted.filter(|_| old.has_gone_back))?.moment.ok()
    }

    pub(super) fn note_interrupted(&mut self, before: Before) {
        self.interrupted = Some(before);
        self.has_gone_back = false;
    }

    pub(super) fn replay(&mut self) -> Option<Result<Reply, String>> {
        let entry = self.journal.get(self.cursor - self.forgotten)?;
        self.cursor += 1;
        Some(entry.reply.clone())
    }

    pub(super) fn record(&mut self, entry: Entry) {
        self.interrupted = None;
        let size = entry.size();
        self.journal_size += size;
        self.fresh_size += size;
        self.journal.push_back(entry);
        self.cursor += 1;
        while self.journal_size > MAX_JOURNAL_SIZE {
            self.forget_oldest();
        }
    }

    /// Call this where the machine has halted. Checkpoints grow rarer as the run goes on, so that
    /// copying a growing state costs a fixed share of the time.
    pub(super) fn consider(&mut self, machine: &dyn Machine, count: u64) {
        let is_due = |last: &Checkpoint| {
            let is_late = || count >= 2 * last.count || self.next_due < Some(Instant::now());
            count > last.count
                && (self.fresh_size > MAX_JOURNAL_SIZE / 8
                    || (count >= last.count + SPACING && is_late()))
        };
        if self.checkpoints.last().is_none_or(is_due) {
            let started = Instant::now();
            self.keep(machine, count);
            self.fresh_size = 0;
            self.next_due = Some(Instant::now() + LONGEST_STRETCH.max(started.elapsed() * 10));
        }
    }

    /// With too many, the one goes whose loss leaves the smallest gap for its distance from here.
    fn keep(&mut self, machine: &dyn Machine, count: u64) {
        let checkpoint = Checkpoint { machine: machine.checkpoint(), count, cursor: self.cursor };
        let all = &mut self.checkpoints;
        all.insert(all.partition_point(|it| it.count < count), checkpoint);
        if all.len() > MAX_CHECKPOINTS {
            let loss = |index: usize| {
                (all[index + 1].count - all[index - 1].count) as f64
                    / all[index].count.abs_diff(count) as f64
            };
            let least = (1..all.len() - 1).min_by(|&one, &other| loss(one).total_cmp(&loss(other)));
            least.map(|index| all.remove(index));
        }
    }

    fn forget_oldest(&mut self) {
        self.checkpoints.drain(..self.checkpoints.len().min(1));
        let kept_from = self.checkpoints.first().map_or(self.cursor, |oldest| oldest.cursor);
        let dropped = self.journal.drain(..kept_from - self.forgotten);
        self.journal_size -= dropped.map(|entry| entry.size()).sum::<usize>();
        self.forgotten = kept_from;
    }

    /// Goes to the last statement before the count `now` of which `look` says something, or else
    /// as far back as history reaches. With `only`, just those statements need a look. `look` is
    /// also told when it starts on another stretch. What `give_up` gives ends the search where it is.
    pub(super) fn go_back<T>(
        &mut self,
        now: u64,
        only: Option<&[StatementId]>,
        mut look: impl FnMut(&dyn Machine, u64, bool) -> Option<T>,
        give_up: impl Fn() -> Option<T>,
    ) -> Option<Past<T>> {
        self.keep_one_before(now);
        let (mut last, mut found) = (now.checked_sub(1)?, None);
        let stretches = self.checkpoints.partition_point(|it| it.count < now);
        for index in (0..stretches).rev() {
            let first = self.checkpoints[index].count;
            self.has_gone_back = true;
            self.walk(index, last, only, |machine, count| {
                let reason = give_up().map(|it| (it, last));
                let goes_on = reason.is_none();
                found = reason
                    .or_else(|| look(machine, count, count == first).map(|it| (it, count)))
                    .or(found.take());
                goes_on
            });
            if found.is_some() || index == 0 {
                let count = found.as_ref().map_or(first, |it| it.1);
                let machine = self.walk(index, count, Some(&[]), |_, _| true);
                return Some(Past { machine, count, found: found.map(|it| it.0) });
            }
            last = first;
        }
        None
    }

    /// Makes the next steps back short.
    fn keep_one_before(&mut self, now: u64) {
        let before = self.checkpoints.iter().rposition(|it| it.count < now);
        if let Some(index) = before.filter(|&it| self.checkpoints[it].count + 2 * SPACING < now) {
            let machine = self.walk(index, now - SPACING, Some(&[]), |_, _| true);
            self.keep(&*machine, now - SPACING);
        }
    }

    /// Replays from a checkpoint up to the count `last`, and shows `visit` each halt on the way
    /// for as long as it agrees.
    fn walk(
        &mut self,
        checkpoint: usize,
        last: u64,
        only: Option<&[StatementId]>,
        mut visit: impl FnMut(&dyn Machine, u64) -> bool,
    ) -> Box<dyn Machine> {
        let start = &self.checkpoints[checkpoint];
        let (mut machine, mut meter) = (start.machine.checkpoint(), Meter::default());
        self.cursor = start.cursor;
        meter.mark(only.into_iter().flatten().copied());
        meter.rewind(start.count);
        meter.allow(0);
        loop {
            match machine.run(&mut meter) {
                Event::Halted => {
                    if !visit(&*machine, meter.count()) || meter.count() >= last {
                        return machine;
                    }
                    meter.allow(if only.is_some() { last - meter.count() } else { 1 });
                }
                Event::Request(_) if let Some(Ok(reply)) = self.replay() => machine.resume(reply),
                _ => return machine,
            }
        }
    }
}
