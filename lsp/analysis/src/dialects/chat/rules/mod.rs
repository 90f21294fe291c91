//! Rules that only chat has.
//!
//! One slip shifts every pair after it. So [`reading`] goes through the words first, reports such
//! slips, and gives the other rules the statements that the author meant.

mod dialogue;
mod file_format;
mod keyword_spelling;
mod missing_abort;
mod reading;
mod shifted_pairs;
mod signs;
mod words;

use crate::rules::{Context, Rule};

pub(super) static RULES: &[&Rule] = &[
    &file_format::CR_LINE_END,
    &file_format::MISREAD_FILE,
    &words::MISPLACED_COMMENT,
    &words::NESTED_QUOTES,
    &shifted_pairs::SHIFTED_PAIRS,
    &keyword_spelling::KEYWORD_SPELLING,
    &signs::UNESCAPED_SIGN,
    &signs::NON_ASCII_TEXT,
    &dialogue::TEXT_AFTER_CONNECT,
    &dialogue::NO_GUARD_TIME,
    &dialogue::SLOW_REPLY,
    &missing_abort::MISSING_ABORT,
];

fn check(cx: &mut Context<'_>) {
    let words = words::read(cx);
    let statements = reading::statements(cx, &words);
    signs::check(cx, &statements);
    dialogue::check(cx, &statements);
    missing_abort::check(cx, &statements);
}
