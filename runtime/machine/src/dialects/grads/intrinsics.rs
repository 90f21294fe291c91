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
    /// With what to do to one that is not whole.
    Remainder(fn(f64) -> f64),
    Logarithm(fn(f64) -> f64),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// Integers take the quick way, as `fmod` is slow.
#[inline(always)]
fn remainder(x: f64, y: f64, finish: fn(f64) -> f64) -> f64 {
    if y == 0.0 {
        -f64::NAN
    } else if numbers::is_small_integer(x) && numbers::is_small_integer(y) {
        ((numbers::integer(x) % numbers::integer(y)) as f64).copysign(x)
    } else {
        finish(x % y)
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
            "math_mod" => Self::Remainder(f64::floor),
            "math_fmod" => Self::Remainder(std::convert::identity),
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

    /// The number that it gives, which is not rounded yet. `None` means that it has given a text,
    /// in `room`. Arguments that it does not take may be anything.
    #[inline(always)]
    pub(super) fn apply(
        self,
        [first, second, third]: [&Value; 3],
        room: &mut Vec<u8>,
    ) -> Result<Option<f64>, Fault> {
        Ok(Some(match self {
            Self::Unary(function) => function(first.needed_number()?),
            Self::Binary(function) => function(first.needed_number()?, second.needed_number()?),
            Self::Remainder(finish) => {
                remainder(first.needed_number()?, second.needed_number()?, finish)
            }
            Self::Logarithm(function) => match first.needed_number()? {
                ..=0.0 => return Err(Fault::needs("a number above 0", first)),
                number => function(number),
            },
            Self::NumberKind if first.as_integer().is_some() => 1.0,
            Self::NumberKind => first.as_number().map_or(0.0, |_| 2.0),
            _ => return self.apply_to_text(first, [second, third], room),
        }))
    }

    #[inline(never)]
    fn apply_to_text(
        self,
        first: &Value,
        [second, third]: [&Value; 2],
        room: &mut Vec<u8>,
    ) -> Result<Option<f64>, Fault> {
        let index = |value: &Value| {
            let counted =
                value.as_integer().and_then(|it| usize::try_from(it).ok()?.checked_sub(1));
            counted.ok_or_else(|| Fault::needs("a whole number from 1", value))
        };
        let mut printed = Vec::new();
        let text = first.bytes(&mut printed);
        room.clear();
        let part = match self {
            Self::Length => return Ok(Some(text.len() as f64)),
            Self::WordPosition => {
                return Ok(Some(
                    word_start(text, index(second)?).map_or(0.0, |at| (at + 1) as f64),
                ));
            }
            Self::Word => {
                let rest = word_start(text, index(second)?).map_or(&[][..], |at| &text[at..]);
                &rest[..rest.iter().position(|&byte| is_blank(byte)).unwrap_or(rest.len())]
            }
            Self::Line => {
                let ends = memchr::memchr_iter(b'\n', text).map(|at| at + 1);
                let rest = std::iter::once(0)
                    .chain(ends)
                    .nth(index(second)?)
                    .map_or(&[][..], |at| &text[at..]);
                &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())]
            }
            Self::Substring => {
                let rest = text.get(index(second)?..).unwrap_or_default();
                &rest[..rest.len().min(index(third)? + 1)]
            }
            _ => return Ok(numbers::format(text, second.needed_number()?, room).map(|()| None)?),
        };
        room.extend_from_slice(part);
        Ok(None)
    }
}

const BLANKS: [u8; 3] = *b" \t\n";

#[inline(always)]
fn is_blank(byte: u8) -> bool {
    BLANKS.into_iter().any(|blank| blank == byte)
}

/// Where the word with this index starts. It looks at eight bytes at a time, each as its top bit.
#[inline(always)]
fn word_start(text: &[u8], mut index: usize) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    const TOPS: u64 = ONES << 7;
    let (whole, rest) = text.as_chunks::<8>();
    let last =
        std::iter::once_with(|| std::array::from_fn(|at| rest.get(at).copied().unwrap_or(b' ')));
    let mut was_in_word = 0;
    for (number, chunk) in whole.iter().copied().chain(last).enumerate() {
        let differs = |blank: u8| {
            let bits = u64::from_le_bytes(chunk) ^ (ONES * u64::from(blank));
            ((bits & !TOPS) + !TOPS) | bits
        };
        let in_word = BLANKS.into_iter().fold(TOPS, |bits, blank| bits & differs(blank));
        let mut starts = in_word & !(in_word << 8 | was_in_word);
        was_in_word = in_word >> 56;
        while starts != 0 {
            if index == 0 {
                return Some(number * 8 + starts.trailing_zeros() as usize / 8);
            }
            index -= 1;
            starts &= starts - 1;
        }
    }
    None
}

/// Why a statement cannot go on. The box keeps the results of operators small.
pub(super) struct Fault(pub(super) Box<Cause>);

pub(super) enum Cause {
    Plain(String),
    /// What was needed, and what was found.
    Needs(&'static str, Value),
}

impl Fault {
    #[cold]
    pub(super) fn needs(wanted: &'static str, found: &Value) -> Self {
        Self(Box::new(Cause::Needs(wanted, found.clone())))
    }
}

impl From<String> for Fault {
    #[cold]
    fn from(message: String) -> Self {
        Self(Box::new(Cause::Plain(message)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_start_where_a_plain_scan_finds_them() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..5000 {
            let text: Vec<u8> =
                (0..random.u8(..40)).map(|_| b"  \t\nab\0\xA0\x89"[random.usize(..9)]).collect();
            let is_start = |&at: &usize| !is_blank(text[at]) && (at == 0 || is_blank(text[at - 1]));
            let index = random.usize(..10);
            assert_eq!(word_start(&text, index), (0..text.len()).filter(is_start).nth(index));
        }
    }
}
