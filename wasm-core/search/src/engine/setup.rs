//! What every search derives from its options in the same way.

use crate::SetupError;

/// A seed for each thread. The first is the job's own, so that one thread gives the same bits everywhere.
pub(crate) fn seeds(threads: usize, seed: u64) -> impl Iterator<Item = u64> {
    let threads = if cfg!(feature = "threads") { threads.max(1) } else { 1 };
    (0..threads as u64).map(move |thread| seed.wrapping_add(thread << 32))
}

/// The nodes that fit in the memory allowed, if each has so many intervals and so many other bytes. The sizes are not
/// the platform's own, so that the limit falls at the same node everywhere.
pub(crate) fn capacity(max_memory: u64, intervals: usize, overhead: u64) -> usize {
    usize::try_from(max_memory / (16 * intervals as u64 + overhead)).unwrap_or(usize::MAX).max(1)
}

pub(crate) fn memory_warning(bytes: u64) -> String {
    format!("The search stopped at its memory limit of {} MB. Raise max-memory to go further.", bytes >> 20)
}

pub(crate) fn foreign_checkpoint() -> SetupError {
    SetupError::new("the checkpoint belongs to another problem", "Run the job from its start.")
}
