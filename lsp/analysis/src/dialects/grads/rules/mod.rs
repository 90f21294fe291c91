//! Rules that only GrADS has.

mod file_form;
mod grammar_traps;

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[
    &file_form::TAB,
    &file_form::NO_FINAL_NEWLINE,
    &file_form::FILE_ENCODING,
    &grammar_traps::INDENTED_COMMENT,
    &grammar_traps::NESTED_CALL_COMMA,
    &grammar_traps::LONG_NAME,
];
