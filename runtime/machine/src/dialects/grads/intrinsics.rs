//! The built-in functions that need nothing of the world.

use super::numbers;
use super::value::Value;

#[derive(Clone, Copy, Debug)]
pub(super) enum Intrinsic {
    Word,
    WordPosition,
    Line,
    Substring,
    Length,
    NumberKind,
    Format,
    Logarithm(fn(f64) -> f64),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// Integers take the quick way, as `fmod` is slow.
fn remainder(x: f64, y: f64) -> f64 {
    let is_whole = numbers::is_small_integer(x) && numbers::is_small_integer(y) && y != 0.0;
    if is_whole {
        ((x as i64 % y as i64) as f64).copysign(x)
    } else if y == 0.0 {
        -f64::NAN
    } else {
        x % y
    }
}

impl Intrinsic {
    /// `name` is as the table has it.
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "subwrd" => Self::Word,
            "wrdpos" => Self::WordPosition,
            "sublin" => Self::Line,
            "substr" => Self::Substring,
            "strlen" => Self::Length,
            "valnum" => Self::NumberKind,
            "math_format" => Self::Format,
            "math_log" => Self::Logarithm(f64::ln),
            "math_log10" => Self::Logarithm(f64::log10),
            "math_mod" => Self::Binary(|x, y| {
                Some(remainder(x, y))
                    .map_or(x, |it| if numbers::is_small_integer(it) { it } else { it.floor() })
            }),
            "math_fmod" => Self::Binary(remainder),
            "math_pow" => Self::Binary(f64::powf),
            "math_atan2" => Self::Binary(f64::atan2),
            _ => Self::Unary(match name.strip_prefix("math_")? {
                "int" => f64::floor,
                "nint" => |x| (x + 0.5).floor(),
                "abs" | "acosh" => f64::abs,
                "sqrt" => f64::sqrt,
                "exp" => f64::exp,
                "sin" => f64::sin,
                "cos" => f64::cos,
                "tan" => f64::tan,
                "asin" => f64::asin,
                "acos" => f64::acos,
                "atan" => f64::atan,
                "sinh" => f64::sinh,
                "cosh" => f64::cosh,
                "tanh" => f64::tanh,
                "asinh" => f64::asinh,
                "atanh" => |x| if x.abs() > 1.0 { -f64::NAN } else { x.abs().atanh().copysign(x) },
                _ => return None,
            }),
        })
    }

    /// There are as many `arguments` as the table asks for, or more. `room` is scratch space.
    #[inline]
    pub(super) fn apply(self, arguments: &[Value], room: &mut Vec<u8>) -> Result<Value, Fault> {
        let number = |index: usize| {
            arguments[index]
                .as_number()
                .ok_or_else(|| Fault::Needs("a number", arguments[index].clone()))
        };
        let position = |index: usize| {
            let counted = arguments[index]
                .as_integer()
                .and_then(|it| usize::try_from(it).ok()?.checked_sub(1));
            counted.ok_or_else(|| Fault::Needs("a whole number from 1", arguments[index].clone()))
        };
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n');
        Ok(match self {
            Self::Unary(function) => Value::number(function(number(0)?)),
            Self::Binary(function) => Value::number(function(number(0)?, number(1)?)),
            Self::Logarithm(_) if number(0)? <= 0.0 => {
                return Err(Fault::Needs("a number above 0", arguments[0].clone()));
            }
            Self::Logarithm(function) => Value::number(function(number(0)?)),
            Self::Length => Value::Number(arguments[0].bytes(room).len() as f64),
            Self::NumberKind => Value::Number(if arguments[0].as_integer().is_some() {
                1.0
            } else {
                number(0).map_or(0.0, |_| 2.0)
            }),
            Self::Line => Value::text(
                arguments[0]
                    .bytes(room)
                    .split(|&byte| byte == b'\n')
                    .nth(position(1)?)
                    .unwrap_or_default(),
            ),
            Self::Word | Self::WordPosition => {
                let text = arguments[0].bytes(room);
                match (self, text.split(is_blank).filter(|word| !word.is_empty()).nth(position(1)?))
                {
                    (Self::Word, word) => Value::text(word.unwrap_or_default()),
                    (_, word) => Value::Number(
                        word.map_or(0, |word| word.as_ptr().addr() - text.as_ptr().addr() + 1)
                            as f64,
                    ),
                }
            }
            Self::Substring => {
                let rest = arguments[0].bytes(room).get(position(1)?..).unwrap_or_default();
                Value::text(&rest[..rest.len().min(position(2)? + 1)])
            }
            Self::Format => {
                room.clear();
                numbers::format(arguments[0].bytes(&mut Vec::new()), number(1)?, room)
                    .map_err(Fault::Plain)?;
                Value::text(room)
            }
        })
    }
}

/// Why a statement cannot go on.
pub(super) enum Fault {
    Plain(String),
    /// What was needed, and what was found.
    Needs(&'static str, Value),
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::Plain(message)
    }
}
