//! What each dialect declares to the explorer, which knows no dialect itself.

mod chat;
mod fido;
mod wais;

use kruffy_machine::Request;
use kruffy_syntax::Dialect;

const DECLARATIONS: &[&Declaration] = &[&fido::EXPLORING, &wais::EXPLORING, &chat::EXPLORING];

pub(crate) struct Declaration {
    dialect: Dialect,
    /// A wait that runs out of time leads to the next statement, unless the script sees to it.
    pub(crate) goes_on_after_timeout: bool,
    /// Whether a request announces an error that is only the dialect's way of giving up.
    pub(crate) gives_up: fn(&Request) -> bool,
    pub(crate) advice: Advice,
}

/// What mends each fault of a script, as a whole sentence.
pub(crate) struct Advice {
    pub(crate) endless_wait: &'static str,
    pub(crate) endless_retry: &'static str,
    pub(crate) ignored_timeout: &'static str,
    /// For a wait that a failure code ends as if it were the reply.
    pub(crate) failure_taken_for_reply: &'static str,
    pub(crate) misplaced_secret: &'static str,
    pub(crate) error: &'static str,
}

pub(crate) fn declaration(dialect: Dialect) -> Result<&'static Declaration, String> {
    let declared = DECLARATIONS.iter().copied().find(|it| it.dialect == dialect);
    declared.ok_or_else(|| {
        format!("{} talks to no modem, so there is nothing to explore", dialect.file_noun())
    })
}

#[test]
fn each_dialect_that_uses_a_line_can_be_explored() {
    for dialect in Dialect::ALL {
        assert_eq!(declaration(dialect).is_ok(), dialect.uses_line(), "{dialect}");
    }
}
