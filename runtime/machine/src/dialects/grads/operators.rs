//! Arithmetic, logic and comparison.

use super::intrinsics::Fault;
use super::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    /// These two use only their left side.
    Negate,
    Not,
}

impl Arithmetic {
    pub(super) fn binary(operator: &str) -> Option<Self> {
        Some(match operator {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "&" => Self::And,
            "|" => Self::Or,
            _ => return None,
        })
    }

    /// The result is not rounded yet.
    #[inline(always)]
    pub(super) fn apply(self, left: &Value, right: &Value) -> Result<f64, Fault> {
        let truth = |holds: bool| f64::from(u8::from(holds));
        Ok(match self {
            Self::Add => left.needed_number()? + right.needed_number()?,
            Self::Subtract => left.needed_number()? - right.needed_number()?,
            Self::Multiply => left.needed_number()? * right.needed_number()?,
            Self::Divide => match (left.needed_number()?, right.needed_number()?) {
                (_, 0.0) => return Err("division by zero".to_owned().into()),
                (left, right) => left / right,
            },
            Self::And => truth(left.is_true() && right.is_true()),
            Self::Or => truth(left.is_true() || right.is_true()),
            Self::Not => truth(!left.is_true() || left.stored() == Some(b"")),
            // An integer has no negative zero.
            Self::Negate => match left.as_integer() {
                Some(integer) => (-integer).into(),
                None => -left.needed_number()?,
            },
        })
    }
}

/// A bit each for whether it holds for less, equal and greater.
#[derive(Clone, Copy, Debug)]
pub(super) struct Comparison(u8);

impl Comparison {
    pub(super) fn named(operator: &str) -> Self {
        let signs = if operator == "!=" { "<>" } else { operator };
        Self(
            ['<', '=', '>']
                .into_iter()
                .zip(0..)
                .map(|(sign, bit)| u8::from(signs.contains(sign)) << bit)
                .sum(),
        )
    }

    #[inline(always)]
    pub(super) fn holds(self, left: &Value, right: &Value) -> bool {
        let bit = match (left, right) {
            (Value::Number(left), Value::Number(right)) => {
                u8::from(left >= right) + u8::from(left > right)
            }
            _ => (left.compare(right) as i8 + 1) as u8,
        };
        self.0 >> bit & 1 == 1
    }
}
