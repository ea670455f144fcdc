//! Decides whether a machine has a run: root coverability, solved on the fly from the leaves to the root.
//!
//! One saturation loop does all the work. Plans run it at different precisions, and take turns by work done
//! rather than by the clock, so that the same machine always gets the same answer.

mod beam;
mod flow;
mod plan;
mod precision;
mod row;
mod saturate;
mod trim;
mod witness;

pub use flow::Chart;
pub use witness::{NodeId, Witness};

use plan::{Plan, Strategy};

use crate::budget::{Budget, Stop};
use crate::kernel::{Duty, Invariant, Machine, Scopes};

#[derive(Debug)]
pub enum Outcome {
    /// A witness that holds when replayed with exact counts.
    Witness(Witness),
    /// Facts that are closed under the rules, and miss the root.
    Invariant(Invariant),
}

/// A search that can be resumed after a `Stop`, under a new budget.
pub struct Oracle<'a> {
    /// Each plan with the factor by which its work counts against it.
    plans: [(Plan<'a>, u64); 3],
    bytes: usize,
}

impl<'a> Oracle<'a> {
    /// The work that a plan does before the next has its turn: a fraction of a millisecond.
    const TURN: u64 = 50_000;
    /// The work after which a shortest run is given up: enough for classroom size, and never a noticed wait.
    const SHORTEST: u64 = 12_000_000;

    pub fn new(machine: &'a Machine, chart: &'a Chart) -> Self {
        // Formulas are mostly won by the beam and nets by acceleration. With nothing owed, only scopes matter.
        let [lazy, beam, eager] = match (machine.scoped, machine.duties.contains(&Duty::Owed)) {
            (true, true) => [2, 1, 8],
            (true, false) => [1, 6, 12],
            (false, _) => [1, 3, 1],
        };
        let plans = [(Strategy::Lazy, lazy), (Strategy::Beam, beam), (Strategy::Eager, eager)]
            .map(|(strategy, factor)| (Plan::new(machine, chart, strategy), factor));
        Self { plans, bytes: Scopes::bytes(machine) }
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.plans.iter().map(|(plan, _)| plan.bytes()).sum::<usize>()
    }

    pub fn decide(&mut self, budget: &Budget) -> Result<Outcome, Stop> {
        loop {
            let held = self.bytes();
            // Work is counted in whole turns, so that the first plan settles a small machine on its own.
            let next = self.plans.iter_mut().min_by_key(|(plan, factor)| plan.work() / Self::TURN * factor);
            let Some((plan, _)) = next else { return Err(Stop::Refused) };
            if let Some(outcome) = plan.advance(Self::TURN, &budget.less(held - plan.bytes()))? {
                return Ok(outcome);
            }
        }
    }

    /// Like `decide`, with every counter followed from the start, so that the facts of an invariant say what
    /// runs really use.
    pub fn survey(machine: &Machine, chart: &Chart, budget: &Budget) -> Result<Outcome, Stop> {
        let mut plan = Plan::new(machine, chart, Strategy::Eager);
        loop {
            if let Some(outcome) = plan.advance(Self::TURN, budget)? {
                return Ok(outcome);
            }
        }
    }

    /// A run fit to read, given any run: one of the least cost if a fixed amount of work finds it, and else
    /// the given one trimmed. It leaves the caller half of the remaining time.
    pub fn shorten(machine: &Machine, chart: &Chart, found: Witness, budget: &Budget) -> Witness {
        let budget = budget.fraction(2).less(Scopes::bytes(machine));
        let mut plan = Plan::new(machine, chart, Strategy::Shortest);
        while plan.work() < Self::SHORTEST {
            match plan.advance(Self::TURN, &budget.less(found.bytes)) {
                Ok(None) => {}
                Ok(Some(Outcome::Witness(shortest))) => return shortest,
                _ => break,
            }
        }
        drop(plan);
        trim::trim(machine, chart, found, &budget)
    }
}
