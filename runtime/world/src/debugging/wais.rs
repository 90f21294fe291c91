//! What WAIS adds to the debugger.

use kruffy_syntax::Dialect;

use crate::debugging::Extension;

pub(crate) const DEBUGGING: Extension =
    Extension { name_characters: &['$', '%', '_'], ..Extension::empty(Dialect::Wais) };
