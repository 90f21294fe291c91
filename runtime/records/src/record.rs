//! A record, and reading and setting its parts by address.

use std::ops::Range;

pub(crate) const MARK: &str = "\x1F";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// The leader is the field `LDR`.
    pub fields: Vec<Field>,
    /// What starts a subfield in a field's content.
    pub mark: &'static str,
}

impl Default for Record {
    fn default() -> Self {
        Self { fields: Vec::new(), mark: MARK }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Field {
    pub tag: String,
    pub indicators: String,
    pub content: String,
    /// The bytes that it was read from, where encoding it again might not give them.
    pub(crate) original: Option<Vec<u8>>,
}

/// Indices count from 1.
#[derive(Clone, Copy)]
pub struct Address<'a> {
    pub tag: &'a str,
    pub indicators: &'a str,
    pub index: usize,
    pub subfield: Option<(char, usize)>,
}

impl Field {
    pub(crate) fn new(tag: &str, indicators: &str, content: impl Into<String>) -> Self {
        Self {
            tag: tag.into(),
            indicators: indicators.into(),
            content: content.into(),
            original: None,
        }
    }

    /// Each code with the range of its value.
    pub fn subfields<'a>(&'a self, mark: &'a str) -> impl Iterator<Item = (char, Range<usize>)> {
        let mut next = self.mark_from(0, mark);
        std::iter::from_fn(move || {
            let code = self.content[next? + mark.len()..].chars().next()?;
            let start = next? + mark.len() + code.len_utf8();
            next = self.mark_from(start, mark);
            Some((code, start..next.unwrap_or(self.content.len())))
        })
    }

    /// In `5$$$b`, the first `$` is still text.
    fn mark_from(&self, start: usize, mark: &str) -> Option<usize> {
        let mut at = start + self.content[start..].find(mark)?;
        while self.content[at + 1..].starts_with(mark) {
            at += 1;
        }
        Some(at)
    }
}

impl Record {
    fn find(&self, address: Address<'_>) -> Option<(usize, Option<Range<usize>>)> {
        let fits = |field: &Field| {
            field.tag.eq_ignore_ascii_case(address.tag)
                && field.indicators.starts_with(address.indicators)
        };
        let (position, field) = self
            .fields
            .iter()
            .enumerate()
            .filter(|it| fits(it.1))
            .nth(address.index.checked_sub(1)?)?;
        Some((
            position,
            match address.subfield {
                None => Some(0..field.content.len()),
                Some((code, index)) => field
                    .subfields(self.mark)
                    .filter(|it| it.0 == code)
                    .nth(index.wrapping_sub(1))
                    .map(|it| it.1),
            },
        ))
    }

    /// What is missing reads as empty.
    pub fn get(&self, address: Address<'_>) -> &str {
        self.find(address)
            .and_then(|(position, range)| Some(&self.fields[position].content[range?]))
            .unwrap_or_default()
    }

    /// An empty value deletes. A new field goes in tag order, and a new subfield last.
    pub fn set(&mut self, address: Address<'_>, value: &str) -> Result<(), String> {
        if address.subfield.is_some() && value.contains(self.mark) {
            return Err("a subfield cannot hold the mark that starts one".into());
        }
        if self.get(address) == value
            && (!value.is_empty() || self.find(address).is_none_or(|it| it.1.is_none()))
        {
            return Ok(());
        }
        let (position, range) = self.find(address).unwrap_or_else(|| {
            let is_numbered = |tag: &str| tag.starts_with(|it: char| it.is_ascii_digit());
            let is_later = |it: &Field| is_numbered(&it.tag) && it.tag.as_str() > address.tag;
            let position = self.fields.iter().position(is_later).unwrap_or(self.fields.len());
            self.fields.insert(position, Field::new(address.tag, address.indicators, ""));
            (position, None)
        });
        let (field, opening) = (
            &mut self.fields[position],
            address.subfield.map_or(String::new(), |it| format!("{}{}", self.mark, it.0)),
        );
        field.original = None;
        match range {
            Some(range) if value.is_empty() => {
                field.content.replace_range(range.start - opening.len()..range.end, "")
            }
            Some(range) => field.content.replace_range(range, value),
            None => field.content += &(opening + value),
        }
        if field.content.is_empty() {
            self.fields.remove(position);
        }
        Ok(())
    }

    /// One line for each field, for a person.
    pub fn listing(&self) -> String {
        self.fields
            .iter()
            .map(|it| {
                format!("{} {:2} {}\n", it.tag, it.indicators, it.content.replace(self.mark, "$"))
            })
            .collect()
    }

    pub(crate) fn leader(&self) -> &str {
        self.get(Address { tag: "LDR", indicators: "", index: 1, subfield: None })
    }

    pub(crate) fn body(&self) -> impl Iterator<Item = &Field> + Clone {
        self.fields.iter().filter(|field| field.tag != "LDR")
    }
}
