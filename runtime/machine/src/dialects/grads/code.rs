//! What a GrADS script is compiled to.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::intrinsics::Intrinsic;
use super::operators::{Arithmetic, Comparison};
use super::value::Value;
use crate::StatementId;

/// The names of two effects. No statement reads the `rc` or the `result` of the second.
pub(super) const COMMAND: &str = "command";
pub(super) const UNREAD_COMMAND: &str = "unread command";

pub(super) struct Function {
    pub(super) name: String,
    /// In the table of function names.
    pub(super) id: usize,
    /// They have the first slots.
    pub(super) parameters: usize,
    pub(super) slots: Names,
    /// What each slot holds at the start of a call.
    pub(super) initial: Vec<Value>,
    /// How many registers a call needs: the slots, and above them room for interim values.
    pub(super) registers: usize,
    pub(super) constants: Vec<Value>,
    pub(super) ops: Vec<Op>,
}

/// Numbers names in the order in which they are first seen.
#[derive(Clone, Default)]
pub(super) struct Names {
    pub(super) list: Vec<Rc<str>>,
    indices: FxHashMap<Rc<str>, usize>,
}

impl Names {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub(super) fn add(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.indices.insert(Rc::clone(self.list.push_mut(name.into())), self.list.len() - 1);
            self.list.len() - 1
        })
    }
}

#[derive(Clone, Debug)]
pub(super) enum Place {
    Local(usize),
    Global(usize),
    Compound(Rc<Compound>),
}

#[derive(Debug)]
pub(super) struct Compound {
    pub(super) is_global: bool,
    /// Each part as it is written, and the variable that stands in for it if that is set.
    pub(super) parts: Vec<(Value, Option<Place>)>,
}

/// Counted from the base of a frame.
pub(super) type Register = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    Constant(u32),
}

/// An instruction for a register machine. One that makes a value names its register first.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Op {
    Begin(StatementId),
    Copy(Register, Operand),
    Load(Register, Place),
    Store(Place, Operand),
    /// Sums and differences are common enough to be spared a second dispatch.
    Add(Register, Operand, Operand),
    Subtract(Register, Operand, Operand),
    Calculate(Register, Arithmetic, Operand, Operand),
    Compare(Register, Comparison, Operand, Operand),
    Join(Register, Box<[Operand]>),
    Intrinsic(Register, Intrinsic, [Operand; 3]),
    /// The arguments stand from `first` on, and the result takes the place of the first.
    Call {
        function: u32,
        first: Register,
        arguments: u32,
    },
    /// Anything that may need the world. Arguments and result are as for a call.
    Effect {
        name: &'static str,
        first: Register,
        arguments: u32,
    },
    Jump(u32),
    JumpUnless(Operand, u32),
    JumpUnlessCompared(Comparison, Operand, Operand, u32),
    Return(Operand),
    Fail(Box<str>),
}
