//! WART scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::{Construct, Language};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    constructs: &[
        Construct::ControlFlow,
        Construct::Functions,
        Construct::Variables,
        Construct::UndeclaredVariables,
        Construct::Division,
    ],
    dialogue: None,
    names_match_case: false,
    function_noun: "function",
    unset_value: "it is empty",
    allows_any_argument_count: false,
    substring_commands: &["SUBSTR"],
    startup: Startup {
        argument_variables: &["*"],
        enters_first_function: false,
        enters_named_function: true,
        ..Startup::PLAIN
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
