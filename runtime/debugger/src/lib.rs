//! The debug adapter, for all dialects.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]
