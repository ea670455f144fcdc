//! Finds derivations: automatically, by following the oracle, or by hand, one move at a time.
//!
//! Nothing here is trusted: a derivation counts only once the kernel has checked it. The calculi
//! are FR→, whose sequents `Γ, [A] ⊩ P` may have one hypothesis in *focus*, and Gentzen's LR→,
//! which has cut and no focus. A tree is drawn with its root at the bottom, so a step's premises
//! are *above* it. A *split* shares the hypotheses out between two premises, and a *fork* gives all
//! of them to both.
//!
//! | file | job |
//! |---|---|
//! | `question.rs` | asks the oracle about a sequent, and checks its answer |
//! | `follow.rs` | turns the oracle's witness into a derivation |
//! | `apportion.rs` | shares out the hypotheses for `follow.rs` |
//! | `distribute.rs` | searches for the proofs in R that need distribution |
//! | `unspread.rs` | drops needless case splits from those proofs |
//! | `weaker.rs` | finds proofs in E, T and RW with → alone |
//! | `moves.rs` | the moves that a person can make at a goal |
//! | `draft.rs` | a proof that is being built from such moves |
//! | `hint.rs` | reads advice for that person off a finished proof |
//! | `natural.rs` | translates a Fitch proof into LR→ with cut |
//! | `focusing.rs` | translates LR→ with cut into FR→ |
//! | `deduce.rs` | solves a user's system of counters |
//! | `play.rs` | a deduction tree of such a system, built by hand |

mod apportion;
mod deduce;
mod distribute;
mod draft;
mod focusing;
mod follow;
mod hint;
mod moves;
mod natural;
mod play;
mod question;
#[cfg(test)]
mod tests;
mod unspread;
mod weaker;

pub use deduce::{SystemSolution, read_back, solve};
pub use distribute::Distributor;
pub use draft::{Draft, Route};
pub use focusing::focused;
pub use hint::{Advice, Shares, unfocused};
pub use moves::{Move, Obstacle, Side, moves};
pub use natural::with_cuts;
pub use play::{Hindrance, Play};
pub use question::{Effort, OracleEvidence, OracleQuestion, prove};
pub use weaker::{Deepening, term_of_e_witness};
