//! What Fido's values mean. The linter and the interpreter must agree on these.

/// How many characters a register holds.
pub const REGISTER_SIZE: usize = 20;
pub const STACK_SIZE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Register {
    Accumulator,
    Baud,
    Clock,
    Error,
    Recognizer,
    Shift,
    Trap,
    /// `&1` to `&8`, counted from 0.
    Local(u8),
}

impl Register {
    /// The register that `&` and this character name.
    pub fn from_letter(letter: u8) -> Option<Self> {
        Some(match letter.to_ascii_uppercase() {
            b'A' => Self::Accumulator,
            b'B' => Self::Baud,
            b'C' => Self::Clock,
            b'E' => Self::Error,
            b'R' => Self::Recognizer,
            b'S' => Self::Shift,
            b'T' => Self::Trap,
            b'1'..=b'8' => Self::Local(letter - b'1'),
            _ => return None,
        })
    }

    /// Reads `&A`, and also the instruction `&A=`.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.trim_end_matches(['=', ' ', '\t']).as_bytes() {
            &[b'&', letter] => Self::from_letter(letter),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Accumulator => "&A",
            Self::Baud => "&B",
            Self::Clock => "&C",
            Self::Error => "&E",
            Self::Recognizer => "&R",
            Self::Shift => "&S",
            Self::Trap => "&T",
            Self::Local(index) => {
                ["&1", "&2", "&3", "&4", "&5", "&6", "&7", "&8"][usize::from(index % 8)]
            }
        }
    }
}

/// The number that a text starts with, or 0. It wraps at 32 bits.
pub fn number(text: &[u8]) -> u32 {
    let text = text.trim_ascii_start();
    let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    let digits = digits.iter().take_while(|byte| byte.is_ascii_digit());
    let value =
        digits.fold(0u32, |sum, digit| sum.wrapping_mul(10).wrapping_add(u32::from(digit - b'0')));
    if text.starts_with(b"-") { value.wrapping_neg() } else { value }
}

/// The seconds since midnight for `hh:mm`.
pub fn time_of_day(text: &str) -> Option<u32> {
    let (hours, minutes) = text.split_once(':')?;
    let (hours, minutes): (u32, u32) = (hours.parse().ok()?, minutes.parse().ok()?);
    (hours < 24 && minutes < 60).then(|| hours * 3600 + minutes * 60)
}

/// Whether `text` ends in `pattern`, in any case and with `?` for any one character.
pub fn matches_end(text: &[u8], pattern: &[u8]) -> bool {
    let same = |(wanted, found): (&u8, &u8)| *wanted == b'?' || wanted.eq_ignore_ascii_case(found);
    pattern.len() <= text.len() && pattern.iter().rev().zip(text.iter().rev()).all(same)
}

/// The file that `CALL name` runs.
pub fn script_file_name(name: &str) -> String {
    let has_extension = name.to_ascii_lowercase().ends_with(".scr");
    if has_extension { name.to_owned() } else { format!("{name}.scr") }
}

/// The character code of an escape, or `None` if it merely quotes the character after it.
pub(super) fn escape_value(escape: &str) -> Option<u32> {
    match escape.as_bytes() {
        &[b'^', letter] => Some(u32::from(letter & 0x1F)),
        b"\\r" => Some(13),
        b"\\n" => Some(10),
        b"\\e" => Some(27),
        b"\\b" => Some(8),
        b"\\c" => Some(3),
        _ => escape[1..].parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_counts_as_the_number_that_it_starts_with() {
        assert_eq!([number(b" 34"), number(b"12ab"), number(b"ab12"), number(b"")], [34, 12, 0, 0]);
        assert_eq!(number(b"-1") as u16, 65535);
    }

    #[test]
    fn patterns_match_at_the_end_only() {
        assert!(matches_end(b"\nconnect 2400", b"T ??00"));
        assert!(!matches_end(b"CONNECT 2400\r", b"2400"));
        assert!(!matches_end(b"K", b"?K"));
    }

    #[test]
    fn a_time_is_hours_and_minutes() {
        assert_eq!(time_of_day("2:30"), Some(9000));
        assert_eq!([time_of_day("24:00"), time_of_day("0230"), time_of_day("1:60")], [None; 3]);
    }
}
