//! Bounds that turn a runaway script into an error. They lie well above real use.

/// Calls under way at once, in the dialects whose manual sets no lower limit.
pub const MAX_CALL_DEPTH: usize = 10_000;

/// The bytes of one value.
pub const MAX_VALUE_SIZE: usize = 512 << 20;
