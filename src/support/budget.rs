//! Limits on time and memory, and the way to interrupt a computation.
//!
//! `Limits` are what a user sets. Starting them gives a `Budget`, which every long computation is
//! handed and consults often, passing on the `Stop` that it may get. A budget watches three things:
//!
//! - *Time* is read from the clock. This is the only file outside the hosts that does so.
//! - *Work* is an estimate of time that the computations count themselves. It comes out the same on
//!   every machine, so whatever can affect an answer, such as a search's turn, is measured in it.
//! - *Memory* is estimated by whoever allocates it. A budget keeps no total: a caller that holds
//!   100 bytes checks `budget.afford(100)`, and hands `budget.less(100)` to what it calls.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use web_time::Instant;

/// The work that takes about a millisecond. So one unit takes a few nanoseconds.
pub const MILLISECOND: u64 = 400_000;

/// The most work that is spent on something that a user can do without, however long the timeout.
/// It takes about two seconds.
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
    /// Every search has ended without an answer, as can happen in a logic that germane cannot
    /// decide.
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
    /// The most memory that a computation may hold.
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
    /// Returns the limits for each of `jobs` problems that run at once, in a process that may take
    /// `mebibytes` in all. `jobs` must not be 0.
    pub fn of_process(time: Duration, mebibytes: u32, jobs: usize) -> Self {
        /// The bytes that are set aside for the program itself, its stacks and its buffers.
        const OVERHEAD: usize = 8 << 20;
        let total = (mebibytes as usize).saturating_mul(1 << 20);
        // Even a very low limit leaves something to work with.
        let available = total.saturating_sub(OVERHEAD).max(total / 8);
        Self { time, bytes: available / jobs }
    }

    /// Returns a budget with no deadline. An answer that was found in time is written out however
    /// long that takes.
    pub fn for_writing(self) -> Budget {
        Budget { deadline: None, work_limit: u64::MAX, bytes: self.bytes, signal: Arc::default() }
    }

    /// Starts the clock.
    pub fn start(self) -> Budget {
        self.start_with(Arc::default())
    }

    /// Starts a clock of its own for one part of a job, which is still cancelled with the whole.
    pub fn start_within(self, whole: &Budget) -> Budget {
        self.start_with(whole.signal.clone())
    }

    /// Starts the clock for a computation that can be watched and cancelled through `signal`.
    pub fn start_with(self, signal: Arc<Signal>) -> Budget {
        Budget {
            deadline: Instant::now().checked_add(self.time),
            work_limit: u64::MAX,
            bytes: self.bytes,
            signal,
        }
    }
}

/// A running allowance. Clones share one cancel switch, and the counts of progress and of work.
#[derive(Clone, Debug)]
pub struct Budget {
    /// It is `None` if there is no limit on time.
    deadline: Option<Instant>,
    /// The value of the shared count of work at which this budget is out of time.
    work_limit: u64,
    /// The memory that the holder of this budget may take.
    bytes: usize,
    signal: Arc<Signal>,
}

/// What a computation shares with whoever waits for it.
#[derive(Debug, Default)]
pub struct Signal {
    cancelled: AtomicBool,
    /// How many facts the oracle has derived, which is shown as its progress.
    facts: AtomicU64,
    /// The work that has been counted on all budgets with this signal.
    work: AtomicU64,
    /// The function that each check of the budget calls first, if `set_pause_hook` has set one.
    make_way: OnceLock<fn()>,
}

impl Signal {
    /// Makes the computation call `pause` whenever it checks its budget. A host with no threads
    /// handles its input there. Only the first function that is set counts.
    pub fn set_pause_hook(&self, pause: fn()) {
        _ = self.make_way.set(pause);
    }

    /// Asks the computation to stop. Returns whether it had been asked already.
    pub fn cancel(&self) -> bool {
        self.cancelled.swap(true, Relaxed)
    }

    /// How many facts the oracle has derived so far.
    pub fn facts(&self) -> u64 {
        self.facts.load(Relaxed)
    }
}

impl Budget {
    /// Fails if the computation has been cancelled, or is out of time or work.
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(make_way) = self.signal.make_way.get() {
            make_way();
        }
        if self.signal.cancelled.load(Relaxed) {
            return Err(Stop::Cancelled);
        }
        let is_out_of_work = self.work() >= self.work_limit;
        if is_out_of_work || self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stop::Time);
        }
        Ok(())
    }

    /// Like `check`, for a caller that holds, or is about to hold, `bytes` in all.
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.bytes { Err(Stop::Memory) } else { self.check() }
    }

    /// Returns the budget that is left while the caller keeps `bytes` for itself.
    pub fn less(&self, bytes: usize) -> Self {
        Self { bytes: self.bytes.saturating_sub(bytes), ..self.clone() }
    }

    /// Returns the same budget with one `parts`-th of the remaining time.
    pub fn fraction(&self, parts: u32) -> Self {
        let now = Instant::now();
        let deadline =
            self.deadline.map(|deadline| now + deadline.saturating_duration_since(now) / parts);
        Self { deadline, ..self.clone() }
    }

    /// Returns the same budget for at most `work` more work. After that it fails with `Stop::Time`.
    pub fn turn(&self, work: u64) -> Self {
        let work_limit = self.work().saturating_add(work).min(self.work_limit);
        Self { work_limit, ..self.clone() }
    }

    /// Returns the work that has been counted on this budget and all that share its signal.
    pub fn work(&self) -> u64 {
        self.signal.work.load(Relaxed)
    }

    /// Counts work without checking the budget.
    pub fn count_work(&self, work: u64) {
        self.signal.work.fetch_add(work, Relaxed);
    }

    /// Counts work, and then checks the budget.
    pub fn spend(&self, work: u64) -> Result<(), Stop> {
        self.count_work(work);
        self.check()
    }

    /// Adds to the number of facts that is shown as progress. No limit applies to it.
    pub fn count_facts(&self, more: u64) {
        self.signal.facts.fetch_add(more, Relaxed);
    }
}

/// Consults a budget only every so often, for loops whose steps are cheaper than a look at the
/// clock. Work that it has not passed on when it is dropped is never counted.
pub struct Meter<'a> {
    budget: &'a Budget,
    /// The work that has not been passed on to the budget yet.
    work: usize,
}

impl<'a> Meter<'a> {
    /// The work between two checks of the budget.
    const INTERVAL: usize = 1 << 13;

    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, work: 0 }
    }

    /// Counts work. Once enough has gathered, it is spent on the budget.
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work;
        if self.work < Self::INTERVAL {
            return Ok(());
        }
        self.budget.spend(std::mem::take(&mut self.work) as u64)
    }
}
