//! Fido scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::Language;
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    names_match_case: false,
    function_noun: "script",
    unset_value: "it is empty",
    startup: Startup {
        argument_variables: &["&1", "&2", "&3", "&4", "&5", "&6", "&7", "&8"],
        splits_arguments: true,
        enters_first_function: true,
        runs_on_records: false,
        uses_line: true,
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
