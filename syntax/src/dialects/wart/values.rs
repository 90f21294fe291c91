//! What WART's values mean. The linter and the interpreter must agree on these.

/// Each as blue, green and red.
pub const COLOURS: &[(&str, u32)] = &[
    ("$black", 0x000000),
    ("$white", 0xFFFFFF),
    ("$red", 0x0000FF),
    ("$green", 0x00FF00),
    ("$blue", 0xFF0000),
    ("$magenta", 0xFF00FF),
    ("$cyan", 0xFFFF00),
    ("$yellow", 0x00FFFF),
];

pub const DRAWING_MARKS: &[&str] = &["$Square16", "$Box16", "$Diamond16", "$Circle16", "$Dot16"];

/// A decimal number, with any commas, or a hexadecimal one after `0x`. It wraps at 32 bits.
pub fn number(text: &[u8]) -> Option<i32> {
    let text = text.trim_ascii();
    let unsigned = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    let (radix, digits) = match unsigned {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        digits => (10, digits),
    };
    digits.first().filter(|&&first| first != b',')?;
    let add = |sum: u32, &digit: &u8| {
        Some(sum.wrapping_mul(radix).wrapping_add(char::from(digit).to_digit(radix)?))
    };
    let value = digits.iter().filter(|&&digit| digit != b',').try_fold(0, add)? as i32;
    Some(if text.starts_with(b"-") { value.wrapping_neg() } else { value })
}

/// The runs of columns, counted from 0, that a `SUBSTR` pattern gives to its result `index`.
pub fn columns_of(pattern: &[u8], index: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let runs = pattern.chunk_by(u8::eq_ignore_ascii_case).scan(0, |start, run| {
        *start += run.len();
        Some((run[0].to_ascii_uppercase(), *start - run.len()..*start))
    });
    runs.filter(move |(letter, _)| index < 26 && usize::from(*letter) == usize::from(b'A') + index)
        .map(|it| it.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        let read =
            ["-1,250", "0xFF00", "4294967297", "", "1x", ",1"].map(|text| number(text.as_bytes()));
        assert_eq!(read, [Some(-1250), Some(65280), Some(1), None, None, None]);
    }

    #[test]
    fn a_letter_may_take_several_runs() {
        assert_eq!(columns_of(b"BB.aA.A", 0).collect::<Vec<_>>(), [3..5, 6..7]);
    }
}
