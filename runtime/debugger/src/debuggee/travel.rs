//! Going back in a run, and changing its course.

use kruffy_machine::{Machine, StatementId};
use kruffy_world::Interrupt;

use super::history::WorldSnapshot;
use super::search::{Reverse, Search};
use super::{Debuggee, Stop};
use crate::breakpoints::Breakpoints;
use crate::client;
use crate::console::RecordingLoss;
use crate::protocol::events::Rewound;

impl Debuggee {
    /// `None` means that history ended before a reason to stop was found.
    pub(crate) fn go_back(
        &mut self,
        kind: Reverse,
        breakpoints: &mut Breakpoints,
        cancel: &Interrupt,
    ) -> Option<Stop> {
        let mut search = Search { kind, depth: self.machine.depth(), breakpoints, cancel };
        let destination = search.run(&mut self.history, self.meter.count())?;
        self.world.ask_again();
        self.machine = destination.machine;
        self.stand_at(destination.count);
        self.refresh_breakpoints(breakpoints);
        destination.stop
    }

    fn stand_at(&mut self, count: u64) {
        self.pending = None;
        self.failure = None;
        self.deferred = None;
        self.last_checked = Some(count);
        self.meter.rewind(count);
    }

    /// Fails after a step back, when the console must not act on the world.
    pub(crate) fn check_present(&self) -> Result<(), &'static str> {
        if self.history.is_in_past() {
            Err("this is the past, and the world has moved on: step forward to the present first")
        } else {
            Ok(())
        }
    }

    /// Changes the machine. After a step back the world is wound back to it, if it can be.
    /// History then starts afresh, since a replay would not repeat the change.
    pub(crate) fn edit(
        &mut self,
        breakpoints: &mut Breakpoints,
        change: impl FnOnce(&mut dyn Machine) -> Result<(), String>,
    ) -> Result<(), String> {
        if let Some(obstacle) = self.history.obstacle() {
            return Err(format!(
                "this is the past, and {obstacle} since: step forward to the present first"
            ));
        }
        // A change that fails halfway must leave no trace, so it is made on a copy.
        let mut changed = self.machine.checkpoint();
        change(&mut *changed)?;
        self.console.state().recording.discard(RecordingLoss::Edited);
        if let Some(snapshot) = self.history.clear() {
            self.rewind_world(snapshot)?;
            self.matched = changed.matches().last().map_or(0, |found| found.bytes.end);
        }
        self.machine = changed;
        if self.pending.is_none() {
            self.world.abandon();
        }
        if self.is_at_boundary() {
            self.history.checkpoint_if_due(&*self.machine, self.meter.count());
        }
        breakpoints.forget_from(self.meter.count() + 1);
        self.refresh_breakpoints(breakpoints);
        if self.run_mode.is_none() {
            self.report_stop();
        }
        Ok(())
    }

    fn rewind_world(&mut self, snapshot: WorldSnapshot) -> Result<(), String> {
        self.world.rewind(snapshot.state?)?;
        self.forget_reports_since(snapshot.totals);
        let (sent, received) = self.world.traffic_totals();
        tracing::debug!(sent, received, "wound the world back");
        client::event(Rewound { sent, received });
        client::console("The world is wound back to here.\n", None);
        Ok(())
    }

    pub(crate) fn jump(
        &mut self,
        statement: StatementId,
        breakpoints: &mut Breakpoints,
    ) -> Result<(), String> {
        self.edit(breakpoints, |machine| machine.jump(statement))?;
        self.world.abandon();
        self.stand_at(self.meter.count());
        self.history.checkpoint_if_due(&*self.machine, self.meter.count());
        Ok(())
    }
}
