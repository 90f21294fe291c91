//! Rules that are written once, against the model.

mod syntax_error;

use super::Rule;

pub(super) static RULES: &[&Rule] = &[&syntax_error::SYNTAX_ERROR];
