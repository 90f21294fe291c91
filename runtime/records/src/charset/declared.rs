//! What a record says of its own encoding.

use super::Charset;
use crate::iso2709::SUBFIELD;
use crate::source::{Entry, LEADER_TAG};
use crate::{Format, Record};

/// In MARC 21's leader.
const CODING_SCHEME: usize = 9;
/// In MAB2's field 030.
const CHARACTER_CODE: usize = 3;

pub(crate) fn declared_in(format: Format, bytes: &[u8], entries: &[Entry]) -> Option<Charset> {
    declared(format, |tag| {
        let place =
            entries.iter().find(|it| it.tag.as_bytes() == tag.as_bytes())?.place.as_ref()?;
        Some(&bytes[place.content.clone()])
    })
}

/// The encoding that an edit has made the record declare, and that it must be converted to.
pub(crate) fn newly_declared(record: &Record) -> Option<Charset> {
    let source = &record.source;
    let field = |tag: &'static str| record.contents(tag).next().map(str::as_bytes);
    let new = declared(source.format?, field).filter(|&it| Some(it) != source.declared)?;
    // UNIMARC that only loses its field 100 is not asking for MARC-8.
    let stored_leader = record.entries.first()?.stored_bytes(source);
    let keeps_scheme = field(LEADER_TAG)?.get(CODING_SCHEME) == stored_leader.get(CODING_SCHEME);
    (new != Charset::Marc8 || !keeps_scheme).then_some(new)
}

/// An edit may not make a UNIMARC record's leader say UTF-8 while its field 100 does not.
pub(crate) fn check_declarations(record: &Record) -> Result<(), String> {
    let edited = |tag| record.contents(tag).next().map(str::as_bytes);
    let is_touched = |it: &Entry| it.edited.is_some() && (it.is_leader() || &*it.tag == "100");
    if record.source.format != Some(Format::Iso2709) || !record.entries.iter().any(is_touched) {
        return Ok(());
    }
    match contradiction(edited) {
        Some(charset) if contradiction(|tag| stored(record, tag)).is_none() => Err(format!(
            "the field 100 declares {charset}, and leader/09 UTF-8; UNIMARC is converted to UTF-8 \
             by setting 100 $a/26-29 to \"50  \""
        )),
        _ => Ok(()),
    }
}

/// What field 100 declares, if that is not the UTF-8 that the leader does.
fn contradiction<'a>(field: impl Fn(&'static str) -> Option<&'a [u8]>) -> Option<Charset> {
    let leader = field(LEADER_TAG)?;
    let says_unicode = leader.get(CODING_SCHEME) == Some(&b'a') && !is_authority(leader);
    unimarc(field("100")?, false).filter(|&it| says_unicode && it != Charset::Utf8)
}

/// Whether a UNIMARC record that declares ASCII names no other set beside it.
pub(super) fn names_no_upper_set(record: &Record) -> bool {
    let is_authority = stored(record, LEADER_TAG).is_some_and(is_authority);
    let sets = stored(record, "100").and_then(|it| unimarc_sets(it, is_authority));
    sets.is_some_and(|it| !it.get(2).is_some_and(u8::is_ascii_digit))
}

fn stored<'a>(record: &'a Record, tag: &str) -> Option<&'a [u8]> {
    let entry = record.entries.iter().find(|it| &*it.tag == tag)?;
    Some(entry.stored_bytes(&record.source))
}

fn is_authority(leader: &[u8]) -> bool {
    matches!(leader.get(6), Some(b'x' | b'y' | b'z'))
}

fn declared<'a>(
    format: Format,
    field: impl Fn(&'static str) -> Option<&'a [u8]>,
) -> Option<Charset> {
    match format {
        Format::Iso2709 => {
            let leader = field(LEADER_TAG)?;
            let is_authority = is_authority(leader);
            let says_unicode = leader.get(CODING_SCHEME) == Some(&b'a');
            // In UNIMARC's authority records, that `a` stands for a personal name.
            if says_unicode && !is_authority {
                return Some(Charset::Utf8);
            }
            let marc21 = if says_unicode { Charset::Utf8 } else { Charset::Marc8 };
            Some(field("100").and_then(|it| unimarc(it, is_authority)).unwrap_or(marc21))
        }
        Format::MabBand | Format::MabDiskette => match field("030")?.get(CHARACTER_CODE)? {
            b'u' => Some(Charset::Utf8),
            b'c' | b'd' => Some(Charset::Iso5426),
            b'i' => Some(Charset::Cp850),
            _ => None,
        },
        Format::Sequential | Format::Xml => None,
    }
}

/// UNIMARC's 100 $a is coded data that starts with a date. In MARC 21 it is a name.
fn unimarc_sets(field: &[u8], is_authority: bool) -> Option<&[u8]> {
    let data = field.strip_prefix(&[SUBFIELD, b'a'])?.split(|&it| it == SUBFIELD).next()?;
    let is_date = data.get(..8)?.iter().all(|it| it.is_ascii_digit() || b" -|#".contains(it));
    let position = if is_authority { 13 } else { 26 };
    // Two digits each name the sets for the lower and the upper half of the bytes.
    data.get(position..).filter(|it| is_date && it.len() >= 2)
}

fn unimarc(field: &[u8], is_authority: bool) -> Option<Charset> {
    Some(match unimarc_sets(field, is_authority)? {
        [b'5', b'0', ..] => Charset::Utf8,
        [_, _, b'0', b'1' | b'3', ..] => Charset::Iso5426,
        [_, _, b'0'..=b'9', b'0'..=b'9', ..] | [b'0', b'1', ..] => Charset::Ascii,
        _ => Charset::Iso5426,
    })
}
