//! Finds the verdict on a sequent in each logic, with evidence that the kernel has accepted.
//!
//! No one method decides every logic, and R has no decision procedure at all. So searches for
//! proofs and for countermodels take turns until one succeeds. `answer` is the way in.
//!
//! | file | job |
//! |---|---|
//! | `answer.rs` | the verdict with its evidence, and other forms of a proof |
//! | `schedule.rs` | which methods each logic has, and how they take turns |
//! | `methods.rs` | runs each method, and says what its result counts for |
//! | `undecided.rs` | what is known when there is no verdict |
//! | `judge.rs` | the verdict on a goal inside a proof |
//! | `map.rs` | the verdicts in all logics, up to the classical one |
//! | `starless.rs` | checks saved countermodels that lack a negation |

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
