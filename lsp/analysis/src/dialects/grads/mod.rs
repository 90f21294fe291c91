//! GrADS scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::Language;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    names_match_case: true,
    function_noun: "function",
    unset_value: "it is the text '{name}'",
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
