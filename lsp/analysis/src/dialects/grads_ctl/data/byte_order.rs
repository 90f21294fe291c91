//! Telling the byte order of a file of binary grids from a sample of it.

use kruffy_syntax::grads_ctl::Descriptor;
use rustc_hash::FxHashSet;

use super::size::Shape;
use crate::Sample;

/// Fewer different values than this prove nothing.
const FEWEST_VALUES: usize = 6;
/// About a third of all bit patterns lie in this range, and nearly all measured values.
const ORDINARY: std::ops::Range<f32> = 1e-12..1e12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Big,
    Little,
}

impl ByteOrder {
    /// The order in which GrADS reads the file on this machine.
    pub(crate) fn declared(descriptor: &Descriptor) -> Self {
        let native = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };
        let swaps = descriptor.option("byteswapped").or(descriptor.option(native.other().option()));
        if swaps.is_some() { native.other() } else { native }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Big => Self::Little,
            Self::Little => Self::Big,
        }
    }

    pub(crate) fn option(self) -> &'static str {
        match self {
            Self::Big => "big_endian",
            Self::Little => "little_endian",
        }
    }

    fn read(self, bytes: [u8; 4]) -> u32 {
        match self {
            Self::Big => u32::from_be_bytes(bytes),
            Self::Little => u32::from_le_bytes(bytes),
        }
    }
}

/// The order in which the file starts with the length of one grid, as a Fortran record does.
pub(crate) fn of_record_mark(shape: Shape, sample: &Sample) -> Option<ByteOrder> {
    let word_at = |offset: usize| sample.head.get(offset..)?.first_chunk::<4>().copied();
    let start = shape.first_record()?;
    let opening = word_at(start)?;
    let length = u32::try_from(shape.grid_size()).ok()?;
    let closing = word_at((start + 4).saturating_add(length as usize));
    let orders = [ByteOrder::Little, ByteOrder::Big];
    let order = orders.into_iter().find(|order| order.read(opening) == length)?;
    closing.is_none_or(|closing| closing == opening).then_some(order)
}

/// A value as `order` misreads it and as it is meant, if only the other order gives ordinary numbers.
pub(crate) fn misread_value(
    descriptor: &Descriptor,
    sample: &Sample,
    order: ByteOrder,
) -> Option<(f32, f32)> {
    let padding = descriptor.padding;
    let around =
        [padding.time_header, padding.time_trailer, padding.grid_header, padding.grid_trailer];
    if around.iter().any(|bytes| bytes % 4 != 0) {
        return None;
    }
    let pieces = [(0, &sample.head), (Sample::middle_start(sample.size), &sample.middle)];
    let words = pieces.into_iter().flat_map(|(start, bytes)| {
        let skip = padding.file_header.checked_sub(start).unwrap_or(padding.file_header % 4);
        let values = usize::try_from(skip).ok().and_then(|skip| bytes.get(skip..));
        values.unwrap_or_default().as_chunks::<4>().0.iter().copied()
    });
    // A value counts once, so that a sea of missing values does not outvote the rest.
    let mut seen = FxHashSet::default();
    let words: Vec<_> = words.filter(|&word| word != [0; 4] && seen.insert(word)).collect();
    let value = |order: ByteOrder, word| f32::from_bits(order.read(word));
    let is_missing = |value: f32| descriptor.undef.is_some_and(|undef| value == undef as f32);
    let is_ordinary = |value: f32| ORDINARY.contains(&value.abs()) || is_missing(value);
    let percent = |order| {
        100 * words.iter().filter(|&&word| is_ordinary(value(order, word))).count()
            / words.len().max(1)
    };
    let has_missing = |order| words.iter().any(|&word| is_missing(value(order, word)));
    let is_proven = words.len() >= FEWEST_VALUES || has_missing(order.other());
    if !is_proven || has_missing(order) || percent(order.other()) < 90 || percent(order) > 60 {
        return None;
    }
    let mut readings = words.iter().map(|&word| (value(order, word), value(order.other(), word)));
    readings.find(|&(misread, meant)| !is_ordinary(misread) && is_ordinary(meant))
}
