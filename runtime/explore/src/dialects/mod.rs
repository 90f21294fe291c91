//! What each dialect declares to the explorer, which knows no dialect itself.

mod chat;
mod fido;
mod wais;

use kruffy_machine::Request;
use kruffy_syntax::Dialect;

use crate::call::Step;
use crate::places::Places;

const DECLARATIONS: &[&Declaration] = &[&fido::EXPLORING, &wais::EXPLORING, &chat::EXPLORING];

pub(crate) struct Declaration {
    dialect: Dialect,
    /// A wait that runs out of time leads to the next statement, unless the script sees to it.
    pub(crate) goes_on_after_timeout: bool,
    /// Whether a request announces an error that is only the dialect's way of giving up.
    pub(crate) gives_up: fn(&Request) -> bool,
    /// Whether a subroutine can tell its caller by this statement how things went.
    pub(crate) sets_result: fn(&Statement) -> bool,
    /// Why a loop never ends, if there is more to say than that nothing counts the tries.
    /// It gets one round of the loop, which ends with the statement that goes back.
    pub(crate) explain_loop: fn(&[Statement]) -> Option<LoopReason>,
    pub(crate) advice: Advice,
}

/// A statement that has run.
pub(crate) struct Statement {
    /// As in "line 3", with the name of the file if that is not the one that it is seen from.
    pub(crate) line: String,
    pub(crate) is_in_subroutine: bool,
    /// In capitals, split at blanks and commas.
    pub(crate) words: Vec<String>,
}

impl Statement {
    /// As seen from `outer`, which is the first step of a loop or the call of a subroutine.
    pub(crate) fn of(step: &Step, outer: &Step, places: &Places) -> Self {
        let (script, range) = places.locate(step.place);
        let mut line = format!("line {}", script.position(range.start()).line);
        if !step.place.is_in_same_script(outer.place) {
            line = format!("{line} of {}", script.file.path.display());
        }
        let is_in_subroutine = step.depth > outer.depth;
        let text = &script.file.source.text[range];
        let words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        Self { line, is_in_subroutine, words: words.map(str::to_ascii_uppercase).collect() }
    }

    /// Empty past the last.
    fn word(&self, index: usize) -> &str {
        self.words.get(index).map_or("", String::as_str)
    }
}

pub(crate) struct LoopReason {
    /// A clause to follow "as".
    pub(crate) clause: String,
    pub(crate) advice: &'static str,
}

/// For a counter that is set as often as it is counted. An inner loop counts its own more often.
fn counter_set_anew(sets: &[&Statement], counts: usize) -> Option<LoopReason> {
    let set = sets.first().filter(|_| sets.len() == counts)?;
    Some(LoopReason {
        clause: format!("{} sets the counter anew each time", set.line),
        advice: "Set the counter once, before the label that the retry goes back to.",
    })
}

/// What mends each fault of a script, as a whole sentence.
pub(crate) struct Advice {
    pub(crate) endless_wait: &'static str,
    pub(crate) endless_retry: &'static str,
    pub(crate) ignored_timeout: &'static str,
    /// For a wait that a failure code ends as if it were the reply.
    pub(crate) failure_taken_for_reply: &'static str,
    /// For a handler that runs on into the lines for a call that has connected.
    pub(crate) taken_for_connected: &'static str,
    /// For a caller that does not look at what its subroutine has returned.
    pub(crate) unchecked_subroutine: &'static str,
    /// For a wait that ends before the modem has answered.
    pub(crate) early_wait: &'static str,
    pub(crate) misplaced_secret: &'static str,
    pub(crate) dialling_during_call: &'static str,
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
