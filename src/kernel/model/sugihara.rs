//! Decides RM by trying every valuation in one algebra. Only this file can make a `Validity`.
//!
//! A *Sugihara chain* has the values −n, …, −1, 1, …, n, and perhaps 0. Those from 0 up are
//! designated, and negation changes the sign. x → y is the greater of −x and y if x ≤ y, and the
//! lesser otherwise.
//!
//! Meyer showed that a formula with n atoms is a theorem of RM exactly if it is designated under
//! every valuation in the chain with 2n values. So a `Validity` guarantees that its sequent is
//! provable in RM. For `a → a → a` the chain is −1, 1, and the formula takes the value 1 at both.
//! For `a → b → a` the chain is −2, −1, 1, 2. With 1 for `a` and 2 for `b` the formula takes the
//! value −2, so that valuation is returned as a countermodel.

use std::sync::Arc;

use crate::kernel::{Algebra, Countermodel, Rejection, Tables, Value};
use crate::support::budget::{Budget, Meter};
use crate::syntax::{Calculi, Problem};

/// A sequent that takes a designated value under every valuation in a chain that is long enough for
/// it.
#[derive(Debug)]
pub struct Validity {
    problem: Problem,
    size: usize,
}

/// The Sugihara chain with `size` values, numbered from the least. It has 0 in the middle if `size`
/// is odd. It is an error if `size` is 0, or more than an algebra may have.
pub fn sugihara(size: usize) -> Result<Algebra, String> {
    let negation = |x: Value| size - 1 - x;
    let implies = |x: Value, y: Value| if x <= y { negation(x).max(y) } else { negation(x).min(y) };
    Algebra::check(Tables {
        designated: (size / 2..size).collect(),
        implication: (0..size).map(|x| (0..size).map(|y| implies(x, y)).collect()).collect(),
        // `f` is the negation of `t`, which is the least designated value.
        falsity: size.checked_sub(1).map(|last| last / 2),
        ..Tables::default()
    })
}

impl Validity {
    /// Tries every valuation. The inner result is the verdict: `Ok` if all are designated, and
    /// otherwise the first that is not. The outer error means that there is no verdict.
    pub fn check(
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Result<Self, Countermodel>, Rejection> {
        Rejection::unless(
            problem.calculi() == Calculi::Valuations,
            "valuations prove a sequent only in RM",
        )?;
        // The bound only keeps the number small. With that many atoms, `sugihara` refuses the size.
        let mut size = 2 * problem.atoms().count().min(Algebra::MAX_SIZE);
        // Premises may be designated only at a value that is its own negation, as in `p, ¬p ⊨ q`.
        if problem.is_consequence() {
            size += 1;
        }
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
