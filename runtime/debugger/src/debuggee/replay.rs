//! Runs a part of the past again, with replies from the journal.

use kruffy_machine::{Event, Machine, Meter, StatementId};

use super::history::History;

/// Where a replay halts, besides its first and last statement.
#[derive(Clone, Copy)]
pub(super) enum Halts<'a> {
    Everywhere,
    At(&'a [StatementId]),
}

pub(super) struct Replay<'a> {
    pub(super) machine: Box<dyn Machine>,
    meter: Meter,
    history: &'a mut History,
    halts: Halts<'a>,
    /// The statement count at which it ends.
    last: u64,
    is_over: bool,
}

impl<'a> Replay<'a> {
    pub(super) fn new(
        history: &'a mut History,
        checkpoint: usize,
        last: u64,
        halts: Halts<'a>,
    ) -> Self {
        let mut meter = Meter::default();
        if let Halts::At(statements) = halts {
            meter.mark(statements.iter().copied());
        }
        meter.rewind(history.count_at(checkpoint));
        meter.allow(0);
        let machine = history.restore(checkpoint);
        Self { machine, meter, history, halts, last, is_over: false }
    }

    /// The machine as it was at a statement count.
    pub(super) fn machine_at(
        history: &'a mut History,
        checkpoint: usize,
        count: u64,
    ) -> Box<dyn Machine> {
        let mut replay = Self::new(history, checkpoint, count, Halts::At(&[]));
        while replay.next_halt().is_some() {}
        replay.machine
    }

    /// Runs to the next halt, and gives its statement count.
    pub(super) fn next_halt(&mut self) -> Option<u64> {
        while !self.is_over {
            match self.machine.run(&mut self.meter) {
                Event::Halted => {
                    let count = self.meter.count();
                    self.is_over = count >= self.last;
                    self.meter.allow(match self.halts {
                        Halts::Everywhere => 1,
                        Halts::At(_) => self.last.saturating_sub(count),
                    });
                    return Some(count);
                }
                Event::Request(_) => match self.history.next_reply() {
                    Some(Ok(reply)) => self.machine.resume(reply),
                    _ => self.is_over = true,
                },
                Event::Finished(_) | Event::Failed(_) => self.is_over = true,
            }
        }
        None
    }
}
