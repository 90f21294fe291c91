//! How a script is to be run.

pub(crate) mod alephino;
mod caller;
pub(crate) mod grads;
pub(crate) mod secrets;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use kruffy_machine::{ScriptFile, Start};
use kruffy_syntax::{Charset, Dialect};

use crate::clock::ClockKind;
pub use caller::Caller;

#[derive(Clone, Debug)]
pub struct Launch {
    pub script: ScriptFile,
    pub dialect: Dialect,
    pub options: Options,
}

impl Launch {
    /// The files that the run is made from, apart from records. No output may replace one.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.script.path).chain(&self.options.read_from).map(PathBuf::as_path)
    }
}

/// Reads a script, with the options that its configuration gives it. An error is a whole message.
/// The command line supplies this, so that the runtime need not know of `kruffy.toml`.
pub type Loader = dyn Fn(&Path, Option<Dialect>) -> Result<Launch, String> + Send + Sync;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub caller: Caller,
    pub start: Start,
    /// The script's working folder. Empty means that of this process.
    pub folder: PathBuf,
    /// With none, the built-in modem is the port.
    pub ports: Vec<String>,
    pub signals: kruffy_line::Signals,
    pub peer: kruffy_line::Peer,
    /// The least time from one byte that is sent to the next.
    pub pace: Duration,
    pub clock: ClockKind,
    /// Keep what it takes to wind simulated lines back.
    pub can_rewind: bool,
    /// Nobody sees what is received, so it is not searched for secrets, which takes long.
    pub is_traffic_unseen: bool,
    pub confinement: Confinement,
    /// For called scripts that are not Unicode, in place of the dialect's own.
    pub code_page: Option<Charset>,
    /// Where else to look for called scripts.
    pub search_paths: Vec<PathBuf>,
    /// The folder behind each drive letter, which is in upper case.
    pub drives: BTreeMap<char, PathBuf>,
    /// The files that these options come from, or would if they were there.
    pub read_from: Vec<PathBuf>,
    pub secrets: secrets::Options,
    pub grads: grads::Options,
    pub alephino: alephino::Options,
}

/// Anything but `None` also forbids the shell, the network and real ports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Confinement {
    #[default]
    None,
    /// Writes stay below the working folder.
    Folder,
    /// Writes go to this folder instead, and reads look there first.
    Scratch(PathBuf),
}
