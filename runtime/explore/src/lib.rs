//! Tries a modem script on the bad days of a line.
//!
//! A call is one run of the script with some [`kruffy_line::Fault`]s. Runs are repeatable, so a
//! call is the same as its parent, which lacks its last fault, until that fault happens. The
//! search adds faults at the replies of each parent, and the judge compares the two.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod call;
mod dialects;
mod duration;
mod finding;
mod judge;
mod origin;
mod places;
mod replies;
mod search;

use kruffy_world::Launch;

pub use duration::spoken;
pub use finding::{Finding, Kind};
pub use origin::replay;
pub use places::Lines;
pub use search::{Exploration, Limits, Progress, explore};

/// A run to start from.
pub struct Start {
    /// If it has a scratch folder, each call gets a copy of that.
    pub launch: Launch,
    /// What the user types. Answers to any further questions are made up.
    pub stdin: Vec<u8>,
    /// That of the test case, if it is one.
    pub name: Option<String>,
}
