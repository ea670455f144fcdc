//! What every way to settle a machine has in common.

use super::witness::Witness;
use crate::kernel::Invariant;
use crate::support::budget::{Budget, Stop};

#[derive(Debug)]
pub enum OracleOutcome {
    /// A witness that holds when replayed with exact counts.
    Witness(Witness),
    /// Facts that are closed under the rules, and miss the root.
    Invariant(Invariant),
}

/// One way to settle a machine, taken a little at a time.
pub trait Plan {
    /// Does about `work` more. After a `Stop` it can go on as if nothing had happened.
    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop>;

    /// The work so far. A unit is a few nanoseconds.
    fn work(&self) -> u64;

    /// Whether it has nothing left to try.
    fn is_exhausted(&self) -> bool;

    fn bytes(&self) -> usize;
}
