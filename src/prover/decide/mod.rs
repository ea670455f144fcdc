//! The verdict on a sequent in each logic, with evidence that the kernel has accepted.

mod answer;
mod judge;
mod map;
mod methods;
mod schedule;
mod starless;
#[cfg(test)]
mod tests;
mod undecided;

pub use answer::{
    Answer, Verdict, answer, by_tableau, focus_fitch, needs_distribution, proof_term,
};
pub use judge::judge;
pub use map::{MapLogic, MapVerdict};
pub use starless::check_starless;
pub use undecided::Undecided;

pub use crate::prover::derivations::Effort;
