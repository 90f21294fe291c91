//! Rules that only WAIS has.

mod flow;
mod limits;
mod literal_text;

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[
    &flow::UNSET_FLAG,
    &flow::RETURN_WITHOUT_GOSUB,
    &flow::DEAD_HANDLER,
    &limits::WAIS_LIMIT,
    &literal_text::LITERAL_TEXT,
];
