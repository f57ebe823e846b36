//! Runs work off Python's thread, so that the GIL is free and Ctrl-C is heard.
//!
//! Each call borrows a pool of threads to itself. An interrupt can then unwind that pool's work alone, and a forked process
//! never waits for threads that it does not have.

use std::cell::Cell;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError, mpsc};
use std::time::Duration;

use poynting::green::{Cancellation, parallel};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::Result;

/// The time between two looks for a signal. A person does not notice so short a delay.
const POLL: Duration = Duration::from_millis(50);

/// That of a main thread, since a user's own function may run on it.
const STACK: usize = 8 << 20;

thread_local! {
    /// The number of threads for this thread's calls, if it has chosen one.
    static THREADS: Cell<Option<NonZero<usize>>> = const { Cell::new(None) };
}

/// Sets the number of threads for this thread's calls, and gives the old setting.
#[pyfunction]
pub(crate) fn set_threads(count: Option<NonZero<usize>>) -> Option<NonZero<usize>> {
    THREADS.replace(count)
}

/// Every core, unless the variable that the command obeys says otherwise.
fn usual_threads() -> usize {
    static COUNT: OnceLock<usize> = OnceLock::new();
    *COUNT.get_or_init(|| {
        let chosen = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
        chosen.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    })
}

/// The number of threads that this thread's calls use.
#[pyfunction]
pub(crate) fn thread_count() -> usize {
    THREADS.get().map_or_else(usual_threads, NonZero::get)
}

struct Pool {
    threads: ThreadPool,
    switch: Cancellation,
    process: u32,
}

/// It is locked only under the GIL, which a fork needs too.
fn idle_pools(_: Python<'_>) -> MutexGuard<'static, Vec<Pool>> {
    static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    fn take(py: Python<'_>, count: usize) -> PyResult<Self> {
        let (mut idle, process) = (idle_pools(py), std::process::id());
        // Dropping a parent's pool would wake threads that were not forked.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(index) = idle.iter().rposition(|pool| pool.threads.current_num_threads() == count) {
            return Ok(idle.remove(index));
        }
        let switch = Cancellation::new();
        let own = switch.clone();
        let builder = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK);
        let threads = builder.start_handler(move |_| parallel::unwind_on(own.clone())).build();
        let threads =
            threads.map_err(|error| PyOSError::new_err(format!("cannot start {count} threads: {error}")))?;
        Ok(Self { threads, switch, process })
    }
}

/// How some work is run.
pub(crate) struct Run<'a> {
    /// Whether it calls a user's function, which must not be entered by two threads at once.
    pub(crate) calls_python: bool,
    /// A switch that asks the work to finish early. The first interrupt throws that, and only a second abandons the work.
    pub(crate) finish: Option<&'a Cancellation>,
}

impl Run<'_> {
    /// The job's result, with the exception of the interrupt that made it finish early, if one did.
    pub(crate) fn until_finished<T: Send>(
        self,
        py: Python<'_>,
        job: impl FnOnce() -> Result<T> + Send,
    ) -> PyResult<(T, Option<PyErr>)> {
        let count = if self.calls_python { 1 } else { thread_count() };
        let (pool, mut interrupt) = (Pool::take(py, count)?, None);
        let outcome = py.detach(|| {
            let (sender, receiver) = mpsc::sync_channel(1);
            pool.threads.in_place_scope(|scope| {
                scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(job))));
                loop {
                    if let Ok(outcome) = receiver.recv_timeout(POLL) {
                        return outcome;
                    }
                    if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
                        let is_first = interrupt.replace(error).is_none();
                        self.finish.filter(|_| is_first).unwrap_or(&pool.switch).cancel();
                    }
                }
            })
        });
        let is_abandoned = pool.switch.check().is_err();
        if !is_abandoned {
            idle_pools(py).push(pool);
        }
        match (outcome, interrupt) {
            (Ok(Ok(value)), interrupt) if !is_abandoned => Ok((value, interrupt)),
            (_, Some(interrupt)) => Err(interrupt),
            (Ok(result), None) => Ok((result?, None)),
            // A user's function unwinds with its exception.
            (Err(payload), None) => {
                Err(*payload.downcast::<PyErr>().unwrap_or_else(|panic| resume_unwind(panic)))
            }
        }
    }
}

/// Runs a job that may call a user's function.
pub(crate) fn run_calling<T: Send>(
    py: Python<'_>,
    calls_python: bool,
    job: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    Ok(Run { calls_python, finish: None }.until_finished(py, job)?.0)
}

/// Runs a job that calls none.
pub(crate) fn run<T: Send>(py: Python<'_>, job: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    run_calling(py, false, job)
}
