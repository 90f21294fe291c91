//! Harmless words that take the place of secrets in a recording.

use kruffy_world::Secrets;
use kruffy_world::secrets::pieces;

/// The first of each list that does not resemble a real secret is used.
const WORDS: [&str; 4] = ["secret", "masked", "opaque", "dummy"];
const NUMBERS: [&str; 4] = ["1234", "8765", "2468", "9090"];

/// The same secret always gets the same stand-in, and a number gets a number.
pub(crate) struct StandIns<'a> {
    secrets: &'a Secrets,
    /// The words that have one so far, in lower case.
    words: Vec<Vec<u8>>,
}

impl<'a> StandIns<'a> {
    pub(crate) fn new(secrets: &'a Secrets) -> Self {
        Self { secrets, words: Vec::new() }
    }

    pub(crate) fn replace_in(&mut self, text: &[u8]) -> Vec<u8> {
        let mut replaced = Vec::new();
        for (range, is_secret) in pieces(0..text.len(), &self.secrets.find(text)) {
            let piece = &text[range];
            replaced.extend(if is_secret { self.of(piece) } else { piece.to_vec() });
        }
        replaced
    }

    pub(crate) fn replace_in_text(&mut self, text: &str) -> String {
        String::from_utf8_lossy(&self.replace_in(text.as_bytes())).into_owned()
    }

    /// It has as many words as the secret, since a script may split it.
    pub(crate) fn of(&mut self, secret: &[u8]) -> Vec<u8> {
        let words = secret.split(|byte| b" \t,".contains(byte)).filter(|word| !word.is_empty());
        let stand_ins: Vec<String> = words.map(|word| self.of_word(word)).collect();
        stand_ins.join(" ").into_bytes()
    }

    fn of_word(&mut self, word: &[u8]) -> String {
        let word = word.to_ascii_lowercase();
        let stems = if word.iter().all(u8::is_ascii_digit) { NUMBERS } else { WORDS };
        let index = self.words.iter().position(|known| *known == word).unwrap_or_else(|| {
            self.words.push(word);
            self.words.len() - 1
        });
        let suffix = if index == 0 { String::new() } else { (index + 1).to_string() };
        let mut candidates = stems.into_iter().map(|stem| format!("{stem}{suffix}"));
        let is_harmless = |candidate: &String| self.secrets.find(candidate.as_bytes()).is_empty();
        candidates.find(is_harmless).unwrap_or_else(|| "_".repeat(index + 1))
    }
}
