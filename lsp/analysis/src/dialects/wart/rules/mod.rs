//! Rules that only WART has.

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[];
