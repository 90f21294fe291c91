//! Alephino scripts.

mod editor;
mod layout;
mod model;
mod rules;
mod tags;

use super::Language;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    names_match_case: false,
    function_noun: "procedure",
    unset_value: "it is empty",
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
