//! Reading, rounding and printing numbers as C does for GrADS.
//!
//! Up to fifteen digits are exact in a float, and so are the powers of ten below. That gives each
//! job a quick way for everyday numbers, and the standard library does the rest.

mod printf;

pub(super) use printf::format;
use printf::general;

const DIGITS: usize = 15;
const POWERS: [f64; 19] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18,
];
/// Adding this leaves a float no bit for a fraction, so it rounds to an integer, ties to even.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
pub(super) fn is_small_integer(number: f64) -> bool {
    (number + ROUNDER) - ROUNDER == number && number.abs() < 1e15
}

/// Whether it plainly has at most fifteen digits, as integers, halves and the like have.
#[inline(always)]
pub(super) fn needs_no_rounding(number: f64) -> bool {
    // Each halving adds one decimal: six of them, and nine digits before the point.
    const SIXTY_FOURTHS: f64 = ROUNDER / 64.0;
    ((number + SIXTY_FOURTHS) - SIXTY_FOURTHS == number && number.abs() < 1e9)
        || is_small_integer(number)
}

/// For a number of which [`is_small_integer`] holds.
#[inline(always)]
pub(super) fn integer(number: f64) -> i64 {
    (number + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

#[inline]
pub(super) fn parse(text: &[u8]) -> Option<f64> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let mut digits = 0i64;
    let mut point = None;
    for (at, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' if at < DIGITS => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(at),
            b'0'..=b'9' | b'+' | b'e' | b'E' => return parse_slowly(text),
            _ => return None,
        }
    }
    let magnitude = match point {
        _ if unsigned.len() == usize::from(point.is_some()) => return None,
        Some(at) => digits as f64 / POWERS[unsigned.len() - at - 1],
        None => digits as f64,
    };
    Some(if unsigned.len() < text.len() { -magnitude } else { magnitude })
}

#[cold]
fn parse_slowly(text: &[u8]) -> Option<f64> {
    let is_numeric =
        |byte: &u8| byte.is_ascii_digit() || matches!(byte, b'+' | b'-' | b'.' | b'e' | b'E');
    if text.iter().all(is_numeric) { str::from_utf8(text).ok()?.parse().ok() } else { None }
}

/// `magnitude` with the point moved right by `decimals`, rounded as `printf` does, if that is a
/// whole number of at most fifteen digits.
#[inline(always)]
fn scaled(magnitude: f64, decimals: usize) -> Option<f64> {
    let power = *POWERS.get(decimals)?;
    let product = magnitude * power;
    let mut digits = (product + ROUNDER) - ROUNDER;
    // Only where the product came out as a tie can what it lost tip the balance.
    if (product - digits).abs() == 0.5 {
        let lost = magnitude.mul_add(power, -product);
        digits = if lost == 0.0 { digits } else { product + 0.5f64.copysign(lost) };
    }
    (digits < 1e15).then_some(digits)
}

/// The first fifteen digits as an integer, and how many of them follow the point. Only for the
/// magnitudes that print without an exponent.
#[inline(always)]
fn significand(magnitude: f64) -> Option<(f64, usize)> {
    if !(1e-4..1e15).contains(&magnitude) {
        return None;
    }
    // 1233 / 4096 is the logarithm of 2, near enough to give the decimal exponent or one less.
    let exponent = (((magnitude.to_bits() >> 52) as i32 - 1023) * 1233) >> 12;
    let most = ((14 - exponent) as usize).min(POWERS.len() - 1);
    let decimals = most - usize::from(magnitude * POWERS[most] >= 1e15);
    // At a power of ten the product may have been rounded into one digit more.
    Some((
        scaled(magnitude, decimals)
            .filter(|&digits| digits > 1e14 || magnitude == 1e14 / POWERS[decimals])?,
        decimals,
    ))
}

/// What would be read back after printing.
#[inline(always)]
pub(super) fn round(number: f64) -> f64 {
    match significand(number.abs()) {
        Some((digits, decimals)) => (digits / POWERS[decimals]).copysign(number),
        None => round_slowly(number),
    }
}

#[cold]
fn round_slowly(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

/// Appends `%.15g`.
pub(super) fn print(number: f64, text: &mut Vec<u8>) {
    if number.is_sign_negative() {
        text.push(b'-');
    }
    if is_small_integer(number) {
        return print_scaled(number.abs(), 0, text);
    }
    let Some((digits, mut decimals)) = significand(number.abs()) else {
        return text.extend(general(number.abs(), DIGITS, false).bytes());
    };
    let mut digits = integer(digits) as u64;
    for zeros in [8, 4, 2, 1] {
        let power = 10u64.pow(zeros as u32);
        if decimals >= zeros && digits.is_multiple_of(power) {
            digits /= power;
            decimals -= zeros;
        }
    }
    print_scaled(digits as f64, decimals, text);
}

/// Appends a whole number with a point before its last `decimals` digits.
#[inline(always)]
fn print_scaled(digits: f64, decimals: usize, text: &mut Vec<u8>) {
    let mut digits = integer(digits) as u64;
    let start = text.len();
    let length = (digits.checked_ilog10().unwrap_or(0) as usize).max(decimals) + 1;
    // Room of a fixed size is made without a call.
    text.extend_from_slice(&[b'.'; 24]);
    text.truncate(start + length + usize::from(decimals > 0));
    let (whole, fraction) = text[start..].split_at_mut(length - decimals);
    for part in [fraction.get_mut(1..).unwrap_or_default(), whole] {
        for place in part.iter_mut().rev() {
            *place = b'0' + (digits % 10) as u8;
            digits /= 10;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Any numbers, those around a power of ten, and those that end in or near a tie.
    fn numbers() -> impl Iterator<Item = f64> {
        let mut random = fastrand::Rng::with_seed(9);
        (0..60_000).map(move |turn| {
            let power = 10f64.powi(random.i32(-6..17));
            match turn % 5 {
                0 => random.f64() * power,
                1 => f64::from_bits(power.to_bits() + random.u64(..80) - 40),
                2 => random.u64(..4_000_000_000_000_000) as f64 / 4.0,
                3 => (random.f64() * power * 64.0).round() / 64.0,
                _ => f64::from(random.u32(..100_000) * 5) / power,
            }
        })
    }

    #[test]
    fn the_quick_ways_agree_with_the_standard_library() {
        for (number, decimals) in numbers().zip((0..7).cycle()) {
            let mut quick = Vec::new();
            let slow = general(number, DIGITS, false);
            print(number, &mut quick);
            assert_eq!(String::from_utf8(quick).unwrap(), slow);
            assert_eq!([Some(round(number)), parse(slow.as_bytes())], [slow.parse().ok(); 2]);
            assert!(!needs_no_rounding(number) || round(number) == number, "{number}");
            let mut fixed = Vec::new();
            format(format!("%.{decimals}f").as_bytes(), number, &mut fixed).unwrap();
            assert_eq!(String::from_utf8(fixed).unwrap(), format!("{number:.decimals$}"));
        }
    }

    #[test]
    fn the_same_texts_are_numbers() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let text: Vec<u8> =
                (0..random.u8(..6)).map(|_| b"019.-+e "[random.usize(..8)]).collect();
            assert_eq!(parse(&text).map(f64::to_bits), parse_slowly(&text).map(f64::to_bits));
        }
    }
}
