//! Reading, rounding and printing numbers as C does for GrADS.

use std::io::Write;

const DIGITS: usize = 15;
const POWERS: [f64; 19] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18,
];

#[inline]
pub(super) fn is_small_integer(number: f64) -> bool {
    (number as i64) as f64 == number && number.abs() < 1e15
}

pub(super) fn parse(text: &[u8]) -> Option<f64> {
    let is_numeric =
        |byte: &u8| byte.is_ascii_digit() || matches!(byte, b'+' | b'-' | b'.' | b'e' | b'E');
    if text.iter().all(is_numeric) { str::from_utf8(text).ok()?.parse().ok() } else { None }
}

/// The first fifteen digits as an integer, and how many of them follow the point. Only for the
/// magnitudes that print without an exponent, where both are exact in a float.
fn significand(magnitude: f64) -> Option<(f64, usize)> {
    let decimals = (1e-4..1e15)
        .contains(&magnitude)
        .then(|| POWERS.iter().position(|power| magnitude * power >= 1e14))??;
    let product = magnitude * POWERS[decimals];
    let (whole, lost) = (product as i64, magnitude.mul_add(POWERS[decimals], -product));
    let past_half = (product - whole as f64 - 0.5) + lost;
    let digits = whole + i64::from(past_half > 0.0 || (past_half == 0.0 && whole % 2 == 1));
    (digits < 1_000_000_000_000_000 && (product > 1e14 || lost >= 0.0))
        .then_some((digits as f64, decimals))
}

/// What would be read back after printing.
pub(super) fn round(number: f64) -> f64 {
    match significand(number.abs()) {
        Some((digits, decimals)) => (digits / POWERS[decimals]).copysign(number),
        None => format!("{number:.14e}").parse().unwrap_or(number),
    }
}

/// Appends `%.15g`.
pub(super) fn print(number: f64, text: &mut Vec<u8>) {
    text.extend(number.is_sign_negative().then_some(b'-'));
    let plain =
        if is_small_integer(number) { Some((number.abs(), 0)) } else { significand(number.abs()) };
    let Some((digits, mut decimals)) = plain else {
        return text.extend(general(number.abs(), DIGITS, false).bytes());
    };
    let (mut digits, start) = (digits as u64, text.len());
    while decimals > 0 && digits % 10 == 0 {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    for place in 0.. {
        text.extend((place == decimals && place > 0).then_some(b'.'));
        text.push(b'0' + (digits % 10) as u8);
        digits /= 10;
        if digits == 0 && place >= decimals {
            break;
        }
    }
    text[start..].reverse();
}

fn exponential(magnitude: f64, decimals: usize) -> (String, i32) {
    let text = format!("{magnitude:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

/// `%g`.
fn general(magnitude: f64, digits: usize, keeps_zeros: bool) -> String {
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
pub(super) fn format(mut pattern: &[u8], number: f64, text: &mut Vec<u8>) -> Result<(), String> {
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
        let (flags, width) = (take(|it| b"-+ #0".contains(it)), amount(take(u8::is_ascii_digit)));
        let precision =
            if take(|it| *it == b'.').is_empty() { 6 } else { amount(take(u8::is_ascii_digit)) };
        take(|it| *it == b'l');
        let (start, magnitude, kind) =
            (text.len(), number.abs(), pattern.split_off_first().copied().unwrap_or(0));
        text.extend(if number.is_sign_negative() {
            Some(b'-')
        } else {
            b"+ ".iter().copied().find(|it| flags.contains(it))
        });
        let after_sign = text.len();
        let _ = match kind.to_ascii_lowercase() {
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
        text.splice(at..at, std::iter::repeat_n(filler, width.saturating_sub(text.len() - start)));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_ways_agree_with_printing_and_reading_back() {
        let mut random = fastrand::Rng::with_seed(9);
        for _ in 0..50_000 {
            let number = match random.bool() {
                true => random.f64() * 10f64.powi(random.i32(-6..17)),
                false => {
                    f64::from_bits(10f64.powi(random.i32(-5..16)).to_bits() + random.u64(..40) - 20)
                }
            };
            let (mut quick, slow) = (Vec::new(), general(number, DIGITS, false));
            print(number, &mut quick);
            assert_eq!(
                (String::from_utf8(quick).unwrap(), round(number)),
                (slow.clone(), slow.parse().unwrap())
            );
        }
    }
}
