//! The past of a run: checkpoints of the machine, and a journal of the world's replies.
//!
//! A machine does the same again when it is given the same replies. So an earlier state is
//! restored by replaying from a checkpoint, and nothing is sent, written or executed twice.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use kruffy_machine::{Machine, Reply};
use kruffy_world::{Halt, Snapshot};

use super::line_report::Totals;

const MAX_CHECKPOINTS: usize = 16;
const MAX_JOURNAL_SIZE: usize = 256 << 20;
/// The fewest statements between two checkpoints.
pub(super) const SPACING: u64 = 20_000;
/// About the most work that one step back has to do again.
const LONGEST_REPLAY: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct History {
    /// Oldest first, and never before the start of the journal.
    checkpoints: Vec<Checkpoint>,
    journal: VecDeque<JournalEntry>,
    /// In bytes, roughly.
    journal_size: usize,
    size_since_checkpoint: usize,
    /// How many entries have been dropped from the start of the journal.
    dropped: usize,
    /// How many replies the machine has had. After a step back, the journal has more.
    cursor: usize,
    next_checkpoint_at: Option<Instant>,
    /// The world before an interrupted request, which comes after the journal's last entry.
    interrupted: Option<WorldSnapshot>,
    /// The machine has been taken back since it last asked the world.
    has_gone_back: bool,
}

pub(super) struct JournalEntry {
    /// An error is the world's reason for ending the run.
    pub(super) outcome: Result<Reply, Halt>,
    pub(super) before: WorldSnapshot,
}

/// The world before a request.
pub(super) struct WorldSnapshot {
    /// An error says why the request cannot be undone.
    pub(super) state: Result<Snapshot, &'static str>,
    pub(super) totals: Totals,
}

impl JournalEntry {
    fn size(&self) -> usize {
        size_of::<Self>()
            + self.outcome.as_ref().map_or(0, Reply::size)
            + self.before.state.as_ref().map_or(0, Snapshot::size)
    }
}

struct Checkpoint {
    machine: Box<dyn Machine>,
    /// How many statements had begun.
    count: u64,
    cursor: usize,
}

impl History {
    /// Whether the world is ahead of the machine.
    pub(super) fn is_in_past(&self) -> bool {
        self.snapshots_ahead().next().is_some()
    }

    /// How far the world had come at the machine's position, if it is ahead now.
    pub(super) fn totals_in_past(&self) -> Option<Totals> {
        self.snapshots_ahead().next().map(|snapshot| snapshot.totals)
    }

    /// How far the world had come when the interrupted request first began.
    pub(super) fn totals_of_interrupted(&self) -> Option<Totals> {
        self.interrupted.as_ref().map(|snapshot| snapshot.totals)
    }

    /// Why the world cannot be wound back to the machine, if it cannot.
    pub(super) fn obstacle(&self) -> Option<&'static str> {
        self.snapshots_ahead().find_map(|snapshot| snapshot.state.as_ref().err().copied())
    }

    /// The world before each request that it has seen and the machine has not made yet.
    fn snapshots_ahead(&self) -> impl Iterator<Item = &WorldSnapshot> {
        let answered = self.journal.range(self.next_index()..).map(|entry| &entry.before);
        let interrupted = self.interrupted.iter().filter(|_| self.has_gone_back);
        answered.chain(interrupted)
    }

    /// Where the machine's next reply is in the journal.
    fn next_index(&self) -> usize {
        self.cursor - self.dropped
    }

    /// Forgets everything. If the world is ahead, gives it as it was at the machine's position.
    pub(super) fn clear(&mut self) -> Option<WorldSnapshot> {
        let mut old = std::mem::take(self);
        match old.journal.remove(old.next_index()) {
            Some(entry) => Some(entry.before),
            None if old.has_gone_back => old.interrupted,
            None => None,
        }
    }

    pub(super) fn note_interrupted(&mut self, before: WorldSnapshot) {
        self.interrupted = Some(before);
        self.has_gone_back = false;
    }

    /// `None` once the machine has caught up with the world.
    pub(super) fn next_reply(&mut self) -> Option<Result<Reply, Halt>> {
        let entry = self.journal.get(self.next_index())?;
        self.cursor += 1;
        Some(entry.outcome.clone())
    }

    pub(super) fn record(&mut self, entry: JournalEntry) {
        self.interrupted = None;
        let size = entry.size();
        self.journal_size += size;
        self.size_since_checkpoint += size;
        self.journal.push_back(entry);
        self.cursor += 1;
        while self.journal_size > MAX_JOURNAL_SIZE {
            self.drop_oldest();
        }
    }

    /// Drops the oldest checkpoint, and the replies that only it needed.
    fn drop_oldest(&mut self) {
        if !self.checkpoints.is_empty() {
            self.checkpoints.remove(0);
        }
        let first_kept = self.checkpoints.first().map_or(self.cursor, |oldest| oldest.cursor);
        for entry in self.journal.drain(..first_kept - self.dropped) {
            self.journal_size -= entry.size();
        }
        self.dropped = first_kept;
    }

    /// Call this where the machine has halted before a statement.
    pub(super) fn checkpoint_if_due(&mut self, machine: &dyn Machine, count: u64) {
        if !self.is_checkpoint_due(count) {
            return;
        }
        let started = Instant::now();
        self.add_checkpoint(machine, count);
        self.size_since_checkpoint = 0;
        // However large the state grows, copying it takes about a tenth of the time at most.
        let interval = LONGEST_REPLAY.max(started.elapsed() * 10);
        self.next_checkpoint_at = Some(Instant::now() + interval);
    }

    fn is_checkpoint_due(&self, count: u64) -> bool {
        let Some(last) = self.checkpoints.last() else { return true };
        if count <= last.count {
            return false;
        }
        // The journal can only be cut at a checkpoint.
        if self.size_since_checkpoint > MAX_JOURNAL_SIZE / 8 {
            return true;
        }
        if count < last.count + SPACING {
            return false;
        }
        count >= 2 * last.count || self.next_checkpoint_at < Some(Instant::now())
    }

    pub(super) fn add_checkpoint(&mut self, machine: &dyn Machine, count: u64) {
        let checkpoint = Checkpoint { machine: machine.checkpoint(), count, cursor: self.cursor };
        self.checkpoints.insert(self.checkpoints_before(count), checkpoint);
        if self.checkpoints.len() > MAX_CHECKPOINTS
            && let Some(index) = self.least_useful_checkpoint(count)
        {
            self.checkpoints.remove(index);
        }
    }

    /// Checkpoints should be dense near `now` and sparse far from it. The first and last stay.
    fn least_useful_checkpoint(&self, now: u64) -> Option<usize> {
        let usefulness = |index: usize| {
            let gap_without_it = self.count_at(index + 1) - self.count_at(index - 1);
            let distance = self.count_at(index).abs_diff(now);
            gap_without_it as f64 / distance as f64
        };
        let inner = 1..self.checkpoints.len() - 1;
        inner.min_by(|&one, &other| usefulness(one).total_cmp(&usefulness(other)))
    }

    /// How many checkpoints are older than this statement count.
    pub(super) fn checkpoints_before(&self, count: u64) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.count < count)
    }

    pub(super) fn count_at(&self, checkpoint: usize) -> u64 {
        self.checkpoints[checkpoint].count
    }

    /// Gives a copy of a checkpoint's machine. The replies that follow are those that it needs.
    pub(super) fn restore(&mut self, checkpoint: usize) -> Box<dyn Machine> {
        let checkpoint = &self.checkpoints[checkpoint];
        self.cursor = checkpoint.cursor;
        self.has_gone_back = true;
        checkpoint.machine.checkpoint()
    }
}
