//! The formats of C's `printf`.

use std::io::Write;

use super::{print_scaled, scaled};

fn exponential(magnitude: f64, decimals: usize) -> (String, i32) {
    let text = format!("{magnitude:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

/// `%g`.
pub(super) fn general(magnitude: f64, digits: usize, keeps_zeros: bool) -> String {
    let (mantissa, exponent) = exponential(magnitude, digits - 1);
    let trimmed = |text: String| {
        if text.contains('.') && !keeps_zeros {
            text.trim_end_matches('0').trim_end_matches('.').into()
        } else {
            text
        }
    };
    match exponent {
        _ if !magnitude.is_finite() => mantissa.to_lowercase(),
        -4.. if exponent < digits as i32 => {
            trimmed(format!("{magnitude:.*}", (digits as i32 - 1 - exponent) as usize))
        }
        _ => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

/// Appends what `printf` makes of one number.
pub(crate) fn format(mut pattern: &[u8], number: f64, text: &mut Vec<u8>) -> Result<(), String> {
    while let Some(&byte) = pattern.split_off_first() {
        if byte != b'%' || pattern.first() == Some(&b'%') {
            pattern = &pattern[usize::from(byte == b'%')..];
            text.push(byte);
            continue;
        }
        let mut take = |belongs: fn(&u8) -> bool| {
            pattern
                .split_off(..pattern.iter().take_while(|it| belongs(it)).count())
                .unwrap_or_default()
        };
        let amount = |digits: &[u8]| {
            digits
                .iter()
                .fold(0, |sum: usize, digit| (sum * 10 + usize::from(digit - b'0')).min(1000))
        };
        let flags = take(|it| b"-+ #0".contains(it));
        let width = amount(take(u8::is_ascii_digit));
        let precision =
            if take(|it| *it == b'.').is_empty() { 6 } else { amount(take(u8::is_ascii_digit)) };
        take(|it| *it == b'l');
        let start = text.len();
        let magnitude = number.abs();
        let kind = pattern.split_off_first().copied().unwrap_or(0);
        text.extend(if number.is_sign_negative() {
            Some(b'-')
        } else {
            b"+ ".iter().copied().find(|it| flags.contains(it))
        });
        let after_sign = text.len();
        let _ = match kind.to_ascii_lowercase() {
            b'f' if let Some(digits) = scaled(magnitude, precision) => {
                print_scaled(digits, precision, text);
                Ok(())
            }
            b'f' => write!(text, "{magnitude:.precision$}"),
            b'g' => write!(text, "{}", general(magnitude, precision.max(1), flags.contains(&b'#'))),
            b'e' => {
                let (mantissa, exponent) = exponential(magnitude, precision);
                write!(text, "{mantissa}e{exponent:+03}")
            }
            _ => return Err(
                "`math_format` takes only `%f`, `%e` and `%g`; with others GrADS prints garbage"
                    .into(),
            ),
        };
        if kind.is_ascii_uppercase() {
            text[start..].make_ascii_uppercase();
        }
        let (at, filler) = if flags.contains(&b'-') {
            (text.len(), b' ')
        } else if flags.contains(&b'0') {
            (after_sign, b'0')
        } else {
            (start, b' ')
        };
        if let Some(missing @ 1..) = width.checked_sub(text.len() - start) {
            text.splice(at..at, std::iter::repeat_n(filler, missing));
        }
    }
    Ok(())
}
