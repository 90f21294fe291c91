//! Going back in a run, and changing its course.

use kruffy_machine::{Machine, StatementId};
use kruffy_world::Interrupt;
use serde_json::json;

use super::{Debuggee, Stop};
use crate::breakpoints::Breakpoints;
use crate::client;

impl Debuggee {
    /// To the statement before, over any call, or else to the last breakpoint. `None` means that
    /// history ended first.
    pub(crate) fn go_back(
        &mut self,
        is_step: bool,
        breakpoints: &mut Breakpoints,
        urgent: &Interrupt,
    ) -> Option<Stop> {
        let (now, depth, marked) =
            (self.meter.count(), self.machine.depth(), breakpoints.statements());
        let only = (!is_step && !breakpoints.watches_data()).then_some(&marked[..]);
        let look = |machine: &dyn Machine, count, is_first| {
            if is_step {
                (machine.depth() <= depth).then_some(Stop::Plain("step"))
            } else {
                breakpoints.past_hit(machine, count, is_first).map(Stop::Breakpoint)
            }
        };
        let give_up = || urgent.check().err().map(|_| Stop::Plain("pause"));
        let past = self.history.go_back(now, only, look, give_up)?;
        self.world.ask_again();
        self.machine = past.machine;
        self.stand_at(past.count);
        self.take_stock(breakpoints);
        past.found
    }

    fn stand_at(&mut self, count: u64) {
        self.pending = None;
        self.failure = None;
        self.deferred = None;
        self.judged = Some(count);
        self.meter.rewind(count);
    }

    /// Why the console cannot reach into the world now, if it cannot.
    pub(crate) fn check_present(&self) -> Result<(), String> {
        if self.history.is_in_past() {
            return Err(
                "this is the past, and the world has moved on: step forward to the present first"
                    .into(),
            );
        }
        Ok(())
    }

    /// Changes the machine. In the past the world is wound back to it, if it can be. What was
    /// before can then no longer be replayed.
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
        let mut changed = self.machine.checkpoint();
        change(&mut *changed)?;
        self.console.desk().recorder = Err("the debugger has changed it");
        let totals = self.history.totals_in_past();
        if let Some((moment, totals)) = self.history.end().zip(totals) {
            self.world.rewind(moment)?;
            self.forget_reports_since(totals);
            let (sent, received) = self.world.traffic_totals();
            client::event("kruffy/rewound", json!({ "sent": sent, "received": received }));
            client::output("console", "The world is wound back to here.\n");
            self.matched = changed.matches().last().map_or(0, |it| it.bytes.end);
        }
        self.machine = changed;
        if self.pending.is_none() {
            self.world.abandon();
        }
        if self.is_at_boundary() {
            self.history.consider(&*self.machine, self.meter.count());
        }
        breakpoints.forget_from(self.meter.count() + 1);
        self.take_stock(breakpoints);
        if self.pace.is_none() {
            self.report_stop();
        }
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
        self.history.consider(&*self.machine, self.meter.count());
        Ok(())
    }
}
