//! chat scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::{Construct, Language};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    // No command sends or waits: a word's place says what it does. So chat's own checks report the
    // general rules on a dialogue.
    constructs: &[Construct::ModemDialogue],
    dialogue: None,
    names_match_case: true,
    function_noun: "script",
    unset_value: "it is empty",
    allows_any_argument_count: false,
    substring_commands: &[],
    startup: Startup {
        argument_variables: &model::OPTIONS,
        splits_arguments: true,
        ..Startup::PLAIN
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};
