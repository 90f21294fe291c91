//! GrADS's values are all text. A number is kept as a number for as long as nobody needs its text.

use std::cmp::Ordering;
use std::rc::Rc;

use super::numbers;

const SHORT: usize = 22;

#[derive(Clone, Debug, Default)]
pub(super) enum Value {
    /// Only in a variable.
    #[default]
    Unset,
    /// Finite, and already rounded to what its text would say.
    Number(f64),
    Short(u8, [u8; SHORT]),
    Long(Rc<[u8]>),
}

impl Value {
    pub(super) const EMPTY: Self = Self::Short(0, [0; SHORT]);

    #[inline]
    pub(super) fn text(bytes: &[u8]) -> Self {
        let mut short = [0; SHORT];
        match short.get_mut(..bytes.len()) {
            Some(room) => room.copy_from_slice(bytes),
            None => return Self::Long(bytes.into()),
        }
        Self::Short(bytes.len() as u8, short)
    }

    /// Like [`Self::text`], but as a number if that prints the same.
    pub(super) fn literal(bytes: &[u8]) -> Self {
        numbers::parse(bytes)
            .map(Self::number)
            .filter(|number| number.to_vec() == bytes)
            .unwrap_or_else(|| Self::text(bytes))
    }

    /// The result of a calculation.
    #[inline]
    pub(super) fn number(number: f64) -> Self {
        if numbers::is_small_integer(number) { Self::Number(number) } else { Self::rounded(number) }
    }

    fn rounded(number: f64) -> Self {
        match numbers::round(number) {
            rounded if rounded.is_finite() => Self::Number(rounded),
            _ => Self::text(&Self::Number(number).to_vec()),
        }
    }

    #[inline]
    pub(super) fn truth(holds: bool) -> Self {
        Self::Number(f64::from(u8::from(holds)))
    }

    /// Only the text `0` is false.
    #[inline]
    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Number(number) => number.to_bits() != 0,
            _ => self.stored() != b"0",
        }
    }

    #[inline]
    pub(super) fn as_number(&self) -> Option<f64> {
        // The integer `-0` is read as 0, which adding 0.0 brings about.
        match self {
            Self::Number(number) => Some(number + 0.0),
            _ => numbers::parse(self.stored())
                .map(|it| if it == 0.0 && self.has_integer_text() { 0.0 } else { it }),
        }
    }

    fn has_integer_text(&self) -> bool {
        self.stored().len() < 10
            && !self.stored().iter().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
    }

    /// GrADS takes for an integer what has only digits and a sign, in at most nine characters.
    #[inline]
    pub(super) fn as_integer(&self) -> Option<i32> {
        let is_integer = match self {
            Self::Number(number) => {
                numbers::is_small_integer(*number) && -1e8 < *number && *number < 1e9
            }
            _ => self.has_integer_text(),
        };
        self.as_number().filter(|_| is_integer).map(|number| number as i32)
    }

    #[inline]
    fn stored(&self) -> &[u8] {
        match self {
            Self::Short(length, bytes) => &bytes[..usize::from(*length)],
            Self::Long(bytes) => bytes,
            Self::Unset | Self::Number(_) => b"",
        }
    }

    /// The text. A number is printed into `room`.
    #[inline]
    pub(super) fn bytes<'a>(&'a self, room: &'a mut Vec<u8>) -> &'a [u8] {
        let Self::Number(number) = self else { return self.stored() };
        room.clear();
        numbers::print(*number, room);
        room
    }

    #[inline]
    pub(super) fn append_to(&self, text: &mut Vec<u8>) {
        if let Self::Number(number) = self {
            numbers::print(*number, text)
        } else {
            text.extend_from_slice(self.stored())
        }
    }

    pub(super) fn size(&self) -> usize {
        self.stored().len()
    }

    pub(super) fn to_vec(&self) -> Vec<u8> {
        self.bytes(&mut Vec::new()).to_vec()
    }

    /// As numbers if both are, and otherwise as C compares signed characters.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let signed = |bytes: &'_ [u8]| bytes.iter().map(|&byte| byte as i8).collect::<Vec<_>>();
        match (
            self.as_number().zip(other.as_number()),
            self.bytes(&mut Vec::new()),
            other.bytes(&mut Vec::new()),
        ) {
            (Some((left, right)), ..) => left.partial_cmp(&right).unwrap_or(Ordering::Equal),
            (_, left, right) if left.is_ascii() && right.is_ascii() => left.cmp(right),
            (_, left, right) => signed(left).cmp(&signed(right)),
        }
    }
}
