//! What chat adds to the debugger.

use kruffy_machine::Request;
use kruffy_syntax::Dialect;

use crate::debugging::Extension;

pub(crate) const DEBUGGING: Extension = Extension {
    name_characters: &['$', '\\', '_'],
    is_recorded: |request| matches!(request, Request::Environment(_)),
    ..Extension::empty(Dialect::Chat)
};
