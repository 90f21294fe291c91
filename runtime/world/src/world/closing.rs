//! The end of a run's lines: the last bytes get their time, and any doubt about them is told.

use std::time::Duration;

use kruffy_line::Delivery;
use kruffy_machine::{Notice, NoticeKind};

use super::World;
use crate::interrupt::Halt;
use crate::interrupt::SLICE;

/// A longer wait is announced, or it would look like a hang.
const SILENT_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Closing {
    #[default]
    NotBegun,
    /// `finish` leaves the lines open.
    Deferred,
    Begun,
    Done,
}

impl World {
    /// For a caller that goes on to use the line after the script, and then calls `close_lines`.
    pub fn keep_lines_open(&mut self) {
        self.closing = Closing::Deferred;
    }

    /// Waits for what was sent to arrive. It fails if some of that is known to be lost.
    pub fn close_lines(&mut self) -> Result<(), Halt> {
        match self.closing {
            Closing::Done => return Ok(()),
            Closing::Begun => {}
            Closing::NotBegun | Closing::Deferred => {
                for announcement in self.wire.ports.waits_longer_than(SILENT_WAIT) {
                    self.remark(&announcement);
                }
            }
        }
        self.closing = Closing::Begun;
        self.grads.close(&mut self.services)?;
        while !self.wire.ports.close(self.services.clock.now(), SLICE) {
            self.services.interrupt.check()?;
        }
        self.closing = Closing::Done;
        self.tell_remarks();
        let mut losses = Vec::new();
        for (port, delivery) in self.wire.ports.deliveries() {
            match delivery {
                Delivery::Arrived => {}
                Delivery::Unknown(reason) => self.remark(&format!(
                    "the last bytes sent to {port} are not known to have arrived: {reason}"
                )),
                Delivery::Lost(reason) => {
                    losses.push(format!("the last bytes sent to {port} were lost: {reason}"));
                }
            }
        }
        if self.wire.queued() > 0 && !self.wire.ports.are_simulated {
            losses.push("the run ended before all that the script had queued was sent".into());
        }
        if losses.is_empty() { Ok(()) } else { Err(Halt::Fatal(losses.join("; "))) }
    }

    /// For a run that was cut short. Returns the reason to report.
    pub(crate) fn close_lines_after(&mut self, halt: Halt) -> Halt {
        if halt == Halt::Interrupted {
            self.abandon_lines();
            return halt;
        }
        match (self.close_lines(), halt) {
            (Ok(()), halt) => halt,
            (Err(Halt::Fatal(loss)), halt @ Halt::Fatal(_)) => {
                self.remark(&loss);
                halt
            }
            (Err(other), _) => {
                self.abandon_lines();
                other
            }
        }
    }

    /// For a run that the user ends, and that therefore waits for nothing.
    pub fn abandon_lines(&mut self) {
        let was_open = std::mem::replace(&mut self.closing, Closing::Done) != Closing::Done;
        let ports = &self.wire.ports;
        if was_open && !ports.are_simulated && (self.wire.queued() > 0 || ports.is_sending()) {
            self.remark("the run was stopped, and its last bytes are not known to have arrived");
        }
    }

    /// Passes on what the lines have noticed.
    pub(super) fn tell_remarks(&mut self) {
        for remark in self.wire.ports.take_remarks() {
            self.release_arrivals();
            self.remark(&remark);
        }
    }

    fn remark(&mut self, text: &str) {
        let text = self.secrets.hide(text).into_owned();
        self.services.console.notice(&Notice { kind: NoticeKind::Remark, text });
    }
}
