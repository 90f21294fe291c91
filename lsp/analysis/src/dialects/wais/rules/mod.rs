//! Rules that only WAISStation has.

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[];
