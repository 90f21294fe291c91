//! What Fido adds to the debugger.

use kruffy_syntax::Dialect;

use crate::debugging::Extension;

pub(crate) const DEBUGGING: Extension = Extension {
    name_characters: &['&'],
    completion_triggers: &['&'],
    ..Extension::empty(Dialect::Fido)
};
