//! Writing a real run down as a test file.

mod dialogue;
mod stand_ins;
mod tape;
mod writing;

use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_machine::{Notice, Question, Reply, Request};
use kruffy_world::{Console, Launch, Secrets, Traffic, Typed};

pub(crate) use stand_ins::StandIns;
pub use tape::Recording;
use tape::Tape;
pub(crate) use writing::inline;

#[derive(Clone)]
pub struct Recorder(Arc<Mutex<Tape>>);

impl Recorder {
    pub fn new(launch: &Launch) -> Self {
        Self(Arc::new(Mutex::new(Tape::new(launch))))
    }

    fn tape(&self) -> MutexGuard<'_, Tape> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A console that also records what passes through `console`.
    pub fn tap(&self, console: Box<dyn Console>) -> Box<dyn Console> {
        Box::new(Tap { recorder: self.clone(), console })
    }

    /// They are taken out when the file is made, so also from what came before they were known.
    pub fn use_secrets(&self, secrets: Secrets) {
        self.tape().secrets = secrets;
    }

    pub fn printed(&self, bytes: &[u8]) {
        self.tape().stdout.extend(bytes);
    }

    pub fn traffic(&self, traffic: Traffic<'_>) {
        self.tape().dialogue.add(traffic);
    }

    pub fn observe(&self, request: &Request, reply: &Reply) {
        self.tape().observe(request, reply);
    }

    #[deprecated = "it replaces any file; write `recording` through `kruffy_files` instead"]
    pub fn save(&self, path: &Path, exit: i32) -> Result<(), String> {
        let write = || std::fs::write(path, self.test_file(path.parent(), exit)?);
        write().map_err(|error| format!("cannot write {}: {error}", path.display()))
    }

    /// The run so far, for a file in `folder` or else beside the script.
    pub fn test_file(&self, folder: Option<&Path>, exit: i32) -> io::Result<String> {
        self.recording(folder, exit).map(|recording| recording.toml)
    }

    /// Like [`Self::test_file`], with the verdict of a trial run.
    pub fn recording(&self, folder: Option<&Path>, exit: i32) -> io::Result<Recording> {
        self.tape().recording(folder, exit)
    }
}

struct Tap {
    recorder: Recorder,
    console: Box<dyn Console>,
}

impl Console for Tap {
    fn use_secrets(&mut self, secrets: Secrets) {
        self.recorder.use_secrets(secrets.clone());
        self.console.use_secrets(secrets);
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.recorder.printed(bytes);
        self.console.print(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }

    fn notice(&mut self, notice: &Notice) {
        self.console.notice(notice);
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        self.recorder.traffic(traffic);
        self.console.traffic(traffic);
    }

    fn ask(&mut self, question: &Question) {
        self.console.ask(question);
    }

    fn answer(&mut self, question: &Question, timeout: Duration) -> Typed {
        self.console.answer(question, timeout)
    }
}
