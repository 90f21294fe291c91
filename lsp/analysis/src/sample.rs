//! A bounded look at a file that is data, and no script.

/// The size of a file, and two short pieces of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    pub size: u64,
    pub head: Vec<u8>,
    /// From [`Sample::middle_start`] on. A file often starts with a header or with missing values.
    pub middle: Vec<u8>,
}

impl Sample {
    /// The most bytes of each piece.
    pub const PIECE: u64 = 16 << 10;

    /// Where the second piece of a file of `size` bytes starts. It is a multiple of 8.
    pub fn middle_start(size: u64) -> u64 {
        (size / 16 * 8).max(Self::PIECE)
    }
}
