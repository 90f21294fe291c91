//! Fido scripts.

mod editor;
mod layout;
mod model;
mod rules;

use super::{Construct, Dialogue, Language};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    constructs: &[Construct::ControlFlow, Construct::Labels, Construct::ScriptCalls],
    dialogue: Some(&DIALOGUE),
    names_match_case: false,
    function_noun: "script",
    unset_value: "it is empty",
    allows_any_argument_count: false,
    substring_commands: &[],
    startup: Startup {
        argument_variables: &["&1", "&2", "&3", "&4", "&5", "&6", "&7", "&8"],
        splits_arguments: true,
        ..Startup::PLAIN
    },
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};

static DIALOGUE: Dialogue = Dialogue {
    sends: &["OUTPUT", "COPY"],
    waits: &["MATCH", "SAMPLE"],
    interludes: &["DELAY", "PAUSE", "QUIET", "KEYBD", "CALL"],
    endless_waits: &[],
    polls: &["SAMPLE"],
    time_limits: &["TRAP", "DJNZ"],
};
