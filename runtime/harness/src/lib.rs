//! Test files for scripts: running, recording and coverage.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod capture;
mod case;
mod case_keys;
mod coverage;
mod difference;
mod explored;
mod format;
pub mod junit;
mod prepared;
mod record;
mod verdict;

pub use coverage::{Coverage, StatementCount};
pub use difference::Difference;
pub use format::{Case, TestFile};
pub use prepared::PreparedCase;
pub use record::{Recorder, Recording};
pub use verdict::Verdict;

#[deprecated = "renamed to `PreparedCase`"]
pub type Stage = PreparedCase;
