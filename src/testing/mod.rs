//! What the unit tests share: short ways to a problem, a budget and a proof, and seeded generators.

#[cfg(feature = "cli")]
pub mod fuzz;
#[path = "../../tests/support/random.rs"]
mod random;

pub use random::{Signature, random_formula, random_system, random_theorem};

use crate::kernel::{Judgement, Proof};
use crate::prover::derivations::{Effort, prove};
use crate::prover::models::quick_truth_table;
use crate::support::budget::{Budget, Limits};
use crate::syntax::{Dialect, Logic, Problem, read};

/// The text as a problem of R. It panics if the text cannot be read.
pub fn problem(text: &str) -> Problem {
    read(text, Dialect::default()).unwrap_or_else(|error| panic!("{text}: {error}")).0
}

/// A generous budget, so that no test depends on the speed of the machine.
pub fn budget() -> Budget {
    Limits { time: std::time::Duration::from_secs(300), ..Limits::default() }.start()
}

/// The oracle's proof, or `None` if LR has none.
pub fn proof(problem: &Problem) -> Option<Proof> {
    prove(problem, &Judgement::of(problem.sequent()), Effort::Evidence, &budget()).unwrap()
}

/// Random tautologies that LR does not prove, as problems of LR. Every other try may have ∧, ∨ and
/// their units.
pub fn non_theorems(seed: u64, count: usize) -> impl Iterator<Item = Problem> {
    let mut random = fastrand::Rng::with_seed(seed);
    let signatures = [Signature::MULTIPLICATIVE, Signature::EVERYTHING];
    let problems = (0..).map(move |round| {
        // The sizes go round from 3 to 8, and each is tried with both sets of signs.
        let text = random_formula(&mut random, 3 + round / 2 % 6, signatures[round % 2]);
        problem(&text).in_logic_if_possible(Logic::LR)
    });
    problems
        // `quick_truth_table` looks for a classical valuation that makes the formula false.
        .filter(|problem| quick_truth_table(problem).is_none() && proof(problem).is_none())
        .take(count)
}
