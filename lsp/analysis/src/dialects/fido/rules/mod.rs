//! Rules that only Fido has.

mod patterns;
mod state;

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[
    &patterns::LONG_PATTERN,
    &patterns::SHADOWED_PATTERN,
    &patterns::SAMPLE_MISUSE,
    &state::MISSING_SETUP,
    &state::UNFIT_TEXT,
    &state::REGISTER_IN_AT_COMMAND,
];
