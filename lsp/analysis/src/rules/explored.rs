//! The kinds of finding that `kruffy explore` makes. No check reports them, but they are explained,
//! configured and suppressed as rules are.

use kruffy_syntax::TextRange;

use super::{Rule, rule, suppression};
use crate::{Analysis, Diagnostic, File, db};

rule! {
    /// Finds a call in which a script waits or retries for ever. `kruffy explore` reports it.
    ///
    /// Give each wait a time limit, and count the tries.
    ///
    /// ```wais bad
    /// TYPE ATDT555-0100^M
    /// PROMPT CONNECT
    /// ```
    ///
    /// ```wais good
    /// SCRIPT_TIMEOUT 60
    /// TYPE ATDT555-0100^M
    /// PROMPT CONNECT
    /// ```
    HANG = "hang", Error, (with ModemDialogue)
}

rule! {
    /// Finds a call in which a script goes on as in the good run, though what it waited for never
    /// came. `kruffy explore` reports it.
    ///
    /// ```fido bad
    /// output "ATDT555-0100\r"
    /// match "name:" 60
    /// output "guest\r"
    /// ```
    ///
    /// ```fido good
    /// output "ATDT555-0100\r"
    /// match "name:" 60
    /// jerror done
    /// output "guest\r"
    /// :done
    /// ```
    IGNORED_FAILURE = "ignored-failure", Warning, (with ModemDialogue)
}

rule! {
    /// Finds a call in which a script sends a secret, though the prompt for it never came.
    /// `kruffy explore` reports it.
    ///
    /// Whatever is listening then may show the secret, or log it as a name.
    ///
    /// ```wais bad
    /// SCRIPT_TIMEOUT 60
    /// QUERY p$, Password?
    /// TYPE ATDT555-0100^M
    /// PROMPT name:
    /// TYPE ann^M
    /// PAUSE 2
    /// TYPE p$
    /// ```
    ///
    /// ```wais good
    /// SCRIPT_TIMEOUT 60
    /// QUERY p$, Password?
    /// TYPE ATDT555-0100^M
    /// PROMPT name:
    /// TYPE ann^M
    /// PROMPT Password:
    /// TYPE p$
    /// ```
    MISPLACED_SECRET = "misplaced-secret", Error, (with ModemDialogue)
}

rule! {
    /// Finds a call in which a script stops with a run-time error as it handles a failure.
    /// `kruffy explore` reports it.
    ///
    /// ```wais bad
    /// SCRIPT_TIMEOUT 60
    /// TYPE ATDT555-0100^M
    /// ALERT1 BUSY/RETURN
    /// PROMPT CONNECT
    /// ```
    ///
    /// ```wais good
    /// SCRIPT_TIMEOUT 60
    /// TYPE ATDT555-0100^M
    /// ALERT1 BUSY/END
    /// PROMPT CONNECT
    /// ```
    ERROR = "error", Error, (with ModemDialogue)
}

pub static EXPLORED: [&Rule; 4] = [&ERROR, &HANG, &IGNORED_FAILURE, &MISPLACED_SECRET];

impl Analysis {
    /// A finding of the explorer, unless a comment or the configuration silences it.
    pub fn explored(
        &self,
        file: File,
        rule: &'static Rule,
        range: TextRange,
        message: String,
    ) -> Option<Diagnostic> {
        if suppression::silences(db::parse(&self.db, file), self.lines(file), rule, range) {
            return None;
        }
        let configured = self.settings(file).severities.get(rule.name).copied();
        let severity = configured.unwrap_or(Some(rule.severity))?;
        Some(Diagnostic { severity, ..Diagnostic::new(rule, range, message) })
    }
}
