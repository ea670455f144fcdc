//! Decides whether a machine has a run. The oracle knows nothing of formulas, and nothing in it is
//! trusted: both of its answers go on to a checker. docs/oracle.md works through an example.
//!
//! # Words
//!
//! A machine has states, counters and rules. For a sequent, a state is a goal and a counter is a
//! hypothesis. A *run* is a tree of rules that starts at the root state. Read from the root, a rule
//! may *assume* a counter, which puts it *in scope*, and may *use* a counter that is in scope.
//! Relevance demands that every assumption is *paid* for by a use of its own. A counter that this
//! applies to is *owed*; the counter of a `!` hypothesis is not.
//!
//! A *fact* at a state sums up a run from there: which counters it *needs* in scope, and for how
//! many assumptions of each it can pay, its *counts*. The count ω stands for any number. One fact
//! *subsumes* another if it needs no more and pays no less.
//!
//! The answer yes is a *witness*, a tree of rules. The answer no is an *invariant*: facts that
//! subsume those of all runs, with none at the root.
//!
//! # Files
//!
//! No one search is best on every machine, so several *plans* take turns. Turns are measured in
//! work and not by the clock, so that the same machine always gets the same answer.
//!
//! ```text
//! plan, entrants        what a plan is; which plans a machine gets, and their shares of the work
//! rounds                the plans that derive facts from the leaves,
//!   saturate, precision   with one round of that, and how exactly it counts
//! descent               the plan that searches from the root,
//!   subgoals, failures    with the goals that a rule leaves, and what it learns from failing
//! guided                a descent and then a saturation, for small invariants
//! net                   the plans for machines without scopes or branches
//! flow                  what is known of each state before any search
//! row, row_list, facts  how facts are packed, combined and stored
//! witness, trim         how a witness is replayed and shortened
//! ```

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
mod row_list;
mod saturate;
mod subgoals;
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

/// A search for a run of one machine. After a `Stop` it can be resumed under a new budget.
pub struct Oracle<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    /// The plans that have not given up.
    entrants: Vec<Entrant<'a>>,
    /// The index of the entrant whose turn it is. A `Stop` does not pass the turn on, or the clock
    /// would have a say in the answer.
    turn: usize,
}

impl<'a> Oracle<'a> {
    /// The work that a plan does in one turn: a fraction of a millisecond.
    const WORK_PER_TURN: u64 = 50_000;
    /// The work after which the search for a shortest run is given up. It is enough for problems of
    /// classroom size, and never a noticeable wait.
    const WORK_FOR_SHORTEST: u64 = 12_000_000;

    /// `graph` must be the flow graph of `machine`.
    pub fn new(machine: &'a Machine, graph: &'a FlowGraph) -> Self {
        Self { machine, graph, entrants: entrants(machine), turn: 0 }
    }

    /// Estimates the memory that the machine, its scopes and all plans hold.
    pub fn bytes(&self) -> usize {
        Scopes::bytes(self.machine) + self.entrants.iter().map(Entrant::bytes).sum::<usize>()
    }

    /// Gives the plans turns until one has an answer. Fails with `Stop::Exhausted` if all give up.
    pub fn decide(&mut self, budget: &Budget) -> Result<OracleOutcome, Stop> {
        loop {
            let held_by_all = self.bytes();
            let entrant = self.entrants.get_mut(self.turn).ok_or(Stop::Exhausted)?;
            let budget = budget.less(held_by_all - entrant.bytes());
            let plan = entrant.plan(self.machine, self.graph);
            if let Some(outcome) = take_turn(plan, &budget)? {
                return Ok(outcome);
            }
            if plan.is_exhausted() {
                self.entrants.remove(self.turn);
            }
            self.turn = self.next_turn();
        }
    }

    /// Returns the first of the entrants that have been charged least for their work. Only whole
    /// turns are charged, so the first plan keeps the turn until it has used one up, and settles a
    /// small machine on its own.
    fn next_turn(&self) -> usize {
        let charge = |&index: &usize| self.entrants[index].turns_charged(Self::WORK_PER_TURN);
        (0..self.entrants.len()).min_by_key(charge).unwrap_or(0)
    }

    /// Decides the machine with every counter tracked from the start, so that the facts of an
    /// invariant say what runs really use.
    pub fn decide_tracking_all(
        machine: &Machine,
        graph: &FlowGraph,
        budget: &Budget,
    ) -> Result<OracleOutcome, Stop> {
        let mut plan = Rounds::new(machine, graph, Strategy::Eager);
        loop {
            if let Some(outcome) = take_turn(&mut plan, budget)? {
                return Ok(outcome);
            }
        }
    }

    /// Returns a run that is fit to read: one of the least cost if a fixed amount of work finds it,
    /// and otherwise `found`, trimmed. It leaves the caller half of the remaining time.
    pub fn shorten(
        machine: &Machine,
        graph: &FlowGraph,
        found: Witness,
        budget: &Budget,
    ) -> Witness {
        let budget = budget.fraction(2).less(Scopes::bytes(machine));
        let mut plan = Rounds::new(machine, graph, Strategy::Shortest);
        while plan.work() < Self::WORK_FOR_SHORTEST {
            match plan.advance(Self::WORK_PER_TURN, &budget.less(found.bytes)) {
                Ok(None) => {}
                Ok(Some(OracleOutcome::Witness(shortest))) => return shortest,
                Ok(Some(OracleOutcome::Invariant(_))) | Err(_) => break,
            }
        }
        // Trimming may take the memory that the plan holds.
        drop(plan);
        trim::trim(machine, graph, found, &budget)
    }
}

/// Gives a plan one turn, and counts its work on the budget even if the turn ends in a `Stop`.
fn take_turn(plan: &mut dyn Plan, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
    let before = plan.work();
    let outcome = plan.advance(Oracle::WORK_PER_TURN, budget);
    budget.count_work(plan.work().saturating_sub(before));
    outcome
}
