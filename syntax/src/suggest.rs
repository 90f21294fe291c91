//! "Did you mean".

use std::cell::LazyCell;

/// Longer names are not typed by hand, and comparing them is slow.
const LONGEST: usize = 64;

/// The candidate that `name` is most likely a misspelling of, if one is close enough.
///
/// Case is free, and one slip is allowed for every three characters, up to three.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST {
        return None;
    }
    let wanted = LazyCell::new(|| name.to_lowercase());
    let allowed = (name.chars().count() / 3).min(3);
    let letters = letter_set(name);
    // A slip adds at most one letter and drops at most one, which rules most candidates out cheaply.
    let has_like_letters = |candidate: &&str| {
        let others = letter_set(candidate);
        (others & !letters).count_ones().max((letters & !others).count_ones()) as usize <= allowed
    };
    candidates
        .into_iter()
        .filter(|&candidate| candidate.len().abs_diff(name.len()) <= allowed && candidate != name)
        .filter(has_like_letters)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The end of a message that offers `near`, or nothing.
pub fn did_you_mean(near: Option<&str>) -> String {
    near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}

/// Rewords serde's complaint about an unknown key or value in a TOML file, with a suggestion.
pub fn toml_advice(message: &str) -> String {
    let noun = match message.split('`').next() {
        Some("unknown field ") => "key",
        Some("unknown variant ") => "value",
        _ => return message.to_owned(),
    };
    let mut quoted = message.split('`').skip(1).step_by(2);
    let name = quoted.next().unwrap_or_default();
    let known = quoted.collect::<Vec<_>>();
    match nearest(name, known.iter().copied()) {
        Some(near) => format!("unknown {noun} `{name}`; did you mean `{near}`?"),
        None => format!("unknown {noun} `{name}`; the known ones are {}", known.join(", ")),
    }
}

/// Some signs share a bit with a letter, which only lets more candidates through.
fn letter_set(name: &str) -> u64 {
    name.bytes()
        .filter(u8::is_ascii)
        .fold(0, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_slips_and_other_case_but_not_strangers() {
        let names = ["mode", "get-result", "strlen", "x"];
        assert_eq!(nearest("mdoe", names), Some("mode"));
        assert_eq!(nearest("getresult", names), Some("get-result"));
        assert_eq!(nearest("STRLEN", names), Some("strlen"));
        assert_eq!(nearest("y", names), None);
        assert_eq!(nearest("width", names), None);
        assert_eq!(nearest("mode", names), None);
    }
}
