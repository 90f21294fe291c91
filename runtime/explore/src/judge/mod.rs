//! What is wrong with a call.

mod callers;
mod early;
mod hangs;
mod ignored;
mod leaving;
mod secrets;
mod sequel;
mod unconnected;

use std::sync::Arc;

use kruffy_machine::Script;
use kruffy_syntax::{TextRange, visible};

use crate::Kind;
use crate::call::{Call, Ending, Wait};
use crate::dialects::Declaration;
use crate::places::{Place, Places};
use crate::replies::{begins_call, has_last_call_connected, is_failure};
use early::EarlyWait;
use secrets::SentSecret;

/// Flaws with the same cause are one finding.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    Wait(Kind, Place),
    Loop(Place),
    Secret(Place),
    Error(std::path::PathBuf, TextRange),
}

impl Cause {
    fn ignored(place: Place) -> Self {
        Self::Wait(Kind::IgnoredFailure, place)
    }
}

pub(crate) struct Flaw {
    pub(crate) kind: Kind,
    pub(crate) cause: Cause,
    /// The lesser flaws that mending this one mends too.
    pub(crate) covers: Vec<Cause>,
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
    secrets: Vec<SentSecret<'a>>,
    early_waits: Vec<EarlyWait<'a>>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(dialect: &'static Declaration, good: &'a Call) -> Self {
        Self {
            dialect,
            good,
            secrets: secrets::in_call(good),
            early_waits: early::in_good_run(good),
        }
    }

    /// `parent` has the same faults, but for the last. The good run is its own parent.
    pub(crate) fn flaws(&self, call: &Call, parent: &Call, places: &Places) -> Vec<Flaw> {
        let mut flaws = self.misplaced_secrets(call, parent, places);
        let ignored = self
            .ignored_failure(call, parent, places)
            .or_else(|| self.taken_for_connected(call, places))
            .or_else(|| self.unread_failure(call, places));
        flaws.extend(ignored);
        flaws.extend(self.bad_ending(call, places));
        flaws
    }

    fn bad_ending(&self, call: &Call, places: &Places) -> Option<Flaw> {
        match &call.ending {
            Ending::Finished(_) | Ending::GaveUp => None,
            Ending::Stuck => self.endless_wait(call, places),
            Ending::Looping(it) => Some(self.endless_retry(call, *it, places)),
            // An error that needs no fault is on no path of failure.
            Ending::Failed { .. } if matches!(self.good.ending, Ending::Failed { .. }) => None,
            Ending::Failed { script, range, message } => Some(Flaw {
                kind: Kind::Error,
                cause: Cause::Error(script.file.path.clone(), *range),
                covers: Vec::new(),
                script: Arc::clone(script),
                range: *range,
                predicate: format!("stops with an error: {}", call.secrets.hide(message)),
                advice: self.dialect.advice.error,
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
        Flaw { kind, cause, covers: Vec::new(), script, range, predicate, advice }
    }

    fn ignored_failure(&self, predicate: String, advice: &'static str) -> Flaw {
        self.flaw(Kind::IgnoredFailure, Cause::ignored(self.place), predicate, advice)
    }

    fn misplaced_secret(&self, predicate: String, advice: &'static str) -> Flaw {
        self.flaw(Kind::MisplacedSecret, Cause::Secret(self.place), predicate, advice)
    }
}

/// The first pattern is the one that the script hopes for.
fn awaited(call: &Call, wait: &Wait) -> String {
    let text = kruffy_machine::Wait::describe(wait.patterns.get(..1).unwrap_or_default());
    call.secrets.hide(&text).into_owned()
}

/// Whether a call has dialled again after its last fault, and has connected.
fn has_dialled_anew(call: &Call) -> bool {
    let transcript = &call.transcript;
    let Some(struck_at) = call.struck_at else { return false };
    let mut later = transcript.turns.iter().filter(|turn| turn.received >= struck_at);
    later.any(|turn| begins_call(&turn.line)) && has_last_call_connected(transcript)
}

/// What has become of a wait that has failed, as in "gets BUSY".
pub(crate) fn failure(call: &Call, wait: &Wait) -> String {
    match matched_line(call, wait) {
        Some(code) => format!("gets {}", visible::bytes(code)),
        None => format!("waits in vain for {}", awaited(call, wait)),
    }
}

/// The line in which a wait has found its text.
pub(crate) fn matched_line<'a>(call: &'a Call, wait: &Wait) -> Option<&'a [u8]> {
    Some(call.transcript.line_around(wait.matched.as_ref()?))
}

/// Whether the wait has found a text, and that was no failure code.
pub(crate) fn has_succeeded(call: &Call, wait: &Wait) -> bool {
    matched_line(call, wait).is_some_and(|line| !is_failure(line))
}
