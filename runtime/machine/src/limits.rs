//! Bounds that turn a runaway script into an error. They lie well above real use.

use std::cell::Cell;

/// Calls under way at once, in the dialects whose manual sets no lower limit.
pub const MAX_CALL_DEPTH: usize = 10_000;

/// The bytes of one value in GrADS and WART, and of a file or reply that is read whole.
pub const MAX_VALUE_SIZE: usize = 256 << 20;

/// The bytes of one value in WAIS and Alephino, which hold a line or a field and never a file.
pub(crate) const MAX_TEXT_SIZE: usize = 16 << 20;

/// The members of the compound variables of one GrADS function, or of the global ones.
pub(crate) const MAX_MEMBERS: usize = 5_000_000;

/// Of the whole process.
const MAX_MEMORY: usize = 1536 << 20;
/// How much may be allocated between two looks at the memory in use.
const UNCHECKED_MEMORY: usize = 64 << 20;

#[inline]
pub(crate) fn check_size(size: usize, limit: usize) -> Result<(), String> {
    let complaint = || format!("a value has grown past the limit of {} MiB", limit >> 20);
    if size > limit { Err(complaint()) } else { Ok(()) }
}

/// Call this with what is allocated for a script, wherever there is no end to how much it may keep.
/// It is the one look that a machine takes outside itself, and it can only end a run.
#[inline]
pub fn charge(bytes: usize) -> Result<(), String> {
    thread_local!(static CHARGED: Cell<usize> = const { Cell::new(0) });
    let charged = CHARGED.get() + bytes;
    CHARGED.set(if charged < UNCHECKED_MEMORY { charged } else { 0 });
    if charged < UNCHECKED_MEMORY { Ok(()) } else { check_memory() }
}

#[cold]
fn check_memory() -> Result<(), String> {
    match memory_stats::memory_stats() {
        Some(used) if used.physical_mem > MAX_MEMORY => {
            Err(format!("the run has grown past the limit of {} MiB of memory", MAX_MEMORY >> 20))
        }
        _ => Ok(()),
    }
}
