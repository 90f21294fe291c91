//! MARC-8. Its East Asian set is not known, and reads as U+FFFD.
//!
//! Escape sequences choose one set for the bytes without the top bit and one for those with it.
//! A mark comes before its letter, and not after it as in Unicode.

mod sets;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use sets::{ANSEL, ASCII, SETS};

const UNKNOWN: char = '\u{FFFD}';
const ESCAPE: u8 = 0x1B;
const SUBFIELD: u8 = 0x1F;
/// The set whose characters take three bytes.
const EAST_ASIAN: u8 = b'1';
/// The signs for non-sorting text and the joiners, which belong to no set.
const CONTROLS: [(u8, char); 4] =
    [(0x88, '\u{98}'), (0x89, '\u{9C}'), (0x8D, '\u{200D}'), (0x8E, '\u{200C}')];

pub(crate) fn decode(mut bytes: &[u8]) -> String {
    let (mut text, mut marks) = (String::new(), String::new());
    let mut chosen = [ASCII, ANSEL];
    while let Some(&byte) = bytes.split_off_first() {
        let set = chosen[usize::from(byte >> 7)];
        let character = match byte {
            ESCAPE => {
                choose(&mut bytes, &mut chosen);
                continue;
            }
            SUBFIELD => {
                text.extend(marks.drain(..));
                text.push(byte.into());
                text.extend(bytes.split_off_first().map(|&code| char::from(code)));
                continue;
            }
            ..=b' ' => byte.into(),
            0x80..=0xA0 => CONTROLS.iter().find(|it| it.0 == byte).map_or(UNKNOWN, |it| it.1),
            _ if set == ASCII => (byte & 0x7F).into(),
            _ if set == EAST_ASIAN => {
                bytes = bytes.get(2..).unwrap_or_default();
                UNKNOWN
            }
            _ => character_of(set, byte & 0x7F).unwrap_or(UNKNOWN),
        };
        if is_combining_mark(character) {
            marks.push(character);
        } else {
            text.push(character);
            text.extend(marks.drain(..));
        }
    }
    (text + &marks).nfc().collect()
}

/// Reads what follows an escape.
fn choose(bytes: &mut &[u8], chosen: &mut [u8; 2]) {
    let length = bytes.iter().position(|&it| it >= b'0').map_or(bytes.len(), |at| at + 1);
    if let Some([between @ .., name]) = bytes.split_off(..length) {
        let is_upper = between.iter().any(|it| matches!(it, b')' | b'-'));
        chosen[usize::from(is_upper)] = if *name == b's' { ASCII } else { *name };
    }
}

fn character_of(set: u8, code: u8) -> Option<char> {
    let mut characters = SETS.iter().find(|it| it.name == set)?.characters();
    characters.find(|it| it.0 == code).map(|it| it.1)
}

/// The upper half stays with ANSEL, and each subfield ends in ASCII.
pub(crate) fn encode(text: &str) -> Result<Vec<u8>, String> {
    // Each letter stands with its marks before it.
    let mut ordered: Vec<(Option<u8>, u8)> = Vec::new();
    let mut letter = 0;
    for whole in text.chars() {
        let parts: Vec<char> = match place_of(whole) {
            Some(_) => vec![whole],
            None => std::iter::once(whole).nfd().collect(),
        };
        for part in parts {
            let place = place_of(part).ok_or_else(|| {
                format!("`{whole}` is not in the one-byte sets of MARC-8, which this record is in")
            })?;
            if is_combining_mark(part) && !ordered.is_empty() {
                ordered.insert(letter, place);
            } else {
                ordered.push(place);
            }
            letter = ordered.len() - 1;
        }
    }
    let (mut bytes, mut chosen) = (Vec::new(), ASCII);
    for (set, byte) in ordered {
        switch(&mut chosen, set, &mut bytes);
        bytes.push(byte);
    }
    switch(&mut chosen, Some(ASCII), &mut bytes);
    Ok(bytes)
}

/// The set that the lower half must have, if any, and the byte.
fn place_of(character: char) -> Option<(Option<u8>, u8)> {
    if character.is_ascii() {
        return Some((Some(ASCII), character as u8)).filter(|it| it.1 != ESCAPE);
    }
    let in_set = SETS.iter().find_map(|set| {
        let (code, _) = set.characters().find(|it| it.1 == character)?;
        Some(if set.name == ANSEL { (None, code | 0x80) } else { (Some(set.name), code) })
    });
    in_set.or_else(|| CONTROLS.iter().find(|it| it.1 == character).map(|it| (None, it.0)))
}

fn switch(chosen: &mut u8, wanted: Option<u8>, bytes: &mut Vec<u8>) {
    let Some(wanted) = wanted.filter(|it| it != chosen) else { return };
    // The sets with small letters for names have a shorter sequence, and their own way back.
    match wanted {
        ASCII if chosen.is_ascii_lowercase() => bytes.extend([ESCAPE, b's']),
        b'a'.. => bytes.extend([ESCAPE, wanted]),
        _ => bytes.extend([ESCAPE, b'(', wanted]),
    }
    *chosen = wanted;
}

#[cfg(test)]
mod tests {
    use super::{decode, encode};

    #[test]
    fn text_goes_both_ways() {
        let pairs: [(&str, &[u8]); 4] = [
            ("Łódź ©", b"\xA1\xE2od\xE2z \xC3"),
            ("мир\x1Fbé", b"\x1B(NMIR\x1B(B\x1Fb\xE2e"),
            ("H₂O", b"H\x1Bb2\x1BsO"),
            ("\u{98}A \u{9C}b", b"\x88A \x89b"),
        ];
        for (text, bytes) in pairs {
            assert_eq!(decode(bytes), text);
            assert_eq!(encode(text).unwrap(), bytes);
        }
        assert!(encode("日").is_err());
    }

    #[test]
    fn each_half_has_its_own_set() {
        assert_eq!(decode(b"\x1B)Na\xCD"), "aм");
        assert_eq!(decode(b"\x1B(NM\xA1"), "мŁ");
    }

    #[test]
    fn nothing_is_dropped() {
        assert_eq!(decode(b"x\xE2\x1Fay\xE3"), "x\u{301}\x1Faŷ");
        assert_eq!(decode(b"\x1B$1!0!!0!\x1B(B."), "\u{FFFD}\u{FFFD}.");
    }
}
