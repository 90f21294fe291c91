//! Standard numbers and dates.

use kruffy_syntax::alephino::{CHECKS, DATE_FORMATS, TIME_FORMATS};

/// Nothing if all is well, `1` for a wrong form, and `2` for a wrong check digit or no such day.
pub(super) fn check(text: &str, kind: &str) -> Result<&'static str, String> {
    let kind = kind.to_ascii_uppercase();
    let plain = if kind == "DATE" {
        text.to_owned()
    } else {
        text.replace(['-', ' '], "").to_ascii_uppercase()
    };
    let plain = plain
        .strip_prefix('M')
        .filter(|_| kind == "ISMN")
        .map_or(plain.clone(), |rest| format!("9790{rest}"));
    let digit = |(at, it): (usize, char)| {
        it.to_digit(10)
            .or((it == 'X' && at + 1 == plain.len() && at < 10 && kind != "DATE").then_some(10))
    };
    let digits = plain.char_indices().map(digit).collect::<Option<Vec<_>>>().unwrap_or_default();
    let sum = |weight: fn(u32) -> u32| {
        digits.iter().rev().zip(1..).map(|(digit, place)| digit * weight(place)).sum::<u32>()
    };
    let is_right = match (kind.as_str(), &digits[..]) {
        ("ISBN", all) if all.len() == 10 => sum(|place| place) % 11 == 0,
        ("ISSN", all) if all.len() == 8 => sum(|place| place) % 11 == 0,
        ("ISBN", [9, 7, 8 | 9, ..]) | ("ISMN", [9, 7, 9, 0, ..]) if digits.len() == 13 => {
            sum(|place| 3 - place % 2 * 2) % 10 == 0
        }
        ("DATE", all) if all.len() == 8 => plain.parse::<jiff::civil::Date>().is_ok(),
        _ if CHECKS.contains(&kind.as_str()) => return Ok("1"),
        _ => return Err(format!("`CHKFLD` knows {}, not \"{kind}\"", CHECKS.join(", "))),
    };
    Ok(if is_right { "" } else { "2" })
}

pub(super) fn format_time(
    function: &str,
    format: &str,
    time: &jiff::ZonedDateTime,
) -> Result<String, String> {
    let (formats, minutes_or_months) =
        if function == "DATE" { (DATE_FORMATS, "%m") } else { (TIME_FORMATS, "%M") };
    let known = formats.iter().find(|it| it.eq_ignore_ascii_case(format));
    let known = known
        .ok_or_else(|| format!("`{function}` knows {}, not \"{format}\"", formats.join(", ")))?;
    let codes = [
        ("YYYY", "%Y"),
        ("YY", "%y"),
        ("DDD", "%j"),
        ("DD", "%d"),
        ("MM", minutes_or_months),
        ("HH", "%H"),
        ("SS", "%S"),
    ];
    Ok(time
        .strftime(
            &codes
                .iter()
                .fold(known.to_string(), |pattern, (word, code)| pattern.replace(word, code)),
        )
        .to_string())
}
