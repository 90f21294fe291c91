//! Alephino scripts.

mod editor;
mod layout;
mod model;
mod rules;
mod tags;

use super::{Construct, Language};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    constructs: &[
        Construct::ControlFlow,
        Construct::Functions,
        Construct::InternalFunctions,
        Construct::Variables,
        Construct::Division,
    ],
    dialogue: None,
    names_match_case: false,
    function_noun: "procedure",
    unset_value: "it is empty",
    allows_any_argument_count: false,
    substring_commands: &["SUBSTR"],
    startup: Startup {
        argument_variables: &["&P1", "&P2"],
        splits_arguments: true,
        enters_named_function: true,
        runs_on_records: true,
        ..Startup::PLAIN
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
