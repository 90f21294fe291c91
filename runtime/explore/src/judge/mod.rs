//! What is wrong with a call.

mod ignored;
mod secrets;

use std::sync::Arc;

use kruffy_machine::Script;
use kruffy_syntax::TextRange;

use crate::Kind;
use crate::call::{Call, Ending, Wait};
use crate::dialects::Declaration;
use crate::places::{Place, Places};
use crate::replies::is_failure;
use secrets::PromptedSecret;

/// Flaws with the same cause are one finding.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    Wait(Kind, Place),
    Loop(Place),
    Secret(Place),
    Error(std::path::PathBuf, TextRange),
}

pub(crate) struct Flaw {
    pub(crate) kind: Kind,
    pub(crate) cause: Cause,
    /// A lesser flaw that mending this one mends too.
    pub(crate) covers: Option<Cause>,
    pub(crate) script: Arc<Script>,
    pub(crate) range: TextRange,
    /// What the line of the script does, as in "waits for ever". Secrets are hidden.
    pub(crate) predicate: String,
    pub(crate) advice: &'static str,
}

/// Judges the calls that come from one good run.
pub(crate) struct Judge<'a> {
    dialect: &'static Declaration,
    good: &'a Call,
    secrets: Vec<PromptedSecret<'a>>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(dialect: &'static Declaration, good: &'a Call) -> Self {
        Self { dialect, good, secrets: secrets::in_good_run(good) }
    }

    /// `parent` has the same faults, but for the last. The good run is its own parent.
    pub(crate) fn flaws(&self, call: &Call, parent: &Call, places: &Places) -> Vec<Flaw> {
        let mut flaws = self.misplaced_secrets(call, places);
        flaws.extend(self.ignored_failure(call, parent, places));
        flaws.extend(self.bad_ending(call, places));
        flaws
    }

    fn bad_ending(&self, call: &Call, places: &Places) -> Option<Flaw> {
        let advice = &self.dialect.advice;
        match &call.ending {
            Ending::Finished(_) | Ending::GaveUp => None,
            Ending::Stuck => {
                let wait = call.waits.last()?;
                let predicate = format!("waits for ever for {}", awaited(call, wait));
                let cause = Cause::Wait(Kind::Hang, wait.place);
                let site = Site { place: wait.place, places };
                Some(site.flaw(Kind::Hang, cause, predicate, advice.endless_wait))
            }
            Ending::Looping(it) => {
                let predicate = format!("goes back to line {} for ever", places.line(it.head));
                let site = Site { place: it.jump, places };
                Some(site.flaw(Kind::Hang, Cause::Loop(it.head), predicate, advice.endless_retry))
            }
            // An error that needs no fault is on no path of failure.
            Ending::Failed { .. } if matches!(self.good.ending, Ending::Failed { .. }) => None,
            Ending::Failed { script, range, message } => Some(Flaw {
                kind: Kind::Error,
                cause: Cause::Error(script.file.path.clone(), *range),
                covers: None,
                script: Arc::clone(script),
                range: *range,
                predicate: format!("stops with an error: {}", call.secrets.hide(message)),
                advice: advice.error,
            }),
        }
    }
}

/// The statement that a flaw is reported at.
struct Site<'a> {
    place: Place,
    places: &'a Places,
}

impl Site<'_> {
    fn flaw(&self, kind: Kind, cause: Cause, predicate: String, advice: &'static str) -> Flaw {
        let (script, range) = self.places.locate(self.place);
        Flaw { kind, cause, covers: None, script: Arc::clone(script), range, predicate, advice }
    }
}

/// The first pattern is the one that the script hopes for.
pub(crate) fn awaited(call: &Call, wait: &Wait) -> String {
    let text = kruffy_machine::Wait::describe(wait.patterns.get(..1).unwrap_or_default());
    call.secrets.hide(&text).into_owned()
}

/// The line in which a wait has found its text.
pub(crate) fn matched_line<'a>(call: &'a Call, wait: &Wait) -> Option<&'a [u8]> {
    Some(call.transcript.line_around(wait.matched.as_ref()?))
}

/// Whether the wait has found a text, and that was no failure code.
pub(crate) fn has_succeeded(call: &Call, wait: &Wait) -> bool {
    matched_line(call, wait).is_some_and(|line| !is_failure(line))
}
