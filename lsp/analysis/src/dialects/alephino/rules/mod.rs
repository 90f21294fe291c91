//! Rules that only Alephino has.

mod declarations;
mod values;

use crate::rules::Rule;

pub(super) static RULES: &[&Rule] =
    &[&declarations::DECLARATION, &values::UNEQUAL_SETS, &values::IMPOSSIBLE_ADDRESS];
