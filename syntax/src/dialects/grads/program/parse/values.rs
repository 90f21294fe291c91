//! Numbers, dates and lengths of time, read as GrADS reads them: from the start of a text, as far
//! as they go.

use crate::grads::program::template::NUMBER;
use crate::grads_ctl::MONTHS;

const TIME_UNITS: [&str; 5] = ["yr", "mo", "dy", "hr", "mn"];

/// A date such as `06:30Z1JAN2000`. GrADS fills in the parts that are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Date {
    /// `None` unless it is written with more than two digits.
    pub year: Option<u32>,
    pub month: Option<u32>,
    pub day: Option<u32>,
    pub hour: u32,
    pub minute: u32,
}

/// The value of a text that is a number and nothing else.
pub fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| real_length(text) == text.len())
}

/// The length of the whole number that a text starts with, or 0. A hole for a number counts as digits.
pub(super) fn integer_length(text: &str) -> usize {
    let sign = sign_length(text.as_bytes());
    match digit_count(&text.as_bytes()[sign..]) {
        0 => 0,
        digits => sign + digits,
    }
}

/// Like [`integer_length`], for a number that may have a fraction and an exponent.
pub(super) fn real_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let sign = sign_length(bytes);
    let mut digits = digit_count(&bytes[sign..]);
    let mut end = sign + digits;
    if bytes.get(end) == Some(&b'.') {
        let fraction = digit_count(&bytes[end + 1..]);
        digits += fraction;
        end += 1 + fraction;
    }
    match bytes.get(end) {
        _ if digits == 0 => 0,
        Some(b'e' | b'E') => match integer_length(&text[end + 1..]) {
            0 => end,
            exponent => end + 1 + exponent,
        },
        _ => end,
    }
}

fn sign_length(bytes: &[u8]) -> usize {
    matches!(bytes.first(), Some(b'+' | b'-')).into()
}

fn digit_count(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == NUMBER).count()
}

/// The length of the offset, such as `1dy12hr`, that a text starts with, or 0.
pub(super) fn offset_length(text: &str) -> usize {
    let mut end = 0;
    loop {
        let digits = integer_length(&text[end..]);
        let unit = text.get(end + digits..end + digits + 2).unwrap_or_default();
        if digits == 0 || !TIME_UNITS.iter().any(|it| it.eq_ignore_ascii_case(unit)) {
            return end;
        }
        end += digits + 2;
    }
}

/// The date that a text starts with, and its length.
pub fn leading_date(text: &str) -> Option<(Date, usize)> {
    let mut rest = text;
    let mut date = Date::default();
    let mut day = take_digits(&mut rest).map(|(value, _)| value);
    let has_time = day.is_some() && rest.starts_with([':', 'z', 'Z']);
    if has_time {
        date.hour = day.filter(|&hour| hour < 24)?;
        if let Some(minutes) = rest.strip_prefix(':') {
            rest = minutes;
            date.minute = take_digits(&mut rest).filter(|&(minute, _)| minute < 60)?.0;
        }
        rest = rest.strip_prefix(['z', 'Z'])?;
        day = take_digits(&mut rest).map(|(value, _)| value);
    }
    date.day = day;
    let name = rest.get(..3).unwrap_or_default();
    let Some(month) = MONTHS.iter().position(|it| it.eq_ignore_ascii_case(name)) else {
        let is_finished = has_time && !rest.starts_with(|it: char| it.is_ascii_alphabetic());
        return is_finished.then_some((date, text.len() - rest.len()));
    };
    rest = &rest[3..];
    date.month = Some(month as u32 + 1);
    date.year = take_digits(&mut rest).filter(|&(_, digits)| digits > 2).map(|(year, _)| year);
    let last_day = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
    day.is_none_or(|day| day <= last_day).then_some((date, text.len() - rest.len()))
}

/// Their value, and how many they are.
fn take_digits(text: &mut &str) -> Option<(u32, usize)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *text = rest;
    (!digits.is_empty()).then(|| (digits.parse().unwrap_or(u32::MAX), digits.len()))
}
