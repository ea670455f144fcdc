//! What all of the oracle's searches have in common. Such a search is called a *plan*. It works a
//! little at a time, so that several plans can take turns on one thread.

use super::witness::Witness;
use crate::kernel::Invariant;
use crate::support::budget::{Budget, Stop};

/// The oracle's answer, which no checker has seen yet.
#[derive(Debug)]
pub enum OracleOutcome {
    /// The machine has a run. This witness holds when it is replayed with exact counts.
    Witness(Witness),
    /// The machine has no run. These facts are closed under the rules, and the root has none.
    Invariant(Invariant),
}

/// One way to decide whether a machine has a run.
pub trait Plan {
    /// Does about `work` more units of work. Returns `None` if there is no answer yet. After a
    /// `Stop` the plan can go on as if nothing had happened.
    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop>;

    /// Returns the work done so far. A unit takes a few nanoseconds.
    fn work(&self) -> u64;

    /// Whether the plan has given up, because it has nothing left to try.
    fn is_exhausted(&self) -> bool;

    /// Estimates the memory that the plan holds.
    fn bytes(&self) -> usize;
}
