//! The serial side of a run: its ports, and the bytes on their way through them.

mod ports;
mod wire;

pub use ports::LineInUse;
pub use wire::LineStatus;
pub(crate) use wire::{Snapshot as WireSnapshot, Wire};
