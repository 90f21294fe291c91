//! GrADS reads the number that a word starts with, and mostly passes over the rest.

/// The whole number at the start of `text`, and what follows it.
pub(super) fn integer(text: &str) -> Option<(i64, &str)> {
    let (number, rest) = text.split_at(signed_digits(text)?);
    let limit = if number.starts_with('-') { i64::MIN } else { i64::MAX };
    Some((number.parse().unwrap_or(limit), rest))
}

/// The number at the start of `text`, and what follows it.
pub(super) fn real(text: &str) -> Option<(f64, &str)> {
    let mut end = usize::from(text.starts_with(['+', '-']));
    let name = text.get(end..end + 3).unwrap_or_default();
    if name.eq_ignore_ascii_case("nan") || name.eq_ignore_ascii_case("inf") {
        end += name.len();
    } else {
        end += digits(&text[end..]);
        if text[end..].starts_with('.') {
            end += 1 + digits(&text[end + 1..]);
        }
        let exponent = text[end..].strip_prefix(['e', 'E']).and_then(signed_digits);
        end += exponent.map_or(0, |length| length + 1);
    }
    Some((text[..end].parse().ok()?, &text[end..]))
}

/// Whether a word is written with digits. Unlike for [`real`], `index` and `nanometres` are not.
pub(super) fn is_numeral(word: &str) -> bool {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    digits(unsigned.strip_prefix('.').unwrap_or(unsigned)) > 0
}

/// How many digits `text` starts with.
pub(super) fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn signed_digits(text: &str) -> Option<usize> {
    let sign = usize::from(text.starts_with(['+', '-']));
    let count = digits(&text[sign..]);
    (count > 0).then_some(sign + count)
}

#[test]
fn a_number_ends_where_it_cannot_go_on() {
    assert_eq!(real("-9.99e+8x"), Some((-9.99e8, "x")));
    assert_eq!(real("1.e+"), Some((1.0, "e+")));
    assert_eq!(real("2,5"), Some((2.0, ",5")));
    assert_eq!(real(".5"), Some((0.5, "")));
    assert_eq!(real("e5"), None);
    assert_eq!(real("-."), None);
    assert_eq!(integer("4.5"), Some((4, ".5")));
}
