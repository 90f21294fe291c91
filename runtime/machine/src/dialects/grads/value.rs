//! GrADS's values are all text. A number is kept as a number for as long as nobody needs its text.

use std::cmp::Ordering;
use std::rc::Rc;

use super::intrinsics::Fault;
use super::numbers;

const SHORT: usize = 22;

#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Value {
    /// Finite, and already rounded to what its text would say.
    Number(f64),
    Short(Short),
    /// Only in a variable, which then reads as this, its name.
    Unset(Short),
    Long(Rc<Vec<u8>>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Short {
    length: u8,
    bytes: [u8; SHORT],
}

impl Short {
    /// Takes as many bytes as fit.
    #[inline(always)]
    fn new(text: &[u8]) -> Self {
        let mut short = Self { length: 0, bytes: [0; SHORT] };
        short.set(text);
        short
    }

    #[inline(always)]
    fn set(&mut self, text: &[u8]) {
        let length = text.len().min(SHORT);
        self.length = length as u8;
        self.bytes[..length].copy_from_slice(&text[..length]);
    }
}

impl Value {
    pub(super) const EMPTY: Self = Self::Short(Short { length: 0, bytes: [0; SHORT] });

    #[inline(always)]
    pub(super) fn text(bytes: &[u8]) -> Self {
        if bytes.len() <= SHORT {
            Self::Short(Short::new(bytes))
        } else {
            Self::Long(Rc::new(bytes.to_vec()))
        }
    }

    pub(super) fn unset(name: &str) -> Self {
        Self::Unset(Short::new(name.as_bytes()))
    }

    /// Like [`Self::text`], but as a number if that prints the same.
    pub(super) fn literal(bytes: &[u8]) -> Self {
        numbers::parse(bytes)
            .map(Self::number)
            .filter(|number| number.to_vec() == bytes)
            .unwrap_or_else(|| Self::text(bytes))
    }

    /// The result of a calculation.
    fn number(number: f64) -> Self {
        match numbers::round(number) {
            rounded if rounded.is_finite() => Self::Number(rounded),
            _ => Self::text(&Self::Number(number).to_vec()),
        }
    }

    pub(super) fn truth(holds: bool) -> Self {
        Self::Number(f64::from(u8::from(holds)))
    }

    /// Becomes the result of a calculation.
    #[inline(always)]
    pub(super) fn set_number(&mut self, number: f64) {
        if numbers::needs_no_rounding(number) {
            self.set(Self::Number(number))
        } else {
            self.set_rounded(number)
        }
    }

    #[inline(never)]
    fn set_rounded(&mut self, number: f64) {
        match numbers::round(number) {
            rounded if rounded.is_finite() => self.set(Self::Number(rounded)),
            _ => *self = Self::number(number),
        }
    }

    /// Like an assignment, with the freeing of a long text kept out of the way.
    #[inline(always)]
    pub(super) fn set(&mut self, new: Self) {
        if let Self::Long(_) = self {
            self.release();
        }
        std::mem::forget(std::mem::replace(self, new));
    }

    #[cold]
    fn release(&mut self) {
        *self = Self::EMPTY;
    }

    /// Becomes what is in `room`. A long text changes buffers with it, so a loop allocates nothing.
    #[inline(always)]
    pub(super) fn set_text(&mut self, room: &mut Vec<u8>) {
        match self {
            Self::Short(short) if room.len() <= SHORT => short.set(room),
            // A small text does not get to keep a large buffer.
            _ if room.len() <= SHORT || room.capacity() > 4 * room.len() + 256 => {
                self.set(Self::text(room))
            }
            _ => match self.own_text() {
                Some(own) => std::mem::swap(own, room),
                None => self.set(Self::text(room)),
            },
        }
    }

    /// The text of a long value that nothing else shares, to add to.
    pub(super) fn own_text(&mut self) -> Option<&mut Vec<u8>> {
        if let Self::Long(text) = self { Rc::get_mut(text) } else { None }
    }

    /// What a variable that holds this reads as.
    #[inline(always)]
    pub(super) fn read(&self) -> Self {
        match self {
            Self::Number(number) => Self::Number(*number),
            Self::Short(short) | Self::Unset(short) => Self::Short(*short),
            Self::Long(text) => Self::Long(Rc::clone(text)),
        }
    }

    pub(super) fn is_set(&self) -> bool {
        !matches!(self, Self::Unset(_))
    }

    /// Only the text `0` is false.
    #[inline(always)]
    pub(super) fn is_true(&self) -> bool {
        match self {
            Self::Number(number) => number.to_bits() != 0,
            _ => self.stored() != Some(b"0"),
        }
    }

    #[inline(always)]
    pub(super) fn as_number(&self) -> Option<f64> {
        // The integer `-0` is read as 0, which adding 0.0 brings about.
        if let Self::Number(number) = self { Some(number + 0.0) } else { self.parsed() }
    }

    #[inline(never)]
    fn parsed(&self) -> Option<f64> {
        numbers::parse(self.stored()?)
            .map(|it| if it == 0.0 && self.has_integer_text() { 0.0 } else { it })
    }

    #[inline(always)]
    pub(super) fn needed_number(&self) -> Result<f64, Fault> {
        self.as_number().ok_or_else(|| Fault::needs("a number", self))
    }

    fn has_integer_text(&self) -> bool {
        self.stored().is_some_and(|text| {
            text.len() < 10 && !text.iter().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
        })
    }

    /// GrADS takes for an integer what has only digits and a sign, in at most nine characters.
    #[inline(always)]
    pub(super) fn as_integer(&self) -> Option<i32> {
        match *self {
            Self::Number(number) => {
                let integer = number as i32;
                (f64::from(integer) == number && (-99_999_999..1_000_000_000).contains(&integer))
                    .then_some(integer)
            }
            _ => self.parsed().filter(|_| self.has_integer_text()).map(|number| number as i32),
        }
    }

    /// The text, unless it is a number that has not been printed.
    #[inline(always)]
    pub(super) fn stored(&self) -> Option<&[u8]> {
        match self {
            Self::Short(short) | Self::Unset(short) => short.bytes.get(..usize::from(short.length)),
            Self::Long(bytes) => Some(bytes),
            Self::Number(_) => None,
        }
    }

    /// The text. A number is printed into `room`, which must be empty.
    #[inline(always)]
    pub(super) fn bytes<'a>(&'a self, room: &'a mut Vec<u8>) -> &'a [u8] {
        self.stored().unwrap_or_else(|| {
            self.append_to(room);
            room
        })
    }

    #[inline(always)]
    pub(super) fn append_to(&self, text: &mut Vec<u8>) {
        match self {
            Self::Number(number) => numbers::print(*number, text),
            // A copy of fixed size needs no call.
            Self::Short(short) | Self::Unset(short) => {
                let length = text.len() + usize::from(short.length);
                text.extend_from_slice(&short.bytes);
                text.truncate(length);
            }
            Self::Long(bytes) => text.extend_from_slice(bytes),
        }
    }

    pub(super) fn to_vec(&self) -> Vec<u8> {
        self.bytes(&mut Vec::new()).to_vec()
    }

    /// As numbers if both are, and otherwise as C compares signed characters.
    #[inline(never)]
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        if let Some(left) = self.as_number()
            && let Some(right) = other.as_number()
        {
            return left.partial_cmp(&right).unwrap_or(Ordering::Equal);
        }
        let signed = |byte: &u8| *byte as i8;
        self.bytes(&mut Vec::new())
            .iter()
            .map(signed)
            .cmp(other.bytes(&mut Vec::new()).iter().map(signed))
    }
}
