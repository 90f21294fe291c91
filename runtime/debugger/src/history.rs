//! The past of a run: checkpoints of the machine, and the journal of the world's replies.
//!
//! A machine does the same again when it is given the same replies. So any earlier moment is a
//! checkpoint and some replaying away, and nothing is sent, written or executed twice.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use kruffy_machine::{Event, Machine, Meter, Reply};

const MAX_CHECKPOINTS: usize = 32;
const MAX_JOURNAL_SIZE: usize = 256 << 20;
/// A checkpoint is due after this many statements, if the last one has paid for itself.
const SPACING: u64 = 20_000;

#[derive(Default)]
pub(crate) struct History {
    /// Never before the start of the journal.
    checkpoints: VecDeque<Checkpoint>,
    journal: VecDeque<Reply>,
    journal_size: usize,
    /// How many replies have been forgotten.
    forgotten: usize,
    /// How many replies the machine has had, as it now is.
    cursor: usize,
    next_affordable: Option<Instant>,
}

struct Checkpoint {
    machine: Box<dyn Machine>,
    count: u64,
    cursor: usize,
}

impl History {
    /// Whether the world has already moved on from the machine's present.
    pub(crate) fn is_in_past(&self) -> bool {
        self.cursor < self.forgotten + self.journal.len()
    }

    pub(crate) fn replay(&mut self) -> Option<Reply> {
        self.journal.get(self.cursor - self.forgotten).cloned().inspect(|_| self.cursor += 1)
    }

    pub(crate) fn record(&mut self, reply: &Reply) {
        self.journal_size += reply.size();
        self.journal.push_back(reply.clone());
        self.cursor += 1;
        while self.journal_size > MAX_JOURNAL_SIZE {
            self.forget_oldest();
        }
    }

    /// Call this where the machine has halted.
    pub(crate) fn consider(&mut self, machine: &dyn Machine, count: u64) {
        let is_due = |last: &Checkpoint| {
            count >= last.count + SPACING
                && self.next_affordable.is_none_or(|it| it <= Instant::now())
        };
        if self.checkpoints.back().is_none_or(is_due) {
            let started = Instant::now();
            self.checkpoints.push_back(Checkpoint {
                machine: machine.checkpoint(),
                count,
                cursor: self.cursor,
            });
            self.next_affordable =
                Some(Instant::now() + (started.elapsed() * 10).max(Duration::from_millis(5)));
            if self.checkpoints.len() > MAX_CHECKPOINTS {
                self.forget_oldest();
            }
        }
    }

    fn forget_oldest(&mut self) {
        self.checkpoints.pop_front();
        let kept_from = self.checkpoints.front().map_or(self.cursor, |oldest| oldest.cursor);
        self.journal_size -= self
            .journal
            .drain(..kept_from - self.forgotten)
            .map(|reply| reply.size())
            .sum::<usize>();
        self.forgotten = kept_from;
    }

    /// Goes to the last statement before `now` that `fits`, and says whether there was one. If
    /// not, it goes as far back as history reaches.
    pub(crate) fn go_back(
        &mut self,
        now: u64,
        mut fits: impl FnMut(&dyn Machine) -> bool,
    ) -> Option<(Box<dyn Machine>, u64, bool)> {
        let mut end = now;
        for index in (0..self.checkpoints.partition_point(|it| it.count < now)).rev() {
            let mut found = None;
            self.walk(index, end - 1, |machine, count| {
                found = fits(machine).then_some(count).or(found)
            });
            end = self.checkpoints[index].count;
            if found.is_some() || index == 0 {
                let count = found.unwrap_or(end);
                return Some((self.walk(index, count, |_, _| {}), count, found.is_some()));
            }
        }
        None
    }

    /// Replays from a checkpoint up to the count `last`, and shows `visit` each statement.
    fn walk(
        &mut self,
        checkpoint: usize,
        last: u64,
        mut visit: impl FnMut(&dyn Machine, u64),
    ) -> Box<dyn Machine> {
        let start = &self.checkpoints[checkpoint];
        let (mut machine, mut meter) = (start.machine.checkpoint(), Meter::default());
        self.cursor = start.cursor;
        meter.rewind(start.count);
        meter.allow(0);
        loop {
            match machine.run(&mut meter) {
                Event::Halted => {
                    visit(&*machine, meter.count());
                    if meter.count() >= last {
                        return machine;
                    }
                    meter.allow(1);
                }
                Event::Request(_) if let Some(reply) = self.replay() => machine.resume(reply),
                _ => return machine,
            }
        }
    }
}
