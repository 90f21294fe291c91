//! The debug adapter, for all dialects.
