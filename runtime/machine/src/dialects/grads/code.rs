//! What a GrADS script is compiled to.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::intrinsics::Intrinsic;
use super::value::Value;
use crate::StatementId;

pub(super) struct Function {
    pub(super) name: String,
    /// In the table of function names.
    pub(super) id: usize,
    /// They have the first slots.
    pub(super) parameters: usize,
    pub(super) slots: Names,
    /// What each slot holds at the start of a call.
    pub(super) initial: Vec<Value>,
    pub(super) first: Option<StatementId>,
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
    pub(super) parts: Vec<(Rc<str>, Option<Place>)>,
}

/// An instruction for a stack machine.
#[derive(Debug)]
pub(super) enum Op {
    Begin(StatementId),
    Push(Value),
    Load(Place),
    Store(Place),
    Negate,
    Not,
    Binary(Binary),
    /// With a constant for its right side.
    BinaryWith(Binary, Value),
    Join(usize),
    Intrinsic(Intrinsic, usize),
    Call {
        function: usize,
        arguments: usize,
    },
    Jump(usize),
    JumpUnless(usize),
    Return,
    Fail(String),
    /// Anything that may need the world, with the number of its arguments.
    Effect(&'static str, usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    /// Whether it holds for less, equal and greater.
    Compare([bool; 3]),
}

impl Binary {
    pub(super) fn named(operator: &str) -> Self {
        match operator {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "&" => Self::And,
            "|" => Self::Or,
            "!=" => Self::Compare([true, false, true]),
            _ => Self::Compare(['<', '=', '>'].map(|sign| operator.contains(sign))),
        }
    }

    #[inline(always)]
    pub(super) fn apply(
        self,
        left: &Value,
        right: &Value,
    ) -> Result<Value, super::intrinsics::Fault> {
        use super::intrinsics::Fault;
        let number = |value: &Value| {
            value.as_number().ok_or_else(|| Fault::Needs("a number", value.clone()))
        };
        Ok(match self {
            Self::Add => Value::number(number(left)? + number(right)?),
            Self::Subtract => Value::number(number(left)? - number(right)?),
            Self::Multiply => Value::number(number(left)? * number(right)?),
            Self::Divide => match (number(left)?, number(right)?) {
                (_, 0.0) => return Err(Fault::Plain("division by zero".into())),
                (left, right) => Value::number(left / right),
            },
            Self::And => Value::truth(left.is_true() && right.is_true()),
            Self::Or => Value::truth(left.is_true() || right.is_true()),
            Self::Compare(holds) => {
                let order = match (left, right) {
                    (Value::Number(left), Value::Number(right)) => {
                        left.partial_cmp(right).unwrap_or(Ordering::Equal)
                    }
                    _ => left.compare(right),
                };
                Value::truth(holds[(order as i8 + 1) as usize])
            }
        })
    }
}
