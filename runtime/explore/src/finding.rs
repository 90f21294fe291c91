//! What a script does wrong on a bad day.

use std::sync::Arc;

use kruffy_line::Fault;
use kruffy_machine::ScriptFile;
use kruffy_syntax::TextRange;
use kruffy_world::Secrets;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// The script waits or retries for ever.
    Hang,
    /// It goes on as in the good run, though what it waited for never came.
    IgnoredFailure,
    /// It sends a secret though the prompt for it never came.
    MisplacedSecret,
    /// It stops with a run-time error.
    Error,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hang => "hang",
            Self::IgnoredFailure => "ignored-failure",
            Self::MisplacedSecret => "misplaced-secret",
            Self::Error => "error",
        }
    }
}

pub struct Finding {
    pub kind: Kind,
    /// The script that was explored, or one that it calls.
    pub file: Arc<ScriptFile>,
    pub range: TextRange,
    /// Counted from 1.
    pub line: u32,
    /// What goes wrong on the line, and what the script does then.
    pub story: String,
    /// What would mend it.
    pub advice: &'static str,
    /// The index of the start. With `faults` and `stdin` it makes the call again.
    pub start: usize,
    pub faults: Vec<Fault>,
    pub stdin: Vec<u8>,
    /// The story has them hidden. `stdin` and the script may hold them.
    pub secrets: Secrets,
}
