//! RM, which Meyer showed to be decided by the Sugihara chain with two values for each atom.

use std::sync::Arc;

use crate::kernel::{Algebra, Countermodel, Rejection, Tables, Value};
use crate::support::budget::{Budget, Meter};
use crate::syntax::{Calculi, Problem};

/// A sequent that takes a designated value under every valuation in a chain that is long enough for it.
#[derive(Debug)]
pub struct Validity {
    problem: Problem,
    size: usize,
}

/// The chain whose values stand for −n, …, −1, 1, …, n, with 0 in the middle if `size` is odd.
pub fn sugihara(size: usize) -> Result<Algebra, String> {
    let negation = |x: Value| size - 1 - x;
    let implies = |x: Value, y: Value| if x <= y { negation(x).max(y) } else { negation(x).min(y) };
    Algebra::check(Tables {
        designated: (size / 2..size).collect(),
        implication: (0..size).map(|x| (0..size).map(|y| implies(x, y)).collect()).collect(),
        falsity: size.checked_sub(1).map(|last| last / 2),
        ..Tables::default()
    })
}

impl Validity {
    /// Tries every valuation, and returns the first that is not designated if there is one.
    pub fn check(
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Result<Self, Countermodel>, Rejection> {
        Rejection::unless(
            problem.calculi() == Calculi::Valuations,
            "valuations prove a sequent only in RM",
        )?;
        let atoms: Vec<_> = problem.atoms().collect();
        // Premises may be designated only at a value that is its own negation, as in `p, ¬p ⊨ q`.
        let size = 2 * atoms.len().min(Algebra::MAX_SIZE) + usize::from(problem.is_consequence());
        let chain = Arc::new(sugihara(size)?);
        let mut meter = Meter::new(budget);
        Ok(match Countermodel::first_in(&chain, problem, &mut meter)? {
            None => Ok(Self { problem: problem.clone(), size }),
            Some(model) => Err(model),
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// How many values the chain has.
    pub fn size(&self) -> usize {
        self.size
    }
}
