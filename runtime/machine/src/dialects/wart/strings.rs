//! Taking strings apart.

use kruffy_syntax::wart::number;
use memchr::memmem::{Finder, find, find_iter};

use crate::limits::{MAX_VALUE_SIZE, check_size};

/// The numbers of a list. Commas part thousands, and anything else that is no digit parts numbers.
pub(super) fn numbers(text: &[u8]) -> Vec<f64> {
    let words = text.split(|byte| !byte.is_ascii_digit() && !b"+-.,".contains(byte));
    words
        .filter_map(|word| String::from_utf8_lossy(word).replace(',', "").parse().ok())
        .filter(|it: &f64| it.is_finite())
        .collect()
}

pub(super) fn format(number: i32, codes: &[u8]) -> Vec<u8> {
    let width = codes.iter().filter(|code| code.eq_ignore_ascii_case(&b'Z')).take(1000).count();
    format!("{}{:0width$}", if number < 0 { "-" } else { "" }, number.unsigned_abs()).into_bytes()
}

pub(super) fn replace(mut text: &[u8], old: &[u8], new: &[u8]) -> Result<Vec<u8>, String> {
    let finder = Finder::new(old);
    let mut result = Vec::with_capacity(text.len());
    while !old.is_empty() {
        // Where matches touch, setting a search up would cost more than all the rest.
        let is_next =
            text.len() >= old.len() && text.iter().zip(old).all(|(one, other)| one == other);
        if !is_next {
            let Some(at) = finder.find(text) else { break };
            result.extend_from_slice(&text[..at]);
            text = &text[at..];
        }
        text = &text[old.len()..];
        check_size(result.len() + new.len(), MAX_VALUE_SIZE)?;
        result.extend_from_slice(new);
    }
    check_size(result.len() + text.len(), MAX_VALUE_SIZE)?;
    result.extend_from_slice(text);
    Ok(result)
}

pub(super) fn is_in_range(value: &[u8], low: &[u8], high: &[u8]) -> bool {
    fn within<T: Ord>(value: T, low: T, high: T) -> bool {
        if low <= high { low <= value && value <= high } else { value >= low || value <= high }
    }
    let is_numeric = [value, low, high]
        .iter()
        .copied()
        .flatten()
        .all(|byte| byte.is_ascii_digit() || *byte == b'-');
    let integer = |text| number(text).unwrap_or(0);
    if is_numeric {
        within(integer(value), integer(low), integer(high))
    } else {
        within(value, low, high)
    }
}

pub(super) fn tags(xml: &[u8]) -> Result<String, String> {
    let text = String::from_utf8_lossy(xml);
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&text, options)
        .map_err(|error| error.to_string())?;
    let names = document
        .descendants()
        .filter(|node| node.is_element())
        .filter_map(|node| text[node.range()][1..].split(['>', '/', ' ', '\t', '\r', '\n']).next());
    let mut seen = rustc_hash::FxHashSet::default();
    Ok(names.filter(|name| seen.insert(*name)).collect::<Vec<_>>().join("\r\n"))
}

/// The content of the next fitting element, and where that element ends.
pub(super) fn select<'a>(tags: &str, xml: &'a [u8], pattern: &[u8]) -> Option<(&'a [u8], usize)> {
    let tags: Vec<_> = tags.split([' ', ';', '\r', '\n']).filter(|tag| !tag.is_empty()).collect();
    let closing = format!("</{}>", tags.last()?);
    let mut at = 0;
    loop {
        for tag in &tags {
            let opening = format!("<{tag}");
            let is_whole = |&found: &usize| {
                xml.get(at + found + opening.len()).is_some_and(|it| b">/ \t\r\n".contains(it))
            };
            at += find_iter(&xml[at..], opening.as_bytes()).find(is_whole)?;
            at += find(&xml[at..], b">")? + 1;
        }
        let is_empty = xml[..at].ends_with(b"/>");
        let content =
            &xml[at..at + if is_empty { 0 } else { find(&xml[at..], closing.as_bytes())? }];
        at += content.len() + if is_empty { 0 } else { closing.len() };
        if find(content, pattern).is_some() {
            return Some((content, at));
        }
    }
}
