//! Bounds that turn a runaway script into an error. They lie well above real use.

/// Calls under way at once, in the dialects whose manual sets no lower limit.
pub const MAX_CALL_DEPTH: usize = 10_000;

/// The bytes of one value.
pub const MAX_VALUE_SIZE: usize = 512 << 20;

pub(crate) fn check_size(size: usize) -> Result<(), String> {
    let complaint = || format!("a value has grown past the limit of {} MiB", MAX_VALUE_SIZE >> 20);
    if size > MAX_VALUE_SIZE { Err(complaint()) } else { Ok(()) }
}
