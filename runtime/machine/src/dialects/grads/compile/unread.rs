//! Finds the commands whose `rc` and `result` are never read, so that nothing need wait for them.
//!
//! Both variables are local, so this is a liveness analysis of two slots within one function.

use crate::grads::code::{COMMAND, Op, Operand, Place, UNREAD_COMMAND};

/// A set of the two slots, one bit for each.
type Slots = u8;

/// `slots` are those of `rc` and `result`.
pub(super) fn mark_unread_commands(ops: &mut [Op], slots: [usize; 2]) {
    if !ops.iter().any(is_command) {
        return;
    }
    let effects: Vec<_> = ops.iter().map(|op| Effect::of(op, slots)).collect();
    // Before each instruction: what may be read before it is set again.
    let mut live: Vec<Slots> = vec![0; ops.len() + 1];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (index, op) in ops.iter().enumerate().rev() {
            let after = match *op {
                Op::Return(_) | Op::Fail(_) => 0,
                Op::Jump(target) => live[target as usize],
                Op::JumpUnless(_, target) | Op::JumpUnlessCompared(.., target) => {
                    live[target as usize] | live[index + 1]
                }
                _ => live[index + 1],
            };
            let before = effects[index].reads | (after & !effects[index].sets);
            has_grown |= std::mem::replace(&mut live[index], before) != before;
        }
    }
    for (op, &after) in ops.iter_mut().zip(&live[1..]) {
        if let Op::Effect { name: name @ COMMAND, .. } = op
            && after == 0
        {
            *name = UNREAD_COMMAND;
        }
    }
}

fn is_command(op: &Op) -> bool {
    matches!(op, Op::Effect { name: COMMAND, .. })
}

struct Effect {
    reads: Slots,
    sets: Slots,
}

impl Effect {
    fn of(op: &Op, slots: [usize; 2]) -> Self {
        let slot = |slot: usize| u8::from(slot == slots[0]) | (u8::from(slot == slots[1]) << 1);
        let register = |register: &u32| slot(*register as usize);
        let operand = |operand: &Operand| match operand {
            Operand::Register(it) => register(it),
            Operand::Constant(_) => 0,
        };
        let all = |operands: &[Operand]| operands.iter().fold(0, |set, it| set | operand(it));
        let local = |place: &Place| if let Place::Local(it) = place { slot(*it) } else { 0 };
        // The name of `a.rc` depends on `rc`.
        let in_name = |place: &Place| match place {
            Place::Compound(it) => it
                .parts
                .iter()
                .filter_map(|part| part.1.as_ref())
                .fold(0, |set, it| set | local(it)),
            _ => 0,
        };
        let (reads, sets) = match op {
            _ if is_command(op) => (0, 0b11),
            Op::Copy(to, from) => (operand(from), register(to)),
            Op::Load(to, place) => (local(place) | in_name(place), register(to)),
            Op::Store(place, from) => (operand(from) | in_name(place), local(place)),
            Op::Add(to, left, right)
            | Op::Subtract(to, left, right)
            | Op::Calculate(to, _, left, right)
            | Op::Compare(to, _, left, right) => (operand(left) | operand(right), register(to)),
            Op::Join(to, parts) => (all(parts), register(to)),
            Op::Intrinsic(to, _, arguments) => (all(arguments), register(to)),
            Op::JumpUnless(value, _) | Op::Return(value) => (operand(value), 0),
            Op::JumpUnlessCompared(_, left, right, _) => (operand(left) | operand(right), 0),
            // Arguments have been copied out of their slots.
            Op::Call { .. } | Op::Effect { .. } | Op::Begin(_) | Op::Jump(_) | Op::Fail(_) => {
                (0, 0)
            }
        };
        Self { reads, sets }
    }
}
