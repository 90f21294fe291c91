//! Rules that only Alephino has.

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[];
