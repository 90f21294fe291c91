//! WAISStation scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::Language;
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    names_match_case: false,
    function_noun: "subroutine",
    unset_value: "it is empty",
    startup: Startup {
        argument_variables: &[],
        splits_arguments: false,
        enters_first_function: true,
        runs_on_records: false,
        uses_line: true,
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
