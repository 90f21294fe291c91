//! ISO 2709, in UTF-8 or MARC-8.

use std::io::Write;

use crate::reader::RECORD_END;
use crate::{Field, Record, marc8};

pub(crate) const FIELD_END: u8 = 0x1E;
const LEADER: usize = 24;
const ENTRY: usize = 12;

fn number(digits: &[u8]) -> Option<usize> {
    digits.iter().try_fold(0, |sum, digit| {
        digit.is_ascii_digit().then(|| sum * 10 + usize::from(digit - b'0'))
    })
}

fn is_unicode(leader: &str) -> bool {
    leader.as_bytes().get(9) == Some(&b'a')
}

pub(crate) fn is_control(tag: &str) -> bool {
    tag.starts_with("00")
}

pub(crate) fn parse(bytes: &[u8]) -> Result<Record, String> {
    let leader = bytes
        .get(..LEADER)
        .and_then(|it| str::from_utf8(it).ok())
        .filter(|_| bytes.ends_with(&[RECORD_END]))
        .ok_or("it is cut short")?;
    if number(&bytes[..5]) != Some(bytes.len()) {
        return Err(format!("its leader does not give its length of {} bytes", bytes.len()));
    }
    let base = number(&bytes[12..17])
        .filter(|base| (LEADER + 1..bytes.len()).contains(base))
        .ok_or("its base address is wrong")?;
    let (entries, odd) = bytes[LEADER..base - 1].as_chunks::<ENTRY>();
    let mut fields = Vec::with_capacity(entries.len() + 1);
    fields.push(Field::new("LDR", "", leader));
    for entry in entries {
        let place = number(&entry[3..7]).zip(number(&entry[7..])).filter(|_| odd.is_empty());
        let data = place.and_then(|(length, start)| {
            bytes.get(base + start..base + start + length)?.strip_suffix(&[FIELD_END])
        });
        let (data, tag) = data
            .zip(str::from_utf8(&entry[..3]).ok())
            .ok_or("its directory does not fit its fields")?;
        let (indicators, content) =
            data.split_at(if is_control(tag) { 0 } else { data.len().min(2) });
        let plain = str::from_utf8(content)
            .ok()
            .filter(|it| is_unicode(leader) || (it.is_ascii() && !it.contains('\x1B')));
        let text = plain.map_or_else(
            || {
                if is_unicode(leader) {
                    String::from_utf8_lossy(content).into()
                } else {
                    marc8::decode(content)
                }
            },
            str::to_owned,
        );
        fields.push(Field {
            original: plain.is_none().then(|| data.to_vec()),
            ..Field::new(tag, &String::from_utf8_lossy(indicators), text)
        });
    }
    Ok(Record { fields, ..Record::default() })
}

pub(crate) fn write(record: &Record) -> Result<Vec<u8>, String> {
    let leader = Some(record.leader())
        .filter(|it| it.len() == LEADER && it.is_ascii())
        .ok_or("the leader must have 24 characters")?;
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for field in record.body() {
        let text = if is_control(&field.tag) {
            field.content.clone()
        } else {
            format!("{:2}{}", field.indicators, field.content)
        };
        let bytes = field.original.clone().map_or_else(
            || if is_unicode(leader) { Ok(text.into_bytes()) } else { marc8::encode(&text) },
            Ok,
        )?;
        if bytes.len() >= 9999 {
            return Err(format!(
                "the field {} has {} bytes, and ISO 2709 allows 9998",
                field.tag,
                bytes.len()
            ));
        }
        let _ = write!(directory, "{}{:04}{:05}", field.tag, bytes.len() + 1, data.len());
        data.extend(bytes.into_iter().chain([FIELD_END]));
    }
    let base = LEADER + directory.len() + 1;
    match base + data.len() + 1 {
        length @ 100_000.. => {
            Err(format!("the record has {length} bytes, and ISO 2709 allows 99999"))
        }
        length => Ok([
            format!("{length:05}{}{base:05}{}", &leader[5..12], &leader[17..]).as_bytes(),
            &directory,
            &[FIELD_END],
            &data,
            &[RECORD_END],
        ]
        .concat()),
    }
}
