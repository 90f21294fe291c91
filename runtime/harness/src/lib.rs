//! Test files for scripts: running, recording and coverage.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod case;
mod case_keys;
mod coverage;
mod difference;
mod format;
pub mod junit;
mod record;
mod stage;

pub use case::Verdict;
pub use coverage::{Coverage, StatementCount};
pub use difference::Difference;
pub use format::{Case, TestFile};
pub use record::{Recorder, Recording};
pub use stage::Stage;
