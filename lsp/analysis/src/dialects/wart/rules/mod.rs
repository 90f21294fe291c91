//! Rules that only WART has.

mod literals;

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] =
    &[&literals::LONE_BACKSLASH, &literals::UNFILLED_RESULT, &literals::LONG_DELIMITER];
