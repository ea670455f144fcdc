//! Asks a SAT solver for a set of counters that never holds more than a few tokens, although a run
//! would need more. Such a set shows that the net has no run.
//!
//! A *marking* is a state of a net with a number of tokens on each counter. A run is read from its
//! leaf to the root, as a series of *moves*, each of which takes some tokens and gives some.
//!
//! The solver picks the set, and gives each state a weight. The *weight* of a marking is that of
//! its state plus its tokens in the set. The clauses say that a run starts with a weight of at most
//! `bound`, that no move raises the weight, and that the root state alone weighs more than `bound`.
//!
//! Suppose that a run starts with one `free` token, that its moves turn `free` into `busy` and
//! back, and that the move to the root takes two `busy`. Then the set of `free` and `busy` is a
//! solution for the bound 1, with the weight 2 for the root and 0 for the other states.
//!
//! The kernel knows nothing of this argument. So the caller explores the net while it counts just
//! the counters of the set. Those have few markings, which become the invariant that the kernel
//! checks.

use batsat::Lit;

use super::moves::{NetMove, NetMoves, start_of};
use crate::kernel::{Counter, Machine, StateId};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::Solver;

/// A sum of more literals than this would take too many clauses.
const LONGEST_SUM: usize = 64;

/// See `Solver::new`.
const CLAUSES_PER_UNIT_OF_WORK: usize = 100;

/// Returns for each counter whether it is in the set. It is `None` if there is no such set, or if a
/// move has too many tokens to be encoded.
pub fn bounded_counters(
    machine: &Machine,
    moves: &NetMoves,
    bound: usize,
    budget: &Budget,
) -> Result<Option<Vec<bool>>, Stop> {
    // This is only a rough estimate, for the budget.
    let clauses = 8 * bound * moves.all.len();
    let mut encoder = BoundEncoder {
        solver: Solver::new(clauses, CLAUSES_PER_UNIT_OF_WORK, budget)?,
        too_heavy: bound + 1,
        members: vec![None; machine.duties.len()],
        weights: vec![Vec::new(); machine.states],
    };
    for net_move in &moves.all {
        if !encoder.forbid_gain(start_of(machine, &net_move.rules), net_move)? {
            return Ok(None);
        }
    }
    // The root state has the greatest weight that a state can have.
    for literal in encoder.weight(Some(Machine::ROOT), &[]) {
        encoder.solver.clause([literal]);
    }
    let BoundEncoder { mut solver, members, .. } = encoder;
    if !solver.solve()? {
        return Ok(None);
    }
    let is_member = |member: &Option<Lit>| member.is_some_and(|member| solver.holds(member));
    Ok(Some(members.iter().map(is_member).collect()))
}

/// Writes the clauses. It represents a number as a *sum*: a list of literals, of which that many
/// are true.
struct BoundEncoder<'a> {
    solver: Solver<'a>,
    /// The least weight above the bound. Greater weights are not told apart from it.
    too_heavy: usize,
    /// For each counter that has come up, the literal that says whether it is in the set.
    members: Vec<Option<Lit>>,
    /// For each state that has come up, its weight as a sum.
    weights: Vec<Vec<Lit>>,
}

impl BoundEncoder<'_> {
    /// Demands that a move from `start` does not raise the weight. With no start, it demands that
    /// the move keeps to the bound. Returns false if the move has too many tokens.
    fn forbid_gain(&mut self, start: Option<StateId>, net_move: &NetMove) -> Result<bool, Stop> {
        // The weight of a state that stays the same cancels out.
        let (from, to) =
            if start == Some(net_move.to) { (None, None) } else { (start, Some(net_move.to)) };
        let after = self.weight(to, &net_move.gives);
        let before = self.weight(from, &net_move.takes);
        if after.len().max(before.len()) > LONGEST_SUM {
            return Ok(false);
        }
        if start.is_some() {
            for count in 1..=self.too_heavy {
                self.reaches_only_if(count, &after, &before)?;
            }
        } else {
            // The empty sum reaches nothing.
            self.reaches_only_if(self.too_heavy, &after, &[])?;
        }
        Ok(true)
    }

    /// Returns the weight of some tokens, and of a state if there is one, as a sum.
    fn weight(&mut self, state: Option<StateId>, tokens: &[(Counter, u64)]) -> Vec<Lit> {
        let mut sum = Vec::new();
        if let Some(state) = state {
            if self.weights[state].is_empty() {
                self.weights[state] = self.solver.literals(self.too_heavy);
            }
            sum.extend(&self.weights[state]);
        }
        for &(counter, count) in tokens {
            let member = *self.members[counter].get_or_insert_with(|| self.solver.literal());
            let copies = count.min(self.too_heavy as u64) as usize;
            sum.extend(std::iter::repeat_n(member, copies));
        }
        sum
    }

    /// Demands that the sum `after` reaches `count` only if the sum `before` does. A sum reaches
    /// `count` just if it still has a true literal whichever `count - 1` are left out.
    fn reaches_only_if(&mut self, count: usize, after: &[Lit], before: &[Lit]) -> Result<(), Stop> {
        for chosen in subsets(after.len(), count) {
            for left_out in subsets(before.len(), before.len().min(count - 1)) {
                let not_all_chosen = chosen.iter().map(|&place| !after[place]);
                let remaining = (0..before.len()).filter(|place| !left_out.contains(place));
                self.solver.clause(not_all_chosen.chain(remaining.map(|place| before[place])));
            }
            self.solver.budget.check()?;
        }
        Ok(())
    }
}

/// Returns every ascending list of `size` numbers below `length`.
fn subsets(length: usize, size: usize) -> Vec<Vec<usize>> {
    let mut subsets: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..size {
        let mut longer = Vec::new();
        for subset in subsets {
            let least = subset.last().map_or(0, |last| last + 1);
            for next in least..length {
                longer.push([&subset[..], &[next]].concat());
            }
        }
        subsets = longer;
    }
    subsets
}
