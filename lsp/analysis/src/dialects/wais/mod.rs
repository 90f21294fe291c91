//! WAISStation scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::{Construct, Dialogue, Language};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    constructs: &[
        Construct::ControlFlow,
        Construct::Labels,
        Construct::Variables,
        Construct::UndeclaredVariables,
        Construct::Division,
    ],
    dialogue: Some(&DIALOGUE),
    names_match_case: false,
    function_noun: "subroutine",
    unset_value: "it is empty",
    allows_any_argument_count: false,
    substring_commands: &[],
    startup: Startup::PLAIN,
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};

static DIALOGUE: Dialogue = Dialogue {
    sends: &["TYPE"],
    waits: &["PROMPT"],
    interludes: &["PAUSE", "QUIET", "GOSUB"],
    endless_waits: &["PROMPT"],
    polls: &[],
    time_limits: &["PANICAFTER", "SCRIPT_TIMEOUT"],
};
