//! ISO 2709: a leader, a directory of the fields, and the fields.

use std::io::Write;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::format::padding;
use crate::label::Label;
use crate::record::MARK;
use crate::source::{Entry, LEADER_TAG, Place, is_control};
use crate::{Charset, Record};

pub(crate) const RECORD_END: u8 = 0x1D;
pub(crate) const FIELD_END: u8 = 0x1E;
pub(crate) const SUBFIELD: u8 = 0x1F;
pub(crate) const LEADER_SIZE: usize = 24;
const ENTRY_SIZE: usize = 12;
const MAX_FIELD_SIZE: usize = 9998;
pub(crate) const MAX_RECORD_SIZE: usize = 99_999;

fn number(digits: &[u8]) -> Option<usize> {
    digits.iter().try_fold(0, |sum, digit| {
        digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0'))
    })
}

/// Two in MARC 21 and UNIMARC, and three in some danMARC.
fn indicator_count(leader: &[u8]) -> usize {
    number(&leader[10..11]).filter(|&it| it > 0).unwrap_or(2)
}

/// Whether the leader of a sound record gives its true length.
pub(crate) fn has_right_length(piece: &[u8]) -> bool {
    let record = &piece[padding(piece)..];
    number(&record[..5]) == Some(record.len())
}

/// Whether a leader and a directory start here.
pub(crate) fn starts_record(bytes: &[u8]) -> bool {
    let Some(leader) = bytes.first_chunk::<LEADER_SIZE>() else { return false };
    let ends_directory = |base: usize| {
        base.checked_sub(LEADER_SIZE + 1).is_some_and(|it| it.is_multiple_of(ENTRY_SIZE))
            && bytes.get(base - 1) == Some(&FIELD_END)
    };
    number(&leader[..5]).is_some()
        && leader[5].is_ascii_alphabetic()
        && number(&leader[12..17]).is_some_and(ends_directory)
}

/// Whether the last field of the directory is all that stands before the record's end.
pub(crate) fn ends_with_last_field(record: &Record) -> bool {
    let last = record.entries.last().and_then(|it| it.place.as_ref());
    last.is_some_and(|it| it.whole.end + 2 == record.source.bytes.len())
}

pub(crate) fn parse(piece: &[u8]) -> Result<Vec<Entry>, String> {
    let start = padding(piece);
    let record = &piece[start..];
    if record.len() <= LEADER_SIZE || !record.ends_with(&[RECORD_END]) {
        return Err(match record.get(..5).map(number) {
            Some(Some(length)) if length == record.len() + 1 => "it lacks the mark that ends it",
            _ if !record.first().is_some_and(u8::is_ascii_digit) => "it has no leader",
            _ => "it is cut short",
        }
        .into());
    }
    if !record[..LEADER_SIZE].is_ascii() {
        return Err("its leader is not in ASCII".into());
    }
    let base = number(&record[12..17])
        .filter(|base| (LEADER_SIZE + 1..record.len()).contains(base))
        .filter(|base| (base - 1 - LEADER_SIZE).is_multiple_of(ENTRY_SIZE))
        .ok_or("the base address in its leader is wrong")?;
    let layout = Layout { piece, start, base: start + base };
    let entries =
        layout.entries(Some).or_else(|fault| layout.entries_by_characters().ok_or(fault))?;

    // With a wrong length, what follows the last field may be a record that an edit would drop.
    let ends = entries[1..].iter().filter_map(|it| Some(it.place.as_ref()?.whole.end + 1));
    if !has_right_length(piece) && ends.max().unwrap_or(layout.base) + 1 != piece.len() {
        return Err("it goes on after its last field".into());
    }
    Ok(entries)
}

struct Layout<'a> {
    piece: &'a [u8],
    /// Where the leader starts.
    start: usize,
    /// Where the fields start.
    base: usize,
}

impl Layout<'_> {
    /// `in_bytes` turns a position of the directory into a count of bytes from the base.
    fn entries(&self, in_bytes: impl Fn(usize) -> Option<usize>) -> Result<Vec<Entry>, String> {
        let leader = self.start..self.start + LEADER_SIZE;
        let indicators = indicator_count(&self.piece[leader.clone()]);
        let (directory, _) = self.piece[leader.end..self.base - 1].as_chunks::<ENTRY_SIZE>();
        let locate = |line: &[u8; ENTRY_SIZE]| {
            let length = number(&line[3..7]).filter(|&it| it > 0)?;
            let offset = number(&line[7..])?;
            let end = self.base + in_bytes(offset + length - 1)?;
            (self.piece.get(end) == Some(&FIELD_END)).then_some(self.base + in_bytes(offset)?..end)
        };
        let mut entries = Vec::with_capacity(directory.len() + 1);
        entries.push(Entry::leader(Place { whole: leader.clone(), content: leader }));
        for line in directory {
            let tag = &line[..3];
            match locate(line).filter(|_| tag.is_ascii()) {
                Some(whole) => entries.push(self.entry(tag, whole, indicators)),
                None => {
                    let tag = tag.escape_ascii();
                    return Err(format!("its directory does not fit the field {tag}"));
                }
            }
        }
        Ok(entries)
    }

    /// A file that was converted to UTF-8 as if it were text has its lengths in characters.
    fn entries_by_characters(&self) -> Option<Vec<Entry>> {
        let data = str::from_utf8(&self.piece[self.base..]).ok()?;
        let offsets: Vec<usize> = data.char_indices().map(|it| it.0).collect();
        self.entries(|position| offsets.get(position).copied()).ok()
    }

    #[inline]
    fn entry(&self, tag: &[u8], whole: Range<usize>, indicators: usize) -> Entry {
        let data = &self.piece[whole.clone()];
        // The content decides for other tags: danMARC has subfields in 001, and Aleph none in FMT.
        let is_data = data.get(indicators) == Some(&SUBFIELD)
            || (tag[0].is_ascii_digit() && !tag.starts_with(b"00"));
        let count = if is_data {
            data.iter().take(indicators).take_while(|&&it| it != SUBFIELD).count()
        } else {
            0
        };
        let place = Place { content: whole.start + count..whole.end, whole };
        Entry::new(Label::new(tag), Label::new(&data[..count]), is_data, Some(place))
    }
}

pub(crate) fn leader(record: &Record) -> Result<&str, String> {
    let leader = record.contents(LEADER_TAG).next();
    let leader = leader.filter(|it| it.len() == LEADER_SIZE && it.is_ascii());
    leader.ok_or_else(|| "the field LDR must have 24 characters of ASCII".into())
}

/// The positions of the leader that say how the record is laid out keep their values, or get the
/// right ones.
fn check_layout(leader: &[u8], stored: &[u8]) -> Result<(), String> {
    let indicators = [b'0' + indicator_count(stored) as u8];
    let right: [(usize, &[u8]); 6] =
        [(10, &indicators), (11, b"2"), (20, b"4"), (21, b"5"), (22, b"0"), (23, b"0 ")];
    let is_wrong =
        |&(at, right): &(usize, &[u8])| leader[at] != stored[at] && !right.contains(&leader[at]);
    match right.into_iter().find(is_wrong) {
        Some((at, right)) => Err(format!(
            "the field LDR must have {:?} at position {at}, which describes the record's layout",
            char::from(right[0])
        )),
        None => Ok(()),
    }
}

/// The stretches after the directory that are in no field, each by where it ends.
fn gaps(record: &Record) -> FxHashMap<usize, &[u8]> {
    let piece = &record.source.bytes[..];
    let places = record.entries[1..].iter().filter_map(|it| it.place.as_ref());
    let mut fields: Vec<_> = places.map(|it| (it.whole.start, it.whole.end + 1)).collect();
    let mut covered = padding(piece) + LEADER_SIZE + fields.len() * ENTRY_SIZE + 1;
    fields.sort_unstable();
    fields.push((piece.len() - 1, piece.len()));
    let mut gaps = FxHashMap::default();
    for (start, end) in fields {
        if start > covered {
            gaps.insert(start, &piece[covered..start]);
        }
        covered = covered.max(end);
    }
    gaps
}

pub(crate) fn write(record: &Record, charset: Charset) -> Result<Vec<u8>, String> {
    let source = &record.source;
    let leader = leader(record)?;
    check_layout(leader.as_bytes(), record.entries[0].stored_bytes(source))?;
    let indicators = indicator_count(leader.as_bytes());
    let mut gaps = gaps(record);
    let mut directory = Vec::new();
    let mut data = Vec::with_capacity(source.bytes.len());
    let mut entries = record.ordered();
    // Only the first is the leader: a directory may list a field `LDR` too.
    entries.iter().position(|it| it.is_leader() && !it.is_deleted()).map(|at| entries.remove(at));
    for entry in entries {
        let gap = entry.place.as_ref().and_then(|it| gaps.remove(&it.whole.start));
        data.extend(gap.unwrap_or_default());
        if entry.is_deleted() {
            continue;
        }
        let start = data.len();
        match &entry.place {
            Some(place) => data.extend(&source.bytes[place.whole.start..place.content.start]),
            None if is_control(&entry.tag) && !entry.content(source).starts_with(MARK) => {}
            None if entry.indicators.len() > indicators || !entry.indicators.is_ascii() => {
                return Err(entry.complaint(format!("has room for {indicators} indicators")));
            }
            None => data.extend(format!("{:indicators$}", entry.indicators).bytes()),
        }
        data.extend_from_slice(&entry.encoded(source, charset)?);
        let size = data.len() - start;
        if size > MAX_FIELD_SIZE {
            let fault = format!("has {size} bytes, and ISO 2709 allows {MAX_FIELD_SIZE}");
            return Err(entry.complaint(fault));
        }
        data.push(FIELD_END);
        let _ = write!(directory, "{}{:04}{start:05}", entry.tag, size + 1);
    }
    data.extend(gaps.remove(&(source.bytes.len() - 1)).unwrap_or_default());
    let base = LEADER_SIZE + directory.len() + 1;
    let size = base + data.len() + 1;
    if size > MAX_RECORD_SIZE {
        return Err(format!("the record has {size} bytes, and ISO 2709 allows {MAX_RECORD_SIZE}"));
    }
    let leader = format!("{size:05}{}{base:05}{}", &leader[5..12], &leader[17..]);
    let before = &source.bytes[..padding(&source.bytes)];
    Ok([before, leader.as_bytes(), &directory, &[FIELD_END], &data, &[RECORD_END]].concat())
}
