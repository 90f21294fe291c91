//! The formats that have one field after another: MAB2 band and diskette, and Aleph sequential.

use encoding_rs::WINDOWS_1252;

use crate::record::MARK;
use crate::{Field, Format, Record};

/// Bytes that are not UTF-8 are taken as Windows-1252, which gives them back unchanged.
fn decode(bytes: &[u8]) -> String {
    let code_page = || WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    str::from_utf8(bytes).map_or_else(|_| code_page(), str::to_owned)
}

pub(crate) fn parse(format: Format, bytes: &[u8]) -> Result<Record, String> {
    let text = decode(bytes);
    let (leader, rest) = match format {
        Format::MabBand => text
            .strip_suffix('\x1D')
            .and_then(|it| it.split_at_checked(24))
            .ok_or("it is cut short")?,
        Format::MabDiskette => text
            .strip_prefix("### ")
            .and_then(|it| it.split_once(['\r', '\n']))
            .ok_or("it has no leader")?,
        _ => ("", &text[..]),
    };
    let mut fields = Vec::from_iter((!leader.is_empty()).then(|| Field::new("LDR", "", leader)));
    let ends: &[char] = if format == Format::MabBand { &['\x1E'] } else { &['\r', '\n'] };
    let [tag, indicators, gap, content] =
        if format == Format::Sequential { [10, 13, 15, 18] } else { [0, 3, 4, 4] };
    for line in rest.split(ends).filter(|line| !line.trim().is_empty()) {
        let parts = line.get(tag..indicators).zip(line.get(indicators..gap));
        let (tag, indicators) = parts.ok_or("one of its fields has no tag")?;
        let original = (format == Format::Sequential).then(|| line.as_bytes().to_vec());
        fields.push(Field {
            original,
            ..Field::new(tag, indicators, line.get(content..).unwrap_or_default())
        });
    }
    Ok(Record { fields, mark: if format == Format::Sequential { "$$" } else { MARK } })
}

pub(crate) fn write(format: Format, record: &Record, original: &[u8]) -> Result<Vec<u8>, String> {
    let old = decode(original);
    let line_end = ["\r\n", "\r"].into_iter().find(|it| old.contains(it)).unwrap_or("\n");
    let leader = record.leader();
    if let Some(field) = record
        .fields
        .iter()
        .find(|it| format != Format::MabBand && it.content.contains(['\r', '\n']))
    {
        return Err(format!(
            "the field {} has a line end, which this format cannot hold",
            field.tag
        ));
    }
    let mab = record.body().map(|it| format!("{}{:1.1}{}", it.tag, it.indicators, it.content));
    let sequential = record.fields.iter().map(|it| {
        it.original.as_deref().map_or_else(
            || format!("{old:.9} {}{:2} L {}", it.tag, it.indicators, it.content),
            decode,
        )
    });
    let ending = &old[old.trim_end_matches(['\r', '\n']).len()..];
    let text = match format {
        Format::MabBand => {
            format!("{leader}{}\x1D", mab.map(|field| field + "\x1E").collect::<String>())
        }
        Format::MabDiskette => {
            std::iter::once(format!("### {leader}")).chain(mab).collect::<Vec<_>>().join(line_end)
                + ending
        }
        _ => sequential.collect::<Vec<_>>().join(line_end) + ending,
    };
    let mut bytes = match (str::from_utf8(original), WINDOWS_1252.encode(&text)) {
        (Ok(_), _) => text.clone().into_bytes(),
        (_, (bytes, _, false)) => bytes.into_owned(),
        _ => return Err("the record is in Windows-1252, which lacks a new character".into()),
    };
    if let (Format::MabBand, length @ 100_000..) = (format, bytes.len()) {
        return Err(format!("the record has {length} bytes, and MAB2 allows 99999"));
    } else if format == Format::MabBand && bytes.len() >= 5 {
        let length = format!("{:05}", bytes.len());
        bytes[..5].copy_from_slice(length.as_bytes());
    }
    Ok(bytes)
}
