//! Alephino scripts.

mod editor;
mod layout;
mod model;
mod rules;
mod tags;

use super::Language;
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    names_match_case: false,
    function_noun: "procedure",
    unset_value: "it is empty",
    startup: Startup {
        argument_variables: &["&P1", "&P2"],
        splits_arguments: true,
        enters_first_function: true,
        runs_on_records: true,
        uses_line: false,
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
