//! Chooses the calls to try. Those with fewer faults come first, so each story is the shortest.

use std::collections::{BTreeSet, VecDeque};
use std::path::PathBuf;
use std::time::Duration;

use kruffy_line::{Effect, Fault};
use kruffy_world::Secrets;
use rustc_hash::FxHashSet;

use crate::call::{Call, Ending, Player};
use crate::duration::Longest;
use crate::judge::{Cause, has_succeeded};
use crate::origin::{Origin, defect, describe_first_timeout};
use crate::places::{Lines, Place, Places};
use crate::replies::{self, Reply, Situation};
use crate::{Finding, Kind, Start};

/// A call takes one more from the budget for each time that it runs this many statements.
const STEPS_PER_CALL: usize = 5000;
/// How many calls are played side by side. It is fixed, so that all machines give the same result.
const BATCH: usize = 256;

#[derive(Clone, Copy)]
pub struct Limits {
    /// How many faults one call may have.
    pub depth: usize,
    /// How many calls may be tried.
    pub budget: usize,
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub calls: usize,
    pub findings: usize,
}

pub struct Exploration {
    /// By file and place.
    pub findings: Vec<Finding>,
    pub calls: usize,
    /// `None` if the script can take for ever.
    pub longest: Option<Duration>,
    pub unreached: Vec<Lines>,
    /// Every script that a call has loaded.
    pub scripts: Vec<PathBuf>,
    /// Those of all calls. A finding knows only the ones that its own call has come to.
    pub secrets: Secrets,
    /// The names that the script looks up in the environment, which no call has.
    pub unset_variables: BTreeSet<String>,
    pub has_run_out_of_budget: bool,
    /// What goes wrong in the first start even with no fault, unless some start is a good run.
    pub no_good_run: Option<String>,
    /// A wait that fails in the first start even with no fault, unless some start has no such wait.
    pub failed_wait: Option<String>,
}

/// An error is a whole message, such as why a port is refused.
pub fn explore(
    starts: &[Start],
    limits: Limits,
    progress: &mut dyn FnMut(Progress),
) -> Result<Exploration, String> {
    let mut search = Search::new(limits, progress);
    let mut goods = Vec::new();
    for start in starts {
        goods.push(Player::new(start).play(Vec::new(), &search.places)?);
    }
    let defects: Option<Vec<String>> =
        goods.iter().map(|good| defect(good, &search.places)).collect();
    let failed_waits: Option<Vec<String>> =
        goods.iter().map(|good| describe_first_timeout(good, &search.places)).collect();
    let mut origins = Vec::new();
    for (index, (start, good)) in starts.iter().zip(&goods).enumerate() {
        origins.push(Origin::new(index, start, good)?);
    }

    // For each start, the calls that are to get the next fault.
    let mut generations = Vec::new();
    for origin in &origins {
        search.take(origin, origin.good, origin.good);
        generations.push(match origin.good.ending {
            Ending::Looping(_) => Vec::new(),
            _ => vec![Parent { call: None, replies: replies::of(origin.good) }],
        });
    }
    while generations.iter().any(|parents| !parents.is_empty()) {
        for (origin, parents) in origins.iter_mut().zip(&mut generations) {
            *parents = search.expand(origin, parents)?;
        }
    }
    let first = |all: Option<Vec<String>>| all?.into_iter().next();
    Ok(search.conclude(first(defects), first(failed_waits)))
}

/// A call that is to get one more fault, at each of these replies.
struct Parent {
    /// `None` for the good run.
    call: Option<Call>,
    replies: Vec<Reply>,
}

/// A call that is yet to be played.
struct Trial<'a> {
    parent: &'a Call,
    fault: Fault,
}

impl Trial<'_> {
    fn faults(&self) -> Vec<Fault> {
        self.parent.faults.iter().chain([&self.fault]).cloned().collect()
    }
}

/// How a script has come to a reply after a failure. Of calls that agree in this, one is followed.
#[derive(PartialEq, Eq, Hash)]
struct Approach {
    origin: usize,
    faults: usize,
    /// The statements that the call runs and the good run does not.
    detour: BTreeSet<Place>,
    situation: Situation,
}

struct Search<'a> {
    limits: Limits,
    progress: &'a mut dyn FnMut(Progress),
    places: Places,
    reached: FxHashSet<Place>,
    variables: BTreeSet<String>,
    secrets: BTreeSet<Vec<u8>>,
    findings: Vec<(Cause, Finding)>,
    covered: FxHashSet<Cause>,
    approaches: FxHashSet<Approach>,
    longest: Longest,
    calls: usize,
    spent: usize,
    has_run_out_of_budget: bool,
}

impl<'a> Search<'a> {
    fn new(limits: Limits, progress: &'a mut dyn FnMut(Progress)) -> Self {
        Self {
            limits,
            progress,
            places: Places::default(),
            reached: FxHashSet::default(),
            variables: BTreeSet::new(),
            secrets: BTreeSet::new(),
            findings: Vec::new(),
            covered: FxHashSet::default(),
            approaches: FxHashSet::default(),
            longest: Longest::default(),
            calls: 0,
            spent: 0,
            has_run_out_of_budget: false,
        }
    }

    /// Tries each fault once and, where the reply then comes again, every time. Returns the calls
    /// that are to get one more.
    fn expand(
        &mut self,
        origin: &mut Origin<'_>,
        parents: &[Parent],
    ) -> Result<Vec<Parent>, String> {
        let mut trials = VecDeque::new();
        for Parent { call, replies } in parents {
            let parent = call.as_ref().unwrap_or(origin.good);
            let faults = replies.iter().flat_map(|reply| reply.faults(&parent.transcript));
            trials.extend(faults.map(|fault| Trial { parent, fault }));
        }
        let mut children = Vec::new();
        while !trials.is_empty() && !self.has_run_out_of_budget {
            let batch: Vec<Trial<'_>> = trials.drain(..trials.len().min(BATCH)).collect();
            let faults: Vec<Vec<Fault>> = batch.iter().map(Trial::faults).collect();
            let played = origin.player.play_short(&faults, &self.places);
            for (trial, played) in batch.into_iter().zip(played) {
                if self.spent >= self.limits.budget {
                    self.has_run_out_of_budget = true;
                    break;
                }
                let call = match played? {
                    Some(call) => call,
                    None => origin.player.play(trial.faults(), &self.places)?,
                };
                let Trial { parent, fault } = trial;
                let is_sound = self.take(origin, &call, parent);
                if call.hangs() {
                    continue;
                }
                if !fault.always && is_retried(&fault, &call, parent) {
                    trials.push_back(Trial { parent, fault: Fault { always: true, ..fault } });
                }
                if is_sound && call.faults.len() < self.limits.depth {
                    children.extend(self.follow(origin, call));
                }
            }
        }
        Ok(children)
    }

    /// Counts and judges a call, and returns whether it has no flaw.
    fn take(&mut self, origin: &Origin<'_>, call: &Call, parent: &Call) -> bool {
        self.calls += 1;
        self.spent += 1 + call.trail.len() / STEPS_PER_CALL;
        self.longest.add(call);
        self.reached.extend(call.trail.iter().map(|step| step.place));
        self.variables.extend(call.variables.iter().cloned());
        // A script that is out of step may answer the prompt for a password with a command.
        let is_for_modem = |text: &[u8]| replies::is_command(text) || replies::hangs_up(text);
        let secrets = call.sent_secrets().filter(|secret| !is_for_modem(secret));
        self.secrets.extend(secrets.map(<[u8]>::to_vec));
        let flaws = origin.judge.flaws(call, parent, &self.places);
        tracing::debug!(faults = call.faults.len(), flaws = flaws.len(), "tried a call");
        let is_sound = flaws.is_empty();
        for flaw in flaws {
            self.covered.extend(flaw.covers.clone());
            if self.findings.iter().all(|(cause, _)| *cause != flaw.cause) {
                self.findings.push((flaw.cause.clone(), origin.finding(flaw, call)));
            }
        }
        (self.progress)(Progress { calls: self.calls, findings: self.findings.len() });
        is_sound
    }

    /// `None` unless the script has noticed the fault, and comes to a reply in a new way.
    fn follow(&mut self, origin: &Origin<'_>, call: Call) -> Option<Parent> {
        let struck_at = call.struck_at?;
        let places = call.trail.iter().map(|step| step.place);
        let detour: BTreeSet<Place> =
            places.filter(|it| !origin.good_places.contains(it)).collect();
        let failures =
            |call: &Call| call.waits.iter().filter(|it| !has_succeeded(call, it)).count();
        if detour.is_empty() && failures(&call) <= failures(origin.good) {
            return None;
        }
        let mut replies = replies::of(&call);
        replies.retain(|reply| {
            reply.range.start >= struck_at
                && self.approaches.insert(Approach {
                    origin: origin.index,
                    faults: call.faults.len(),
                    detour: detour.clone(),
                    situation: reply.situation.clone(),
                })
        });
        (!replies.is_empty()).then_some(Parent { call: Some(call), replies })
    }

    fn conclude(self, no_good_run: Option<String>, failed_wait: Option<String>) -> Exploration {
        let own = self.findings.into_iter().filter(|(cause, _)| !self.covered.contains(cause));
        let mut findings: Vec<Finding> = own.map(|(_, finding)| finding).collect();
        findings.sort_by_key(|it| (it.file.path.clone(), it.range.start(), it.kind != Kind::Hang));
        let secrets = Secrets::default();
        self.secrets.iter().for_each(|secret| secrets.learn_first_line(secret));
        Exploration {
            findings,
            secrets,
            calls: self.calls,
            longest: self.longest.total(),
            unreached: self.places.unreached(&self.reached),
            unset_variables: self.variables,
            scripts: self.places.paths(),
            has_run_out_of_budget: self.has_run_out_of_budget,
            no_good_run,
            failed_wait,
        }
    }
}

/// Whether the script has asked for the reply again, so that the fault could happen again.
fn is_retried(fault: &Fault, call: &Call, parent: &Call) -> bool {
    let Some(struck_at) = call.struck_at.filter(|_| fault.effect != Effect::Dead) else {
        return false;
    };
    let lines = call.transcript.turns.iter().map(|turn| &turn.line);
    lines.ne(parent.transcript.turns.iter().map(|turn| &turn.line))
        && replies::occurrences(fault, &call.transcript).any(|end| end > struck_at)
}
