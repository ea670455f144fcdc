//! The state equation, by SAT: a set of counters that never holds more than a few tokens, and would have to for a run.
//!
//! The kernel knows nothing of it. A plan counts just that set, whose markings are few, and they are the certificate.

use batsat::Lit;

use super::moves::Moves;
use crate::kernel::{Counter, Machine, StateId};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::Solver;

/// A move with more tokens would take too many clauses.
const WIDEST: usize = 64;

/// Each state gets a weight too. No move raises the sum, which starts at no more than `most`, and is more at the root.
pub fn bounded_counters(
    machine: &Machine,
    moves: &Moves,
    most: usize,
    budget: &Budget,
) -> Result<Option<Vec<bool>>, Stop> {
    let mut encoder = Encoder {
        solver: Solver::new(8 * most * moves.all.len(), 100, budget)?,
        limit: most + 1,
        members: vec![None; machine.duties.len()],
        weights: vec![Vec::new(); machine.states],
    };
    for by in &moves.all {
        let start = machine.rules[by.rules[0]].premises().first().copied();
        let changes_state = start != Some(by.to);
        let after = encoder.units(Some(by.to).filter(|_| changes_state), &by.gives);
        let before = encoder.units(start.filter(|_| changes_state), &by.takes);
        if after.len().max(before.len()) > WIDEST {
            return Ok(None);
        }
        // The first move has nothing before it, and may give `most`.
        for count in if start.is_some() { 1 } else { most + 1 }..=most + 1 {
            let before = if start.is_some() { &before[..] } else { &[] };
            encoder.reaches_only_if(count, &after, before)?;
        }
    }
    for unit in encoder.units(Some(Machine::ROOT), &[]) {
        encoder.solver.clause([unit]);
    }
    let Encoder { mut solver, members, .. } = encoder;
    let is_found = solver.solve()?;
    Ok(is_found.then(|| {
        members.iter().map(|member| member.is_some_and(|member| solver.holds(member))).collect()
    }))
}

struct Encoder<'a> {
    solver: Solver<'a>,
    /// Sums are told apart up to this.
    limit: usize,
    /// For each counter that a move touches, whether it is in the set.
    members: Vec<Option<Lit>>,
    weights: Vec<Vec<Lit>>,
}

impl Encoder<'_> {
    /// As many of them are true as the state and the tokens weigh.
    fn units(&mut self, state: Option<StateId>, tokens: &[(Counter, u64)]) -> Vec<Lit> {
        let mut units = Vec::new();
        if let Some(state) = state {
            if self.weights[state].is_empty() {
                self.weights[state] = self.solver.literals(self.limit);
            }
            units.extend(&self.weights[state]);
        }
        for &(counter, count) in tokens {
            let member = *self.members[counter].get_or_insert_with(|| self.solver.literal());
            units.extend(std::iter::repeat_n(member, count.min(self.limit as u64) as usize));
        }
        units
    }

    /// If so many of `after` are true, so many of `before` are: one of them is, whichever fewer are left out.
    fn reaches_only_if(&mut self, count: usize, after: &[Lit], before: &[Lit]) -> Result<(), Stop> {
        for chosen in subsets(after.len(), count) {
            for left_out in subsets(before.len(), before.len().min(count - 1)) {
                let others = (0..before.len())
                    .filter(|place| !left_out.contains(place))
                    .map(|place| before[place]);
                self.solver.clause(chosen.iter().map(|&place| !after[place]).chain(others));
            }
            self.solver.budget.check()?;
        }
        Ok(())
    }
}

fn subsets(length: usize, size: usize) -> Vec<Vec<usize>> {
    let mut subsets = vec![Vec::new()];
    for _ in 0..size {
        let longer = |subset: Vec<usize>| {
            (subset.last().map_or(0, |last| last + 1)..length)
                .map(move |next| [&subset[..], &[next]].concat())
        };
        subsets = subsets.into_iter().flat_map(longer).collect();
    }
    subsets
}
