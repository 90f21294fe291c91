//! Telling a question for a secret by its words.

use std::time::Duration;

use crate::{Question, QuestionKind};

/// These count anywhere in a text, also as the start of a longer word.
const PASSWORD_WORDS: [&str; 6] =
    ["passw", "passphrase", "passcode", "kennwort", "mot de passe", "contrase"];
/// These have other meanings too, and count only as whole words.
const SHORT_WORDS: [&str; 6] = ["pin", "puk", "pass", "pw", "pwd", "secret"];

/// Whether a text has a word for a password, or one of the user's own prompts.
pub fn names_password(text: &str, more_prompts: &[String]) -> bool {
    let text = text.to_lowercase();
    let mut more = more_prompts.iter().map(|prompt| prompt.trim().to_lowercase());
    PASSWORD_WORDS.iter().any(|word| text.contains(word))
        || more.any(|prompt| !prompt.is_empty() && text.contains(&prompt))
}

/// Like [`names_password`], with the words that are a sign of a secret only in a question.
pub fn names_secret(text: &str, more_prompts: &[String]) -> bool {
    let lower = text.to_lowercase();
    let mut words = lower.split(|it: char| !it.is_alphabetic());
    names_password(text, more_prompts) || words.any(|word| SHORT_WORDS.contains(&word))
}

/// A question for a line of text, which is secret if it asks for a password.
pub(crate) fn line_question(
    prompt: String,
    until: Option<Duration>,
    more_prompts: &[String],
) -> Question {
    let is_secret = names_secret(&prompt, more_prompts);
    let kind = if is_secret { QuestionKind::Secret } else { QuestionKind::Line };
    Question { prompt, kind, until }
}
