//! Puts the words into the statements that the author meant.

use kruffy_syntax::chat::Keyword;

use super::words::Word;
use super::{dialogue, keyword_spelling, shifted_pairs};
use crate::rules::Context;

pub(super) struct Statement<'a> {
    pub(super) keyword: Option<Keyword>,
    pub(super) first: Word<'a>,
    pub(super) second: Option<Word<'a>>,
}

impl<'a> Statement<'a> {
    /// What a pair waits for. After the first, each is awaited only after a timeout.
    pub(super) fn waits(&self) -> impl Iterator<Item = Word<'a>> + use<'a> {
        self.parts().step_by(2)
    }

    /// What a pair sends after a timeout.
    pub(super) fn retries(&self) -> impl Iterator<Item = Word<'a>> + use<'a> {
        self.parts().skip(1).step_by(2)
    }

    /// What a pair sends once its text has come.
    pub(super) fn reply(&self) -> Option<Word<'a>> {
        self.second.filter(|word| self.keyword.is_none() && !word.is_damaged)
    }

    pub(super) fn operand_of(&self, keywords: &[Keyword]) -> Option<Word<'a>> {
        let is_wanted = self.keyword.is_some_and(|keyword| keywords.contains(&keyword));
        self.second.filter(|word| is_wanted && !word.is_damaged)
    }

    fn parts(&self) -> std::vec::IntoIter<Word<'a>> {
        let is_awaited = self.keyword.is_none() && !self.first.is_damaged;
        if is_awaited { self.first.parts() } else { Vec::new() }.into_iter()
    }
}

/// After a slip, the pairs start afresh.
pub(super) fn statements<'a>(cx: &mut Context<'a>, words: &[Word<'a>]) -> Vec<Statement<'a>> {
    let mut statements = Vec::new();
    let mut rest = words;
    while let [first, after @ ..] = rest {
        let second = after.first().copied();
        let keyword = keyword_spelling::meant(cx, first, second.as_ref());
        let mut statement = Statement { keyword, first: *first, second };
        let taken = if first.is_damaged && second.is_some_and(|word| word.starts_line) {
            // An open quote has swallowed the reply.
            statement.second = None;
            1
        } else if let Some(taken) = dialogue::speed_after_connect(cx, &mut statement, rest) {
            taken
        } else {
            shifted_pairs::mend(cx, &mut statement, rest).unwrap_or(2)
        };
        statements.push(statement);
        rest = rest.get(taken..).unwrap_or_default();
    }
    statements
}
