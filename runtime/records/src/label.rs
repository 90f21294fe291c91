//! Tags and indicators.

use std::fmt;
use std::ops::Deref;

/// A short text. Every field of every record has two, so making one is only a copy of its bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label {
    bytes: [u8; Self::CAPACITY],
    length: u8,
}

impl Label {
    pub(crate) const CAPACITY: usize = 15;

    /// What does not fit is left out.
    #[inline]
    pub(crate) fn new(text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        let length = text.len().min(Self::CAPACITY);
        let mut bytes = [0; Self::CAPACITY];
        bytes[..length].copy_from_slice(&text[..length]);
        Self { bytes, length: length as u8 }
    }

    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    pub(crate) fn to_uppercase(mut self) -> Self {
        self.bytes.make_ascii_uppercase();
        self
    }
}

impl Deref for Label {
    type Target = str;

    /// As far as it is UTF-8.
    fn deref(&self) -> &str {
        self.as_bytes().utf8_chunks().next().map_or("", |it| it.valid())
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
