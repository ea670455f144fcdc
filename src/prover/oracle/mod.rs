//! Decides whether a machine has a run: root coverability, solved on the fly.
//!
//! Several plans take turns, by work done rather than by the clock, so that the same machine always gets the
//! same answer.

mod descent;
mod entrants;
mod facts;
mod failures;
mod flow;
mod guided;
mod net;
mod plan;
mod precision;
mod rounds;
mod row;
mod saturate;
mod shelf;
#[cfg(test)]
mod tests;
mod trim;
mod witness;

pub use flow::FlowGraph;
pub use plan::OracleOutcome;
pub use witness::{NodeId, Witness};

use entrants::{Entrant, entrants};
use plan::Plan;
use rounds::{Rounds, Strategy};

use crate::kernel::{Machine, Scopes};
use crate::support::budget::{Budget, Stop};

/// A search that can be resumed after a `Stop`, under a new budget.
pub struct Oracle<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    entrants: Vec<Entrant<'a>>,
    /// Whose turn it is. A `Stop` does not pass it on, or the clock would have a say in the answer.
    turn: usize,
}

impl<'a> Oracle<'a> {
    /// The work that a plan does before the next has its turn: a fraction of a millisecond.
    const TURN: u64 = 50_000;
    /// The work after which a shortest run is given up: enough for classroom size, and never a noticed wait.
    const SHORTEST: u64 = 12_000_000;

    pub fn new(machine: &'a Machine, graph: &'a FlowGraph) -> Self {
        Self { machine, graph, entrants: entrants(machine), turn: 0 }
    }

    pub fn bytes(&self) -> usize {
        Scopes::bytes(self.machine) + self.entrants.iter().map(Entrant::bytes).sum::<usize>()
    }

    pub fn decide(&mut self, budget: &Budget) -> Result<OracleOutcome, Stop> {
        loop {
            let held = self.bytes();
            let entrant = self.entrants.get_mut(self.turn).ok_or(Stop::Exhausted)?;
            let budget = budget.less(held - entrant.bytes());
            let plan = entrant.plan(self.machine, self.graph);
            if let Some(outcome) = advance(plan, &budget)? {
                return Ok(outcome);
            }
            if plan.is_exhausted() {
                self.entrants.remove(self.turn);
            }
            // Work is counted in whole turns, so that the first plan settles a small machine on its own.
            let places = 0..self.entrants.len();
            self.turn =
                places.min_by_key(|&place| self.entrants[place].charge(Self::TURN)).unwrap_or(0);
        }
    }

    /// Like `decide`, with every counter followed from the start, so that the facts of an invariant say what
    /// runs really use.
    pub fn survey(
        machine: &Machine,
        graph: &FlowGraph,
        budget: &Budget,
    ) -> Result<OracleOutcome, Stop> {
        let mut plan = Rounds::new(machine, graph, Strategy::Eager);
        loop {
            if let Some(outcome) = advance(&mut plan, budget)? {
                return Ok(outcome);
            }
        }
    }

    /// A run fit to read, given any run: one of the least cost if a fixed amount of work finds it, and else
    /// the given one trimmed. It leaves the caller half of the remaining time.
    pub fn shorten(
        machine: &Machine,
        graph: &FlowGraph,
        found: Witness,
        budget: &Budget,
    ) -> Witness {
        let budget = budget.fraction(2).less(Scopes::bytes(machine));
        let mut plan = Rounds::new(machine, graph, Strategy::Shortest);
        while plan.work() < Self::SHORTEST {
            match plan.advance(Self::TURN, &budget.less(found.bytes)) {
                Ok(None) => {}
                Ok(Some(OracleOutcome::Witness(shortest))) => return shortest,
                _ => break,
            }
        }
        drop(plan);
        trim::trim(machine, graph, found, &budget)
    }
}

/// One turn of a plan, whose work counts against the budget.
fn advance(plan: &mut dyn Plan, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
    let before = plan.work();
    let outcome = plan.advance(Oracle::TURN, budget);
    budget.count_work(plan.work().saturating_sub(before));
    outcome
}
