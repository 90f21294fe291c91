//! Rules that only GrADS has.

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] = &[];
