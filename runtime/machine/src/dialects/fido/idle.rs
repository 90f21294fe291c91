//! Loops that only pass the time. Fido waits by spinning, which would burn a core under the real
//! clock and stand still for ever under the virtual one. A loop that comes back to the very same
//! state can change only when a byte arrives, the clock ticks or the trap fires, so the machine
//! waits for that.

use std::time::Duration;

use super::registers::Registers;
use super::waits::Activity;
use super::{Fido, Frame};
use crate::{LineRequest, Request, Wait};

/// How long `SAMPLE` waits in a loop that also does something else.
const SAMPLE_PATIENCE: Duration = Duration::from_millis(10);
/// How often a loop that asks nothing of the world looks at the clock.
const TURNS_PER_LOOK: u32 = 256;

#[derive(Clone, Default)]
pub(super) struct IdleWatch {
    /// Whether `&C` was read since the last reset.
    pub(super) read_clock: bool,
    earlier: Option<(Vec<Frame>, Registers)>,
    looks: u32,
    turns: u32,
    /// What `IF` has looked for since the last character.
    patterns: Vec<Vec<u8>>,
}

impl IdleWatch {
    /// Something happened, so earlier states say nothing of the loop.
    pub(super) fn reset(&mut self) {
        *self = Self::default();
    }

    pub(super) fn note_pattern(&mut self, pattern: &[u8]) {
        if self.looks > 0
            && self.patterns.len() < 32
            && !self.patterns.iter().any(|it| it == pattern)
        {
            self.patterns.push(pattern.to_vec());
        }
    }
}

impl Fido {
    pub(super) fn sample(&mut self) {
        if !std::mem::replace(&mut self.is_sampling, true) {
            self.incoming.begin_wait();
        }
        if self.shift_one() {
            return;
        }
        let until =
            if self.is_repeating() { self.next_change() } else { Some(self.now + SAMPLE_PATIENCE) };
        let wait = Wait { until, awaited: self.idle.patterns.as_slice().into(), polling: true };
        self.idle.turns = 0;
        self.ask(Request::Line(LineRequest::Receive(wait)), Activity::Sampling);
    }

    pub(super) fn shift_one(&mut self) -> bool {
        let Some(byte) = self.incoming.take() else { return false };
        self.registers.shift_in(byte);
        self.idle.reset();
        true
    }

    /// Called for each jump backwards.
    pub(super) fn turn_loop(&mut self) {
        self.idle.turns += 1;
        if self.idle.turns >= TURNS_PER_LOOK {
            self.idle.turns = 0;
            let until = if self.is_repeating() { self.next_change() } else { None };
            self.outbox.push_back(Request::SleepUntil(until.unwrap_or(self.now)));
        }
    }

    /// Brent's method: the state to compare with is renewed at each power of two.
    fn is_repeating(&mut self) -> bool {
        let idle = &mut self.idle;
        if idle.earlier.as_ref().is_some_and(|it| it.0 == self.frames && it.1 == self.registers) {
            return true;
        }
        idle.looks = idle.looks.wrapping_add(1);
        if idle.looks.is_power_of_two() {
            idle.earlier = Some((self.frames.clone(), self.registers.clone()));
        }
        false
    }

    /// When time alone next makes a difference to a repeating loop.
    fn next_change(&mut self) -> Option<Duration> {
        let tick = self.idle.read_clock.then(|| self.registers.clock.next_tick(self.now));
        if tick.is_some() {
            // After the tick the loop has to prove anew that it repeats.
            (self.idle.earlier, self.idle.looks) = (None, 0);
        }
        tick.into_iter().chain(self.trap_deadline()).min()
    }
}
