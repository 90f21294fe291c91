//! What WAIS's values mean. The linter and the interpreter must agree on these.

use crate::commands::ValueType;

/// Of each kind, that hold a value at once.
pub const MAX_VARIABLES: usize = 20;
/// Subroutines under way at once.
pub const MAX_NESTING: usize = 20;
pub const MAX_LINE_LENGTH: usize = 1024;
pub const TEST_OPERATORS: &[&str] = &["=", "<>", "<", "<=", ">", ">=", "&", "|"];

pub(super) fn variable_type(name: &str) -> Option<ValueType> {
    let (&sign, stem) = name.as_bytes().split_last()?;
    match (stem, sign) {
        ([letter] | [letter, b'0'..=b'9'], b'%') if letter.is_ascii_alphabetic() => {
            Some(ValueType::Number)
        }
        ([letter] | [letter, b'0'..=b'9'], b'$') if letter.is_ascii_alphabetic() => {
            Some(ValueType::Text)
        }
        _ => None,
    }
}

/// A whole number, wrapped at 32 bits.
pub fn number(text: &[u8]) -> Option<i32> {
    let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
        .then(|| crate::fido::number(text) as i32)
}

/// The form in which two spellings of one label are equal.
pub fn label_key(name: &str) -> String {
    name.to_ascii_lowercase()
}

/// The parts of a `COMM` setting, each with its choices.
pub const COMM_PARTS: [(&str, &[&str]); 5] = [
    ("baud rate", crate::fido::BAUD_RATES),
    ("parity", &["N", "E", "O", "M", "S"]),
    ("data bits", &["5", "6", "7", "8"]),
    ("stop bits", &["1", "2"]),
    ("duplex", &["FULL", "HALF", "ECHO", "NULL"]),
];

/// The argument of `COMM`, such as `9600-N-8-1-FULL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comm {
    pub baud: u32,
    /// `N`, `E`, `O`, `M` or `S`.
    pub parity: char,
    pub data_bits: u8,
    pub stop_bits: u8,
    /// `FULL`, `HALF`, `ECHO` or `NULL`.
    pub duplex: &'static str,
}

impl std::str::FromStr for Comm {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts: Vec<_> = text.split('-').map(str::trim).collect();
        if parts.len() != COMM_PARTS.len() {
            return Err("write the setting as BAUD-PARITY-DATABITS-STOPBITS-DUPLEX, such as 9600-N-8-1-FULL".into());
        }
        let part = |index: usize| {
            let (what, choices) = COMM_PARTS[index];
            let given = parts[index];
            let found = choices.iter().copied().find(|it| it.eq_ignore_ascii_case(given));
            found.ok_or_else(|| {
                format!("the {what} must be one of {}, not `{given}`", choices.join(", "))
            })
        };
        Ok(Self {
            baud: crate::fido::number(part(0)?.as_bytes()),
            parity: char::from(part(1)?.as_bytes()[0]),
            data_bits: part(2)?.as_bytes()[0] - b'0',
            stop_bits: part(3)?.as_bytes()[0] - b'0',
            duplex: part(4)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comm_setting_names_the_part_that_is_wrong() {
        let seven_even =
            Comm { baud: 2400, parity: 'E', data_bits: 7, stop_bits: 2, duplex: "HALF" };
        assert_eq!("2400-e-7-2-half".parse(), Ok(seven_even));
        assert_eq!(
            "2400-E-9-1-FULL".parse::<Comm>().unwrap_err(),
            "the data bits must be one of 5, 6, 7, 8, not `9`"
        );
    }
}
