//! The plan that turns the failures of a descent into an invariant.
//!
//! A descent that fails proves nothing, but it has learnt which goals fail at each state. A
//! saturation can use that. An invariant only has to promise at least as much as any run delivers,
//! so a fact may be replaced by a better one, which needs less or pays more. So each new fact is
//! *widened*: it is made as good as it can be without proving a failed goal that it did not prove
//! before. Most facts then fall together, and the result is an ordinary invariant, often a small
//! one.
//!
//! Suppose that the only failed goal at a state is "pay for `a` twice". The facts "pays one `a` and
//! one `b`" and "needs `c`, pays one `c`" both widen to "pays one `a`, and any number of the rest".
//!
//! `descent.rs` and `saturate.rs` do that work, and this file runs one after the other. To be sure
//! to end, the descent gives up on a goal that owes too much of one counter. How much is too much
//! depends on the *slack*. Such a goal counts as failed though it may have a run, so the widened
//! facts can reach the root. That is no witness, since they promise more than runs deliver. The
//! plan then starts again:
//!
//! ```text
//! slack 1   the descent fails; the saturation reaches the root    try again
//! slack 2   the descent fails; the saturation closes without it   an invariant
//! ```

use super::descent::{Aim, Descent};
use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::saturate::{Saturation, SaturationMode, SaturationStatus};
use crate::kernel::Machine;
use crate::support::budget::{Budget, Stop};

/// A plan that runs a descent, and then a saturation that is guided by the descent's failures.
pub struct Guided<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    stage: GuidedStage<'a>,
    /// If the most that one rule assumes of a counter is n, a goal of the descent may owe n plus
    /// this.
    slack: u64,
    work: u64,
}

enum GuidedStage<'a> {
    Descending(Descent<'a>),
    Saturating(Saturation<'a>),
    GivenUp,
}

impl<'a> Guided<'a> {
    const FIRST_SLACK: u64 = 1;
    const MOST_SLACK: u64 = 4;

    pub fn new(machine: &'a Machine, graph: &'a FlowGraph) -> Self {
        let slack = Self::FIRST_SLACK;
        let stage = GuidedStage::Descending(Descent::new(machine, graph, Aim::Failure { slack }));
        Self { machine, graph, stage, slack, work: 0 }
    }

    /// Starts a new descent with more slack, or gives up if the slack is at its limit.
    fn retry_with_more_slack(&mut self) {
        if self.slack == Self::MOST_SLACK {
            self.stage = GuidedStage::GivenUp;
            return;
        }
        self.slack += 1;
        let aim = Aim::Failure { slack: self.slack };
        self.stage = GuidedStage::Descending(Descent::new(self.machine, self.graph, aim));
    }
}

impl Plan for Guided<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn is_exhausted(&self) -> bool {
        matches!(self.stage, GuidedStage::GivenUp)
    }

    fn bytes(&self) -> usize {
        match &self.stage {
            GuidedStage::Descending(descent) => descent.bytes(),
            GuidedStage::Saturating(saturation) => saturation.bytes(),
            GuidedStage::GivenUp => 0,
        }
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        match &mut self.stage {
            GuidedStage::Descending(descent) => {
                let before = descent.work();
                let outcome = descent.advance(work, budget);
                self.work += descent.work() - before;
                if descent.is_exhausted() {
                    // The *precision* says which counters a search tracks, and up to what count.
                    // The saturation takes the descent's, so that facts can be compared with goals.
                    let mode = SaturationMode::Widened { failed_goals: descent.failed_goals() };
                    let saturation =
                        Saturation::new(self.machine, self.graph, &descent.precision, mode);
                    self.stage = GuidedStage::Saturating(saturation);
                }
                outcome
            }
            GuidedStage::Saturating(saturation) => {
                let status = saturation.run(work, budget)?;
                self.work += saturation.take_work();
                match status {
                    SaturationStatus::Paused => Ok(None),
                    SaturationStatus::Closed => {
                        Ok(Some(OracleOutcome::Invariant(saturation.invariant(budget)?)))
                    }
                    SaturationStatus::ReachedRoot(_) => {
                        // Some goal failed only because it owed more than the slack allows.
                        self.retry_with_more_slack();
                        Ok(None)
                    }
                }
            }
            GuidedStage::GivenUp => Ok(None),
        }
    }
}
