//! The Latin part of MARC-8: ASCII and ANSEL. Other scripts read as U+FFFD.

use unicode_normalization::UnicodeNormalization;

const UNKNOWN: char = '\u{FFFD}';
/// From byte 0xA1 on.
const SPACING: &str = "ŁØĐÞÆŒʹ·♭®±ƠƯʼ\u{FFFD}ʻłøđþæœʺı£ð\u{FFFD}ơư\u{FFFD}\u{FFFD}°ℓ℗©♯¿¡ß€";
/// From byte 0xE0 on. In MARC-8 a mark comes before its letter.
const MARKS: [u16; 31] = [
    0x309, 0x300, 0x301, 0x302, 0x303, 0x304, 0x306, 0x307, 0x308, 0x30C, 0x30A, 0xFE20, 0xFE21,
    0x315, 0x30B, 0x310, 0x327, 0x328, 0x323, 0x324, 0x325, 0x333, 0x332, 0x326, 0x31C, 0x32E,
    0xFE22, 0xFE23, 0xFFFD, 0xFFFD, 0x313,
];

pub(crate) fn decode(mut bytes: &[u8]) -> String {
    let (mut text, mut marks, mut is_latin) = (String::new(), String::new(), true);
    while let Some(&byte) = bytes.split_off_first() {
        match byte {
            0x1B => {
                let length =
                    bytes.iter().position(|it| *it >= b'0').map_or(bytes.len(), |at| at + 1);
                is_latin = matches!(bytes.split_off(..length), Some([b's'] | [.., b'B' | b'E']));
            }
            0xE0..=0xFE if is_latin => {
                marks.extend(char::from_u32(MARKS[usize::from(byte - 0xE0)].into()))
            }
            _ => {
                let spacing = byte
                    .checked_sub(0xA1)
                    .and_then(|it| SPACING.chars().nth(it.into()))
                    .filter(|_| is_latin);
                let is_code = text.ends_with('\x1F');
                text.push(if byte <= b' ' || (byte.is_ascii() && (is_latin || is_code)) {
                    byte.into()
                } else {
                    spacing.unwrap_or(UNKNOWN)
                });
                text.push_str(&std::mem::take(&mut marks));
            }
        }
    }
    text.nfc().collect()
}

pub(crate) fn encode(text: &str) -> Result<Vec<u8>, String> {
    let (mut bytes, mut letter) = (Vec::new(), 0);
    let parts = |it: char| {
        if SPACING.contains(it) { vec![it] } else { std::iter::once(it).nfd().collect() }
    };
    for character in text.chars().flat_map(parts) {
        let (mark, spacing) = (
            MARKS.iter().position(|&it| u32::from(it) == character.into()),
            SPACING.chars().position(|it| it == character),
        );
        match (character, mark, spacing) {
            (UNKNOWN, ..) | ('\u{80}'.., None, None) => {
                return Err(format!("`{character}` is outside the Latin part of MARC-8"));
            }
            (_, Some(mark), _) => {
                bytes.insert(letter, 0xE0 + mark as u8);
                letter = bytes.len() - 1;
            }
            _ => {
                letter = bytes.len();
                bytes.push(spacing.map_or(character as u8, |it| 0xA1 + it as u8));
            }
        }
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    #[test]
    fn marks_move_before_their_letter_and_back() {
        assert_eq!(super::decode(b"\xA1\xE2od\xE2z \xC3"), "Łódź ©");
        assert_eq!(super::encode("Łódź ©").unwrap(), b"\xA1\xE2od\xE2z \xC3");
        assert!(super::encode("日").is_err());
    }
}
