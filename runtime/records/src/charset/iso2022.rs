//! MARC-8 and ISO 5426, which both follow ISO 2022.
//!
//! Escape sequences choose one set for the bytes without the top bit and one for those with it.
//! The choice lasts to the end of the subfield. A mark comes before its letter, and not after it as
//! in Unicode.

mod decode;
mod encode;
mod signs;

pub(super) use signs::Sign;

use super::Charset;
use super::sets::{ANSEL, ASCII, ISO_5426, MARC_8, Set};

/// The signs for non-sorting text and the joiners, which belong to no set.
const CONTROLS: [(u8, char); 4] =
    [(0x88, '\u{98}'), (0x89, '\u{9C}'), (0x8D, '\u{200D}'), (0x8E, '\u{200C}')];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Code {
    Marc8,
    Iso5426,
}

/// The names of the sets that are chosen for the two halves of the bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct State {
    lower: u8,
    upper: u8,
}

impl Code {
    fn initial_state(self) -> State {
        State { lower: ASCII, upper: if self == Self::Marc8 { ANSEL } else { ISO_5426.name } }
    }

    fn sets(self) -> &'static [Set] {
        if self == Self::Marc8 { MARC_8 } else { &[ISO_5426] }
    }

    fn charset(self) -> Charset {
        if self == Self::Marc8 { Charset::Marc8 } else { Charset::Iso5426 }
    }
}

#[cfg(test)]
mod tests {
    use super::Code::{Iso5426, Marc8};
    use crate::show_kept_bytes;

    #[test]
    fn text_goes_both_ways() {
        let pairs: [(_, &str, &[u8]); 9] = [
            (Marc8, "Łódź ©", b"\xA1\xE2od\xE2z \xC3"),
            (Marc8, "мир\x1Fbé", b"\x1B(NMIR\x1B(B\x1Fb\xE2e"),
            (Marc8, "H₂O", b"H\x1Bb2\x1BsO"),
            (Marc8, "\u{98}A \u{9C}b", b"\x88A \x89b"),
            (Marc8, "phở", b"ph\xE0\xBC"),
            (Marc8, "中文.", b"\x1B$1!04!BX\x1B(B."),
            (Marc8, "й", b"\x1B(NJ\x1B(B"),
            (Iso5426, "Grüße", b"Gr\xC9u\xFBe"),
            (Iso5426, "Noël", b"No\xC8el"),
        ];
        for (code, text, bytes) in pairs {
            assert_eq!(code.decode(bytes), text);
            assert_eq!(code.encode(text, &[]).unwrap(), bytes);
        }
    }

    #[test]
    fn what_a_code_lacks_is_refused() {
        assert!(Marc8.encode("☃", &[]).is_err());
        assert!(Marc8.encode("\x1Fa\u{301}", &[]).is_err());
        assert!(Iso5426.encode("м", &[]).is_err());
    }

    #[test]
    fn each_half_has_its_own_set() {
        assert_eq!(Marc8.decode(b"\x1B)Na\xCD"), "aм");
        assert_eq!(Marc8.decode(b"\x1B(NM\xA1"), "мŁ");
    }

    #[test]
    fn a_mark_with_no_letter_and_an_unknown_code_are_kept() {
        let shown = |bytes| show_kept_bytes(&Marc8.decode(bytes)).into_owned();
        assert_eq!(shown(b"x\xE2\x1Fay\xE3"), "x\\xE2\x1Fay\\xE3");
        assert_eq!(shown(b"\x1B$1~~~!04\x1B(B."), "\\x7E\\x7E\\x7E中.");
    }

    #[test]
    fn an_edit_keeps_the_bytes_of_the_other_letters() {
        assert_eq!(Iso5426.encode("Saül!", b"Sa\xC8ul /").unwrap(), b"Sa\xC8ul!");
        assert_eq!(Marc8.encode("мé", b"\x1B)N\xCD").unwrap(), b"\x1B)N\xCD\x1B)E\xE2e");
    }
}
