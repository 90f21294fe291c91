//! The formats that have one field after another: MAB2 band and diskette, and Aleph sequential.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::format::{BOM, padding};
use crate::iso2709::{self, FIELD_END, LEADER_SIZE, MAX_RECORD_SIZE, RECORD_END};
use crate::label::Label;
use crate::source::{Entry, Place, is_control};
use crate::{Charset, Format, Record};

/// The columns of a sequential line such as `000000001 24510 L $$aTitle`.
const NUMBER: Range<usize> = 0..9;
const TAG: Range<usize> = 10..13;
const INDICATORS: Range<usize> = 13..15;
const CONTENT: usize = 18;

/// What stands before the leader of a MAB2 record on diskette.
const DISKETTE_START: &[u8] = b"### ";

/// The lines that are not blank, without their ends.
fn lines(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    parts(bytes, 0, *b"\r\n")
}

fn parts(bytes: &[u8], mut start: usize, ends: [u8; 2]) -> impl Iterator<Item = Range<usize>> {
    let offset = start;
    let ends = memchr::memchr2_iter(ends[0], ends[1], &bytes[offset..]).map(move |at| offset + at);
    ends.chain([bytes.len()]).filter_map(move |end| {
        let part = std::mem::replace(&mut start, end + 1)..end;
        let text = &bytes[part.clone()];
        let skipped = if text.starts_with(BOM) { BOM.len() } else { 0 };
        (padding(text) < text.len()).then_some(part.start + skipped..end)
    })
}

/// The record's number, if this is a line of Aleph sequential.
fn system_number(line: &[u8]) -> Option<&[u8]> {
    let is_blank = |column: usize| line.get(column).is_none_or(|&it| it == b' ');
    let fits = line.len() >= INDICATORS.end
        && line[NUMBER].iter().all(u8::is_ascii_digit)
        && line[TAG].iter().all(u8::is_ascii_graphic)
        && [NUMBER.end, INDICATORS.end, CONTENT - 1].into_iter().all(is_blank);
    fits.then(|| &line[NUMBER])
}

fn is_mab_field(line: &[u8]) -> bool {
    line.len() > 3 && line[..3].iter().all(|it| it.is_ascii_digit() || it.is_ascii_uppercase())
}

/// The first line may be a stray one.
pub(crate) fn is_sequential(head: &[u8]) -> bool {
    lines(head).take(2).any(|line| system_number(&head[line]).is_some())
}

pub(crate) fn is_diskette(head: &[u8]) -> bool {
    let mut lines = lines(head).map(|line| &head[line]);
    let Some(leader) = lines.next().and_then(|it| it.strip_prefix(DISKETTE_START)) else {
        return false;
    };
    leader.get(6..9) == Some(b"M2.")
        || lines.next().is_some_and(|it| is_mab_field(it) && it[0].is_ascii_digit())
}

/// Where the second record starts. A stray line belongs to the record before it, unless it has the
/// number of the one after it.
pub(crate) fn next_record(format: Format, window: &[u8], has_ended: bool) -> Option<usize> {
    let mut lines = lines(window).filter(|line| has_ended || line.end < window.len());
    if format == Format::MabDiskette {
        let leader = lines.skip(1).find(|line| window[line.clone()].starts_with(b"###"));
        return leader.map(|line| line.start);
    }
    let number = lines.find_map(|line| system_number(&window[line]))?;
    let mut strays: Vec<Range<usize>> = Vec::new();
    for line in lines {
        match system_number(&window[line.clone()]) {
            None => strays.push(line),
            Some(other) if other == number => strays.clear(),
            Some(other) => {
                let mistyped = strays.iter().find(|it| window[(*it).clone()].starts_with(other));
                return Some(mistyped.unwrap_or(&line).start);
            }
        }
    }
    None
}

/// Where leaders of MAB2 stand in a band, from `start` on.
pub(crate) fn band_leaders(band: &[u8], start: usize) -> impl Iterator<Item = usize> {
    /// It follows the length and the status.
    static VERSION: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(b"M2.01200024"));
    let found = VERSION.find_iter(band.get(start + 6..).unwrap_or_default());
    found.map(move |at| start + at).filter(|&at| band[at..at + 5].iter().all(u8::is_ascii_digit))
}

/// Aleph ends an export with a line numbered 0.
pub(crate) fn is_trailer(piece: &[u8]) -> bool {
    lines(piece).all(|line| piece[line].starts_with(b"000000000 000"))
}

pub(crate) fn parse(format: Format, piece: &[u8]) -> Result<Vec<Entry>, String> {
    let mut entries = Vec::new();
    let fields: Vec<Range<usize>> = match format {
        Format::MabBand => {
            let leader = padding(piece)..padding(piece) + LEADER_SIZE;
            let record = piece.strip_suffix(&[RECORD_END]).filter(|it| it.len() >= leader.end);
            let fields = parts(record.ok_or("it is cut short")?, leader.end, [FIELD_END; 2]);
            entries.push(Entry::leader(Place { whole: leader.clone(), content: leader }));
            fields.collect()
        }
        Format::MabDiskette => {
            let mut lines = lines(piece);
            let first = lines.next().filter(|it| piece[it.clone()].starts_with(DISKETTE_START));
            let whole = first.ok_or("it has no leader")?;
            let content = whole.start + DISKETTE_START.len()..whole.end;
            entries.push(Entry::leader(Place { whole, content }));
            lines.collect()
        }
        _ => lines(piece).collect(),
    };
    entries.reserve(fields.len());
    for whole in fields {
        let entry = match format {
            Format::Sequential => sequential_entry(piece, whole.clone()),
            _ => mab_entry(piece, whole.clone()),
        };
        entries.push(entry.ok_or_else(|| stray(&piece[whole], entries.last()))?);
    }
    Ok(entries)
}

fn sequential_entry(piece: &[u8], whole: Range<usize>) -> Option<Entry> {
    let line = &piece[whole.clone()];
    system_number(line)?;
    let tag = Label::new(&line[TAG]);
    let needs_subfields = !is_control(&tag);
    let place = Place { content: whole.end.min(whole.start + CONTENT)..whole.end, whole };
    Some(Entry::new(tag, Label::new(&line[INDICATORS]), needs_subfields, Some(place)))
}

fn mab_entry(piece: &[u8], whole: Range<usize>) -> Option<Entry> {
    let line = Some(&piece[whole.clone()]).filter(|it| is_mab_field(it))?;
    let place = Place { content: whole.start + 4..whole.end, whole };
    Some(Entry::new(Label::new(&line[..3]), Label::new(&line[3..4]), false, Some(place)))
}

fn stray(line: &[u8], previous: Option<&Entry>) -> String {
    let start: String = String::from_utf8_lossy(line).chars().take(30).collect();
    let place = previous.map_or("at its start".into(), |it| format!("after the field {}", it.tag));
    format!("{place} stands {start:?}, which is no field")
}

pub(crate) fn write(record: &Record, format: Format, charset: Charset) -> Result<Vec<u8>, String> {
    let piece = &record.source.bytes[..];
    let mut places = record.entries.iter().filter_map(|it| it.place.as_ref());
    let first = &places.next().ok_or("the record has no field")?.whole;
    let last = places.next_back().map_or(first, |it| &it.whole);
    let mut entries = record.ordered();
    entries.retain(|it| !it.is_deleted());
    if format != Format::Sequential && !entries.first().is_some_and(|it| it.is_leader()) {
        return Err("the field LDR cannot be deleted in MAB2".into());
    }
    let writer = Writer { record, format, charset, first_line: &piece[first.clone()] };
    let mut bytes = piece[..first.start].to_vec();
    if format == Format::MabBand {
        bytes.extend(writer.band(&entries[1..])?);
        return Ok(bytes);
    }
    let line_end = line_end(&piece[first.end..]);
    for (position, entry) in entries.iter().enumerate() {
        bytes.extend(writer.field(entry, position == 0)?);
        bytes.extend(match &entry.place {
            _ if position + 1 == entries.len() => &piece[last.end..],
            Some(place) if place.whole != *last => {
                let next = lines(&piece[place.whole.end..]).next().unwrap_or_default();
                &piece[place.whole.end..][..next.start]
            }
            _ => line_end,
        });
    }
    Ok(bytes)
}

fn line_end(after_line: &[u8]) -> &'static [u8] {
    match after_line {
        [b'\r', b'\n', ..] => b"\r\n",
        [b'\r', ..] => b"\r",
        _ => b"\n",
    }
}

struct Writer<'a> {
    record: &'a Record,
    format: Format,
    charset: Charset,
    first_line: &'a [u8],
}

impl Writer<'_> {
    fn band(&self, fields: &[&Entry]) -> Result<Vec<u8>, String> {
        let mut bytes = iso2709::leader(self.record)?.as_bytes().to_vec();
        for entry in fields {
            bytes.extend(self.field(entry, false)?);
            bytes.push(FIELD_END);
        }
        bytes.push(RECORD_END);
        let size = bytes.len();
        if size > MAX_RECORD_SIZE {
            return Err(format!("the record has {size} bytes, and MAB2 allows {MAX_RECORD_SIZE}"));
        }
        bytes[..5].copy_from_slice(format!("{size:05}").as_bytes());
        Ok(bytes)
    }

    fn field(&self, entry: &Entry, is_first: bool) -> Result<Vec<u8>, String> {
        let source = &self.record.source;
        let has_line_end = entry.edited.as_ref().is_some_and(|it| it.contains(['\r', '\n']));
        if has_line_end && self.format != Format::MabBand {
            return Err(entry.complaint("has a line end, which this format cannot hold"));
        }
        let mut bytes = match &entry.place {
            Some(place) => source.bytes[place.whole.start..place.content.start].to_vec(),
            None if is_first && self.format == Format::MabDiskette => DISKETTE_START.to_vec(),
            None => self.opening(entry)?.into_bytes(),
        };
        // The line of an empty field may have lost its last columns.
        if self.format == Format::Sequential && entry.edited.is_some() && bytes.len() < CONTENT {
            bytes.extend(&b" L "[bytes.len() - INDICATORS.end..]);
        }
        bytes.extend_from_slice(&entry.encoded(source, self.charset)?);
        Ok(bytes)
    }

    /// What stands before the content of a new field. `L` is Aleph's code for the Latin alphabet.
    fn opening(&self, entry: &Entry) -> Result<String, String> {
        let tag = &entry.tag;
        let indicators = &*entry.indicators;
        let is_plain = indicators.bytes().all(|it| it == b' ' || it.is_ascii_graphic());
        match self.format {
            Format::Sequential if is_plain && indicators.len() <= 2 => {
                Ok(format!("{} {tag}{indicators:2} L ", self.first_line[NUMBER].escape_ascii()))
            }
            Format::Sequential => Err(entry.complaint("has room for 2 indicators")),
            _ if is_plain && indicators.trim_end().len() <= 1 => {
                Ok(format!("{tag}{indicators:1.1}"))
            }
            _ => Err(entry.complaint("has room for 1 indicator")),
        }
    }
}
