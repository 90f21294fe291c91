//! Alephino's values and built-in functions.

use std::ops::Range;

use super::checks;
use crate::limits::{MAX_TEXT_SIZE, charge, check_size};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Text(String),
    Integer(i64),
    Set(Vec<String>),
}

impl Value {
    /// Each value that is made passes through here.
    pub(super) fn within_limits(self) -> Result<Self, String> {
        let size = match &self {
            Self::Text(text) => text.len(),
            Self::Integer(_) => 0,
            Self::Set(members) => members.iter().map(|it| size_of_val(it) + it.len()).sum(),
        };
        check_size(size, MAX_TEXT_SIZE).and_then(|()| charge(size)).map(|()| self)
    }

    pub(super) fn into_text(self) -> Result<String, String> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Integer(integer) => Ok(integer.to_string()),
            Self::Set(_) => Err("expected a single value, but found a set".into()),
        }
    }

    pub(super) fn into_integer(self) -> Result<i64, String> {
        let Self::Integer(integer) = self else {
            return self.into_text().and_then(|text| {
                text.trim()
                    .parse()
                    .map_err(|_| format!("expected a whole number, but found \"{text}\""))
            });
        };
        Ok(integer)
    }

    pub(super) fn into_set(self) -> Vec<String> {
        if let Self::Set(members) = self { members } else { Vec::from_iter(self.into_text()) }
    }
}

/// The candidate that comes first in `text`, with its place among the candidates and in the text.
fn first_of(text: &str, candidates: &[String]) -> Option<(usize, Range<usize>)> {
    let mut candidates = candidates.iter().enumerate().filter(|it| !it.1.is_empty());
    match candidates.clone().count() {
        0 | 1 => candidates.next().and_then(|(index, it)| {
            // Where matches touch, setting a search up would cost more than all the rest.
            let at = if text.starts_with(it) { 0 } else { text.find(it)? };
            Some((index, at..at + it.len()))
        }),
        _ => text.char_indices().find_map(|(at, _)| {
            candidates
                .clone()
                .find(|it| text[at..].starts_with(it.1))
                .map(|(index, it)| (index, at..at + it.len()))
        }),
    }
}

fn partner(set: &[String], index: usize) -> Result<&str, String> {
    set.get(if set.len() == 1 { 0 } else { index })
        .map(String::as_str)
        .ok_or_else(|| "the second set is shorter than the first".into())
}

/// The first stretch from an opening to its closing: the whole of it, and what is between.
fn enclosed(
    text: &str,
    openings: &[String],
    closings: &[String],
) -> Result<Option<[Range<usize>; 2]>, String> {
    let Some((index, opening)) = first_of(text, openings) else { return Ok(None) };
    let closing = partner(closings, index)?;
    Ok(text[opening.end..].find(closing).map(|length| {
        [opening.start..opening.end + length + closing.len(), opening.end..opening.end + length]
    }))
}

/// `name` is as the table has it, and the number of arguments fits it.
pub(super) fn apply(
    name: &str,
    arguments: Vec<Value>,
    time: Option<&jiff::ZonedDateTime>,
) -> Result<Value, String> {
    let (count, mut arguments) = (arguments.len(), arguments.into_iter());
    let [first, second, third] =
        [(); 3].map(|()| arguments.next().unwrap_or(Value::Text(String::new())));
    if let "ADD" | "SUB" | "MUL" | "DIV" = name {
        let result = match (name, first.into_integer()?, second.into_integer()?) {
            ("DIV", _, 0) => return Err("division by zero".into()),
            ("DIV", left, right) => left.checked_div(right),
            ("ADD", left, right) => left.checked_add(right),
            ("SUB", left, right) => left.checked_sub(right),
            (_, left, right) => left.checked_mul(right),
        };
        return result
            .map(Value::Integer)
            .ok_or_else(|| "the result does not fit into 64 bits".into());
    }
    let (mut text, amount) =
        (first.into_text()?, |value: Value| value.into_integer().map(|it| it.max(0) as usize));
    Ok(Value::Text(match name {
        "NL" => "\n".into(),
        "UPPER" => text.to_ascii_uppercase(),
        "LOWER" => text.to_ascii_lowercase(),
        "INITCAP" => text
            .chars()
            .enumerate()
            .map(|(at, it)| if at == 0 { it.to_ascii_uppercase() } else { it.to_ascii_lowercase() })
            .collect(),
        "CONCAT" => text + &second.into_text()?,
        "SUBSTR" => text
            .chars()
            .skip(amount(second)?.saturating_sub(1))
            .take(if count == 3 { amount(third)? } else { usize::MAX })
            .collect(),
        "LPAD" | "RPAD" => {
            let missing = amount(second)?.saturating_sub(text.chars().count());
            check_size(missing, MAX_TEXT_SIZE)?;
            text.insert_str(
                if name == "LPAD" { 0 } else { text.len() },
                &third.into_text()?.chars().cycle().take(missing).collect::<String>(),
            );
            text
        }
        "CHKFLD" => checks::check(&text, &second.into_text()?)?.into(),
        "DATE" | "TIME" => {
            checks::format_time(name, &text, time.ok_or("the time is not known here")?)?
        }
        _ => search(
            name,
            &text,
            &if count == 1 { vec![" ".into()] } else { second.into_set() },
            (count == 3).then(|| third.into_set()),
        )?,
    }))
}

fn search(
    name: &str,
    mut text: &str,
    candidates: &[String],
    partners: Option<Vec<String>>,
) -> Result<String, String> {
    let real = || candidates.iter().map(String::as_str).filter(|it| !it.is_empty());
    let found = match (name, &partners) {
        ("BEGSTR", _) => real().find(|it| text.starts_with(it)),
        ("ENDSTR", _) => real().find(|it| text.ends_with(it)),
        ("LEFT", _) => first_of(text, candidates).map(|it| &text[..it.1.start]),
        ("RIGHT", _) => first_of(text, candidates).map(|it| &text[it.1.end..]),
        ("INSTR", None) => first_of(text, candidates).map(|it| &text[it.1]),
        ("INSTR", Some(closings)) => {
            enclosed(text, candidates, closings)?.map(|[_, inside]| &text[inside])
        }
        ("LTRIM", _) => {
            std::iter::successors(Some(text), |text| real().find_map(|it| text.strip_prefix(it)))
                .last()
        }
        ("RTRIM", _) => {
            std::iter::successors(Some(text), |text| real().find_map(|it| text.strip_suffix(it)))
                .last()
        }
        _ => {
            let mut result = String::new();
            while let Some((range, new)) = match (name, &partners) {
                ("DELSTR", Some(closings)) => {
                    enclosed(text, candidates, closings)?.map(|[whole, _]| (whole, ""))
                }
                (_, Some(new)) => first_of(text, candidates)
                    .map(|(index, range)| partner(new, index).map(|new| (range, new)))
                    .transpose()?,
                (_, None) => first_of(text, candidates).map(|it| (it.1, "")),
            } {
                check_size(result.len() + new.len(), MAX_TEXT_SIZE)?;
                result.extend([&text[..range.start], new]);
                text = &text[range.end..];
            }
            return Ok(result + text);
        }
    };
    Ok(found.unwrap_or_default().into())
}
