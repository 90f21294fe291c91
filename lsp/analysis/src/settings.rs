//! What the configuration says of one file.

use std::collections::BTreeMap;
use std::path::PathBuf;

use kruffy_syntax::grads::program::Version;

use crate::{Baseline, Severity};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// By rule name. `None` switches the rule off.
    pub severities: BTreeMap<&'static str, Option<Severity>>,
    /// Where to look for called scripts, after the script's own folder.
    pub search_paths: Vec<PathBuf>,
    /// Variables and functions that something outside the script provides.
    pub known_globals: Vec<String>,
    /// The GrADS whose commands a script may use.
    pub grads_version: Version,
    pub baseline: Baseline,
    pub format: FormatOptions,
}

impl Settings {
    /// For a file whose last line is being typed, and so cannot have its line end yet.
    pub fn allow_unfinished_last_line(&mut self) {
        self.severities.insert("no-final-newline", None);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FormatOptions {
    /// Spaces for each level.
    pub indent: u8,
    pub keyword_case: KeywordCase,
}

impl Default for FormatOptions {
    fn default() -> Self {
        Self { indent: 2, keyword_case: KeywordCase::Keep }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordCase {
    Keep,
    Upper,
    Lower,
}
