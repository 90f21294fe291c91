//! What the two modem dialects share.

mod incoming;

pub(crate) use incoming::Incoming;

use crate::{Question, QuestionKind};

/// A question for a line of text, which is secret if it asks for a password.
pub(crate) fn line_question(prompt: String, until: Option<std::time::Duration>) -> Question {
    let lower = prompt.to_lowercase();
    let is_secret = ["passw", "passphrase", "secret"].iter().any(|word| lower.contains(word))
        || lower
            .split(|it: char| !it.is_alphabetic())
            .any(|word| matches!(word, "pin" | "pass" | "pw" | "pwd"));
    Question {
        prompt,
        kind: if is_secret { QuestionKind::Secret } else { QuestionKind::Line },
        until,
    }
}
