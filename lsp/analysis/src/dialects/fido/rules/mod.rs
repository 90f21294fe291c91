//! Rules that only Fido has.

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[];
