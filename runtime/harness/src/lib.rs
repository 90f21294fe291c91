//! Test files for scripts: running, recording and coverage.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

pub mod junit;
