//! Loops of `SAMPLE` and `IF`, which are how a Fido script waits for one of several texts.

use std::ops::RangeInclusive;

use super::Fido;
use super::lower::{Code, Instruction, Operation, Piece};
use super::waits::Activity;
use crate::{Awaited, Request};

/// Both fields are indices of instructions.
pub(super) struct PollingLoop {
    sample: usize,
    body: RangeInclusive<usize>,
}

/// The innermost loop around each `SAMPLE`. A loop comes before any that contains it.
pub(super) fn find_loops(code: &Code) -> Vec<PollingLoop> {
    let mut loops = Vec::new();
    let mut samples = Vec::new();
    for (index, instruction) in code.instructions.iter().enumerate() {
        match instruction.operation {
            Operation::Sample => samples.push(index),
            // A loop around one of these does more than poll.
            Operation::Match | Operation::Input | Operation::Keyboard => samples.clear(),
            _ => {}
        }
        let Some(start) = jump_target(code, instruction) else { continue };
        let outside = samples.partition_point(|&sample| sample < start);
        if let Some(&sample) = samples.get(outside) {
            loops.push(PollingLoop { sample, body: start..=index });
            samples.truncate(outside);
        }
    }
    loops
}

/// `IF` is left out, as its jump ends a wait. So is a jump to a computed label.
fn jump_target(code: &Code, instruction: &Instruction) -> Option<usize> {
    use Operation::{CountDown, Jump, JumpIfError, JumpIfZero, JumpUnlessZero};
    let (Jump | JumpIfZero | JumpUnlessZero | JumpIfError | CountDown) = instruction.operation
    else {
        return None;
    };
    let [Piece::Bytes(label)] = &instruction.operands.first()?[..] else { return None };
    code.labels.get(&label.to_ascii_uppercase()).copied()
}

impl Fido {
    /// What the loop that the script is in looks for. Only the trap is known to limit it.
    pub(super) fn polled(&self) -> Option<Awaited> {
        let frame = self.frame();
        let code = &self.code[frame.script];
        let is_between_instructions = matches!(self.activity, Activity::Ready);
        let index = if is_between_instructions { frame.next } else { frame.current };
        let polling = code.polling_loops.iter().find(|it| it.body.contains(&index))?;
        let patterns = code.instructions[polling.body.clone()]
            .iter()
            .filter(|instruction| instruction.operation == Operation::If)
            .filter_map(|instruction| instruction.operands.first())
            .map(|pattern| self.expand(self.frames.len() - 1, pattern));
        Some(Awaited {
            statement: self.program.scripts()[frame.script].id(polling.sample),
            patterns: patterns.collect(),
            until: self.trap_deadline(),
        })
    }

    /// Tells that the trap is about to end a polling loop. `false` if it ends none that has an `IF`.
    pub(super) fn give_up_polling(&mut self) -> bool {
        let Some(awaited) = self.polled().filter(|it| !it.patterns.is_empty()) else {
            return false;
        };
        self.ask(Request::Notice(self.incoming.timed_out(&awaited.patterns)), Activity::GivingUp);
        true
    }
}
