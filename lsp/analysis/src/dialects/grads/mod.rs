//! GrADS scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::Language;
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    names_match_case: true,
    function_noun: "function",
    unset_value: "it is the text '{name}'",
    startup: Startup {
        argument_variables: &[],
        splits_arguments: false,
        enters_first_function: true,
        runs_on_records: false,
        uses_line: false,
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
