use std::sync::{Mutex, MutexGuard, PoisonError};

/// No lock here is held across a change that could be left half done, so a poisoned one is as good as any.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
