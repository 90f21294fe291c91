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

fn declared<'a>(
    format: Format,
    field: impl Fn(&'static str) -> Option<&'a [u8]>,
) -> Option<Charset> {
    match format {
        Format::Iso2709 => {
            let leader = field(LEADER_TAG)?;
            let is_authority = matches!(leader.get(6), Some(b'x' | b'y' | b'z'));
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
fn unimarc(field: &[u8], is_authority: bool) -> Option<Charset> {
    let data = field.strip_prefix(&[SUBFIELD, b'a'])?.split(|&it| it == SUBFIELD).next()?;
    let is_date = data.get(..8)?.iter().all(|it| it.is_ascii_digit() || b" -|#".contains(it));
    let position = if is_authority { 13 } else { 26 };
    // Two digits each name the sets for the lower and the upper half of the bytes.
    let sets = data.get(position..).filter(|it| is_date && it.len() >= 2)?;
    Some(match sets {
        [b'5', b'0', ..] => Charset::Utf8,
        [_, _, b'0', b'1' | b'3', ..] => Charset::Iso5426,
        [_, _, b'0'..=b'9', b'0'..=b'9', ..] => Charset::Ascii,
        _ => Charset::Iso5426,
    })
}
