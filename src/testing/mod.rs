//! Helpers for the unit tests.

#[cfg(feature = "cli")]
pub mod fuzz;
#[path = "../../tests/support/random.rs"]
mod random;

pub use random::{Signature, random_formula, random_system, random_theorem};

use crate::kernel::{Judgement, Proof};
use crate::support::budget::{Budget, Limits};
use crate::syntax::{Dialect, Problem, read};

pub fn problem(text: &str) -> Problem {
    read(text, Dialect::default()).unwrap_or_else(|error| panic!("{text}: {error}")).0
}

/// Generous, so that no test depends on the speed of the machine.
pub fn budget() -> Budget {
    Limits { time: std::time::Duration::from_secs(300), ..Limits::default() }.start()
}

pub fn proof(problem: &Problem) -> Option<Proof> {
    crate::prover::derivations::prove(
        problem,
        &Judgement::of(problem.sequent()),
        crate::prover::derivations::Effort::Evidence,
        &budget(),
    )
    .unwrap()
}

/// Every other one may have additives, and is then asked in LR.
pub fn non_theorems(seed: u64, count: usize) -> impl Iterator<Item = Problem> {
    let mut random = fastrand::Rng::with_seed(seed);
    let signatures = [Signature::MULTIPLICATIVE, Signature::EVERYTHING];
    let problems = (0..).map(move |round| {
        problem(&random_formula(&mut random, 3 + round / 2 % 6, signatures[round % 2]))
            .in_logic_if_possible(crate::syntax::Logic::LR)
    });
    problems
        .filter(|problem| {
            crate::prover::models::quick_truth_table(problem).is_none() && proof(problem).is_none()
        })
        .take(count)
}
