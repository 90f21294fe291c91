//! GrADS scripts.

mod commands;
mod editor;
mod layout;
mod model;
mod rules;

pub(super) use editor::fields::FIELDS;

use super::{Construct, Language};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    constructs: &[
        Construct::ControlFlow,
        Construct::Functions,
        Construct::InternalFunctions,
        Construct::Variables,
        Construct::UndeclaredVariables,
        Construct::BareWords,
        Construct::Division,
    ],
    dialogue: None,
    names_match_case: true,
    function_noun: "function",
    unset_value: "it is the text '{name}'",
    allows_any_argument_count: true,
    substring_commands: &["subwrd", "sublin", "substr"],
    startup: Startup::PLAIN,
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
