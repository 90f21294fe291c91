//! What WART adds to the debugger.

use kruffy_syntax::Dialect;

use crate::debugging::Extension;

pub(crate) const DEBUGGING: Extension = Extension {
    name_characters: &['$', '_'],
    completion_triggers: &['$'],
    failures: Some("WART statements"),
    ..Extension::empty(Dialect::Wart)
};
