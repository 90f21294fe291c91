//! Plays the calls of one start, one by one or side by side.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kruffy_line::Fault;
use kruffy_machine::{Machine, Meter};
use kruffy_world::{ClockKind, Confinement, Session, World};
use rayon::prelude::*;
use tempfile::TempDir;

use super::console::CallConsole;
use super::loops::{EndlessPlaces, LoopWatch};
use super::run::{LongCalls, Run};
use super::{Call, scratch};
use crate::Start;
use crate::dialects::declaration;
use crate::places::Places;

/// A thread takes at least this many calls at a time, since it first has to load the script.
const CALLS_PER_LOAD: usize = 16;

pub(crate) struct Player<'a> {
    start: &'a Start,
    /// Each serves call after call, until one writes to it.
    scratch_folders: Mutex<Vec<TempDir>>,
    endless: EndlessPlaces,
    secrets: Vec<Vec<u8>>,
}

impl<'a> Player<'a> {
    pub(crate) fn new(start: &'a Start) -> Self {
        Self {
            start,
            scratch_folders: Mutex::default(),
            endless: EndlessPlaces::default(),
            secrets: Vec::new(),
        }
    }

    /// A password is known by its prompt, which a later call may lack.
    pub(crate) fn learn_secrets(&mut self, good: &Call) {
        self.secrets = good.sent_secrets().map(<[u8]>::to_vec).collect();
    }

    /// `faults` come after any that the start has. An error is a whole message.
    pub(crate) fn play(&mut self, faults: Vec<Fault>, places: &Places) -> Result<Call, String> {
        let call = self.run(self.load(), faults, places, LongCalls::Finish)?;
        let call = call.ok_or("a call was left unfinished")?;
        self.endless.learn_from(&call);
        Ok(call)
    }

    /// Plays calls on all cores. A long one gives `None` and is left to [`Self::play`], so that an
    /// endless loop is followed to the limit only once, and always by the same call.
    pub(crate) fn play_short(
        &self,
        calls: &[Vec<Fault>],
        places: &Places,
    ) -> Vec<Result<Option<Call>, String>> {
        let calls = calls.par_iter().with_min_len(CALLS_PER_LOAD);
        let played = calls.map_init(
            || self.load(),
            |loaded, faults| {
                self.run(loaded.checkpoint(), faults.clone(), places, LongCalls::Leave)
            },
        );
        played.collect()
    }

    fn load(&self) -> Box<dyn Machine> {
        let launch = &self.start.launch;
        kruffy_machine::load(launch.dialect, Arc::new(launch.script.clone()), &launch.options.start)
    }

    fn run(
        &self,
        machine: Box<dyn Machine>,
        faults: Vec<Fault>,
        places: &Places,
        long_calls: LongCalls,
    ) -> Result<Option<Call>, String> {
        let mut launch = self.start.launch.clone();
        let dialect = declaration(launch.dialect)?;
        let options = &mut launch.options;
        let unused = self.scratch_folders().pop();
        let scratch = unused.map_or_else(|| scratch::create(&options.confinement), Ok)?;
        options.confinement = Confinement::Scratch(scratch.path().into());
        options.is_traffic_unseen = true;
        options.clock = ClockKind::Virtual;
        options.peer.faults.extend_from_slice(&faults);

        let console = CallConsole::new(&self.start.stdin, faults.last().map(Fault::remark));
        let world = World::new(&launch, Box::new(console.clone()))?;
        let session = Session { machine, world, meter: Meter::default() };
        let mut run = Run::new(dialect, session, console, places.begin_call());
        let ending = run.drive(LoopWatch::new(&self.endless), long_calls);
        let has_written = run.has_written();
        let call = ending.map(|ending| Call { faults, ..run.conclude(ending) });
        if !has_written {
            self.scratch_folders().push(scratch);
        }
        if let Some(call) = &call {
            self.secrets.iter().for_each(|secret| call.secrets.learn_first_line(secret));
        }
        Ok(call)
    }

    fn scratch_folders(&self) -> MutexGuard<'_, Vec<TempDir>> {
        self.scratch_folders.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
