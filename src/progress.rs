//! How far a run has come, for a progress bar on another thread to read.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

/// The work of a run that is known and the work that is done, shared among its threads.
#[derive(Debug, Default)]
pub struct Progress {
    total: AtomicU64,
    done: AtomicU64,
    /// Called with each new position, for a host that has no other thread to read it.
    listener: Option<fn(u64, u64)>,
    /// Another thread sets this flag to end the run.
    stop: Arc<AtomicBool>,
}

/// What unwinds the threads of a run that was told to stop.
struct Stopped;

impl Progress {
    /// The units that one concept adds to the total. Stages take their shares in percent.
    const UNITS: u64 = 10_000;

    pub fn with_listener(listener: fn(u64, u64)) -> Self {
        Self { listener: Some(listener), ..Self::default() }
    }

    /// Runs `work`, or returns `None` soon after `stop` is set. The searches have no way out of
    /// their own, so the next job of a [`Task`] unwinds them. That calls no panic hook.
    pub fn until<T>(stop: Arc<AtomicBool>, work: impl FnOnce(&Self) -> T) -> Option<T> {
        match catch_unwind(AssertUnwindSafe(|| work(&Self { stop, ..Self::default() }))) {
            Err(cause) if !cause.is::<Stopped>() => resume_unwind(cause),
            outcome => outcome.ok(),
        }
    }

    fn advance(&self, units: u64) {
        let done = self.done.fetch_add(units, Relaxed) + units;
        self.listener.inspect(|listener| listener(done, self.total.load(Relaxed)));
    }

    /// Announces the layout of a lattice with so many concepts.
    pub fn task(&self, concepts: usize) -> Task<'_> {
        let units = concepts as u64 * Self::UNITS;
        self.total.fetch_add(units, Relaxed);
        Task { progress: self, units, left: AtomicU64::new(units) }
    }

    /// The units of work that are done, and the total of those announced so far.
    pub fn position(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}

/// One layout's part of the progress. It is complete when dropped.
pub struct Task<'a> {
    progress: &'a Progress,
    units: u64,
    left: AtomicU64,
}

impl Task<'_> {
    /// Maps `jobs` on threads, in order, as `percent` of this task.
    pub fn map<T: Send, U: Send>(
        &self,
        percent: u64,
        jobs: Vec<T>,
        work: impl Fn(T) -> U + Sync,
    ) -> Vec<U> {
        let step = self.units * percent / 100 / jobs.len().max(1) as u64;
        let run = |job| {
            if self.progress.stop.load(Relaxed) {
                resume_unwind(Box::new(Stopped));
            }
            let result = work(job);
            if self.left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(step)).is_ok() {
                self.progress.advance(step);
            }
            result
        };
        jobs.into_par_iter().with_max_len(1).map(run).collect()
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        self.progress.advance(self.left.load(Relaxed));
    }
}
