//! Which records an Alephino script runs on, and what becomes of them.

use std::path::PathBuf;

use kruffy_records::Charset;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub records: Option<PathBuf>,
    pub out: Option<PathBuf>,
    /// Show what would change, and write nothing.
    pub diff: bool,
    pub fail_on_message: bool,
    pub fail_on_damaged: bool,
    /// Of the records, in place of a guess.
    pub encoding: Option<Charset>,
    /// The `xxx` of `message.xxx`. The default is `eng`.
    pub language: Option<String>,
}
