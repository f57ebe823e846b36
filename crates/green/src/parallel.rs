//! Loops that use every core with the `rayon` feature, and one without. Not part of the stable API.
//!
//! None of them reduces, so results never depend on the number of threads.

use std::cell::OnceCell;

#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::cancellation::Cancellation;

thread_local! {
    static SWITCH: OnceCell<Cancellation> = const { OnceCell::new() };
}

/// What a thread unwinds with once its [switch](unwind_on) is thrown.
#[derive(Clone, Copy, Debug)]
pub struct Unwound;

/// Makes every loop on this thread unwind at its next job once the switch is thrown. That stops work which has no way to
/// fail, such as a long sum. It is for the owner of a pool, who must catch the unwinding.
pub fn unwind_on(switch: Cancellation) {
    SWITCH.with(|own| _ = own.set(switch));
}

/// Unwinds if this thread's switch is thrown. A long loop on one thread calls it now and then.
pub fn checkpoint() {
    if SWITCH.with(|own| own.get().is_some_and(|switch| switch.check().is_err())) {
        std::panic::resume_unwind(Box::new(Unwound));
    }
}

/// `f(0), f(1), …, f(count − 1)`.
pub fn map_range<T: Send>(count: usize, f: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    let f = |index| {
        checkpoint();
        f(index)
    };
    #[cfg(feature = "rayon")]
    if count > 1 {
        return (0..count).into_par_iter().map(f).collect();
    }
    (0..count).map(f).collect()
}

/// `f` of each item.
pub fn map<I: Sync, T: Send>(items: &[I], f: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    map_range(items.len(), |index| f(&items[index]))
}

/// Calls `f(index, chunk)` on consecutive chunks of `size` items.
pub fn for_each_chunk<T: Send>(items: &mut [T], size: usize, f: impl Fn(usize, &mut [T]) + Sync + Send) {
    let size = size.max(1);
    let f = |index, chunk: &mut [T]| {
        checkpoint();
        f(index, chunk);
    };
    #[cfg(feature = "rayon")]
    if items.len() > size {
        return items.par_chunks_mut(size).enumerate().for_each(|(index, chunk)| f(index, chunk));
    }
    items.chunks_mut(size).enumerate().for_each(|(index, chunk)| f(index, chunk));
}

/// Runs two jobs.
pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    #[cfg(feature = "rayon")]
    return rayon::join(a, b);
    #[cfg(not(feature = "rayon"))]
    (a(), b())
}
