//! Limits on time and memory, and the way to interrupt a computation.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use web_time::Instant;

/// Work is counted in units of a few nanoseconds, and so alike on every machine. About so many take a millisecond.
pub const MILLISECOND: u64 = 400_000;

/// The most that anyone is kept waiting for something that they can do without, however long their timeout is.
pub const PATIENCE: u64 = 2_000 * MILLISECOND;

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The timeout passed.
    #[error("out of time")]
    Time,
    /// The memory limit was reached.
    #[error("out of memory")]
    Memory,
    /// The user interrupted it.
    #[error("cancelled")]
    Cancelled,
    /// A run exists only with counts that 64 bits cannot hold.
    #[error("a count exceeds 64 bits")]
    Overflow,
    /// Every search has ended without an answer, as can happen in a logic that germane cannot decide.
    #[error("every search has ended, and none settles it")]
    Exhausted,
    /// The checker refused the evidence. This is a bug in germane, and never a verdict.
    #[error("the checker refused the evidence, which is a bug in germane")]
    Refused,
}

/// What each problem may spend.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub time: Duration,
    pub bytes: usize,
}

/// Only tests have limits that no user has set.
#[cfg(test)]
impl Default for Limits {
    fn default() -> Self {
        Self { time: Duration::from_secs(10), bytes: 2048 << 20 }
    }
}

impl Limits {
    /// The share of each of `jobs` problems, in a process that may take `mebibytes` in all.
    pub fn of_process(time: Duration, mebibytes: u32, jobs: usize) -> Self {
        /// The program itself, its stacks and its buffers.
        const OVERHEAD: usize = 8 << 20;
        let total = (mebibytes as usize).saturating_mul(1 << 20);
        Self { time, bytes: total.saturating_sub(OVERHEAD).max(total / 8) / jobs }
    }

    /// An answer that was found in time is written out however long that takes.
    pub fn for_writing(self) -> Budget {
        Budget { deadline: None, last_work: u64::MAX, bytes: self.bytes, signal: Arc::default() }
    }

    /// Starts the clock.
    pub fn start(self) -> Budget {
        self.start_with(Arc::default())
    }

    /// Starts a clock of its own for one part of a job, which is still cancelled with the whole.
    pub fn start_within(self, whole: &Budget) -> Budget {
        self.start_with(whole.signal.clone())
    }

    pub fn start_with(self, signal: Arc<Signal>) -> Budget {
        Budget {
            deadline: Instant::now().checked_add(self.time),
            last_work: u64::MAX,
            bytes: self.bytes,
            signal,
        }
    }
}

/// A running allowance. Clones share one cancel switch, and the counts of progress and of work.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    /// The count of work at which its turn is over.
    last_work: u64,
    bytes: usize,
    signal: Arc<Signal>,
}

/// What a computation shares with whoever waits for it.
#[derive(Debug, Default)]
pub struct Signal {
    cancelled: AtomicBool,
    facts: AtomicU64,
    work: AtomicU64,
    make_way: OnceLock<fn()>,
}

impl Signal {
    /// For a host with no threads: the computation calls this whenever it could be interrupted.
    pub fn make_way_by(&self, pause: fn()) {
        _ = self.make_way.set(pause);
    }

    /// Returns whether it had been cancelled already.
    pub fn cancel(&self) -> bool {
        self.cancelled.swap(true, Relaxed)
    }

    /// How many facts the oracle has derived so far.
    pub fn facts(&self) -> u64 {
        self.facts.load(Relaxed)
    }
}

impl Budget {
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(make_way) = self.signal.make_way.get() {
            make_way();
        }
        if self.signal.cancelled.load(Relaxed) {
            Err(Stop::Cancelled)
        } else if self.signal.work.load(Relaxed) >= self.last_work
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    /// Like `check`, for a caller that holds, or is about to hold, `bytes` in all.
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.bytes { Err(Stop::Memory) } else { self.check() }
    }

    /// What is left while the caller keeps `bytes` for itself.
    pub fn less(&self, bytes: usize) -> Self {
        Self { bytes: self.bytes.saturating_sub(bytes), ..self.clone() }
    }

    /// The same allowance with one `parts`-th of the remaining time.
    pub fn fraction(&self, parts: u32) -> Self {
        let now = Instant::now();
        let deadline =
            self.deadline.map(|deadline| now + deadline.saturating_duration_since(now) / parts);
        Self { deadline, ..self.clone() }
    }

    /// The same allowance for at most so much more work. After that it is out of time.
    pub fn turn(&self, work: u64) -> Self {
        let last_work = self.signal.work.load(Relaxed).saturating_add(work).min(self.last_work);
        Self { last_work, ..self.clone() }
    }

    pub fn work(&self) -> u64 {
        self.signal.work.load(Relaxed)
    }

    pub fn count_work(&self, work: u64) {
        self.signal.work.fetch_add(work, Relaxed);
    }

    pub fn spend(&self, work: u64) -> Result<(), Stop> {
        self.count_work(work);
        self.check()
    }

    pub fn count_facts(&self, more: u64) {
        self.signal.facts.fetch_add(more, Relaxed);
    }
}

/// Consults a budget only every so often, for loops whose steps are cheaper than a look at the clock.
pub struct Meter<'a> {
    budget: &'a Budget,
    work: usize,
}

impl<'a> Meter<'a> {
    const INTERVAL: usize = 1 << 13;

    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, work: 0 }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work;
        if self.work < Self::INTERVAL {
            return Ok(());
        }
        self.budget.spend(std::mem::take(&mut self.work) as u64)
    }
}
