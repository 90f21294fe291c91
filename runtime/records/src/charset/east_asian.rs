//! The East Asian set of MARC-8, whose characters take three bytes.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// The byte that ends an escape sequence for this set.
pub(super) const NAME: u8 = b'1';

static CHARACTERS: LazyLock<FxHashMap<[u8; 3], char>> = LazyLock::new(|| table().collect());
static CODES: LazyLock<FxHashMap<char, [u8; 3]>> = LazyLock::new(|| {
    let mut codes = FxHashMap::default();
    for (code, character) in table() {
        codes.entry(character).or_insert(code);
    }
    codes
});

fn table() -> impl Iterator<Item = ([u8; 3], char)> {
    let runs = include_str!("east_asian.txt").lines().filter_map(|line| {
        let (first, characters) = line.split_once(' ')?;
        Some((u32::from_str_radix(first, 16).ok()?..).zip(characters.chars()))
    });
    runs.flatten().filter(|it| it.1 != '.').map(|(code, character)| {
        let [_, bytes @ ..] = code.to_be_bytes();
        (bytes, character)
    })
}

pub(super) fn character_of(code: [u8; 3]) -> Option<char> {
    CHARACTERS.get(&code).copied()
}

pub(super) fn code_of(character: char) -> Option<[u8; 3]> {
    CODES.get(&character).copied()
}
