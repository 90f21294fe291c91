//! The messages of the Debug Adapter Protocol as types. `dapts` has the standard bodies.

pub(crate) mod arguments;
pub(crate) mod events;
mod request;

use serde::Serialize;

pub(crate) use request::{Command, Request};

/// A script is the only thread.
pub(crate) const THREAD_ID: u64 = 1;

/// The body of a response that has nothing to say.
#[derive(Serialize)]
pub(crate) struct Empty {}
