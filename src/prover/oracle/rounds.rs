//! The plans that saturate again and again, each round more exactly than the last.
//!
//! The method is "expand, enlarge and check", after Majumdar and Wang. A saturation ends because
//! every count stops at a cap, and there are two ways to read a count that has got there:
//!
//! - To *enlarge* is to read it as ω. The facts then promise too much, so if the root still gets
//!   none, there is no run. If the root gets one, its witness may be false.
//! - To *expand* is to read it as just the cap. The facts then promise too little, so a run stands
//!   behind each of them. If the root gets none, that shows nothing.
//!
//! As the caps grow, one of the two must give an answer. Most rounds enlarge, since their witnesses
//! are mostly true, and a *false* one, which fails when it is replayed with exact counts, says what
//! the next round should track.
//!
//! The *lazy* rounds, which track a counter only once it has made a witness false, prove
//! `(a -> a -> b) -> a -> b` in their first round, which tracks nothing. For
//! `(a -> b) -> a -> a -> b` that round finds a false witness. The second counts `a` up to 2, and
//! ends with an invariant.

use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::precision::{Precision, most_new_counters};
use super::saturate::{Saturation, SaturationMode, SaturationStatus};
use crate::kernel::Machine;
use crate::support::budget::{Budget, Stop};

/// What the rounds track, and in which order they derive facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Enlarges, and tracks a counter only once it has made a witness false.
    Lazy,
    /// Tracks every counter from the start. It mostly enlarges, but now and then it expands, and so
    /// it ends on every machine.
    Eager,
    /// Enlarges, and takes the cheapest fact first, so that its first true witness is a shortest.
    Shortest,
}

/// A plan that runs one saturation after another.
pub struct Rounds<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    strategy: Strategy,
    precision: Precision,
    /// The saturation of the present round, or `None` between two rounds.
    saturation: Option<Saturation<'a>>,
    /// How many rounds have ended.
    round: u32,
    work: u64,
}

impl<'a> Rounds<'a> {
    /// Completeness needs every cap to grow in the end, even one that makes no witness false.
    const ROUNDS_PER_DOUBLING: u32 = 12;

    pub fn new(machine: &'a Machine, graph: &'a FlowGraph, strategy: Strategy) -> Self {
        // A cap of 1 is exact for a hypothesis that is assumed once, but a counter of a user's
        // system must tell 1 from many.
        let slack = if machine.scoped { 0 } else { 1 };
        let precision = match strategy {
            Strategy::Lazy => Precision::coarse(machine, slack),
            Strategy::Eager | Strategy::Shortest => Precision::full(machine, slack),
        };
        Self { machine, graph, strategy, precision, saturation: None, round: 0, work: 0 }
    }

    /// Whether the present round is the last before all caps are due to be doubled.
    fn is_doubling_due(&self) -> bool {
        self.strategy != Strategy::Lazy
            && (self.round + 1).is_multiple_of(Self::ROUNDS_PER_DOUBLING)
    }

    /// Whether the present round expands. If not, it enlarges.
    fn expands(&self) -> bool {
        self.strategy == Strategy::Eager && self.is_doubling_due()
    }

    /// Whether the enlarging rounds raise a count to ω as soon as a loop gains on it.
    fn accelerates(&self) -> bool {
        self.strategy == Strategy::Eager && !self.machine.scoped
    }

    fn mode(&self) -> SaturationMode {
        if self.strategy == Strategy::Shortest {
            SaturationMode::CheapestFirst
        } else if self.expands() {
            SaturationMode::Exact
        } else if self.accelerates() {
            SaturationMode::Accelerated
        } else {
            SaturationMode::Enlarged
        }
    }

    fn end_round(&mut self) {
        // An accelerated witness fails far from the cap that is too low, so its faults do not say
        // which cap to raise.
        if self.accelerates() || self.is_doubling_due() {
            self.precision.double_all_caps();
        }
        self.round += 1;
        self.saturation = None;
    }
}

impl Plan for Rounds<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn is_exhausted(&self) -> bool {
        false
    }

    fn bytes(&self) -> usize {
        self.saturation.as_ref().map_or(0, Saturation::bytes)
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        let expands = self.expands();
        let mode = self.mode();
        let saturation = self.saturation.get_or_insert_with(|| {
            Saturation::new(self.machine, self.graph, &self.precision, mode)
        });
        match saturation.run(work, budget)? {
            SaturationStatus::Paused => {
                self.work += saturation.take_work();
                return Ok(None);
            }
            SaturationStatus::ReachedRoot(root) => {
                let witness = saturation.witness(root, budget)?;
                if witness.holds(self.machine) {
                    return Ok(Some(OracleOutcome::Witness(witness)));
                }
                // The replay is charged by its size.
                self.work += witness.bytes as u64 / 8;
                self.precision.refine(&witness, most_new_counters(self.round));
            }
            // A run with larger counts may still exist.
            SaturationStatus::Closed if expands => {}
            SaturationStatus::Closed => {
                return Ok(Some(OracleOutcome::Invariant(saturation.invariant(budget)?)));
            }
        }
        self.work += saturation.take_work();
        self.end_round();
        Ok(None)
    }
}
