//! Explains why a sequent is unprovable, once the verdict is known.
//!
//! To *excuse* a hypothesis is to let it go unused. Most explanations come from excusing some and
//! asking the oracle again. For `a → b → a`:
//!
//! - The *reason* is that it needs weakening: it has a proof once every hypothesis is excused.
//! - The *core* is `b`: a minimal set of hypotheses that no proof can all use.
//! - The *near miss* is the proof that drops `b` by an `idle` step.
//! - A *repair* is a provable sequent close to it, such as `a → a`.
//!
//! | file | job |
//! |---|---|
//! | `explanation.rs` | a diagnosis together with countermodels |
//! | `diagnosis.rs` | puts the reason, the core, the near miss and the repairs together |
//! | `reason.rs` | the three kinds of reason |
//! | `experiments.rs` | finds cores and near misses by excusing hypotheses |
//! | `fork.rs` | finds what goes wrong at `∧R` and `∨L` in a near miss |
//! | `repair.rs` | finds repairs |
//! | `rewrite.rs` | changes the assumptions inside a sequent, for repairs and experiments |
//! | `sentence.rs` | the words of a diagnosis |
//! | `counting.rs` | reads a certificate as an argument |
//! | `dead_end.rs` | every move at one goal, and why it fails |
//! | `failed_search.rs` | those moves as a tree |
//! | `logics.rs` | why a sequent holds in some logics and not in others |
//! | `regroup.rs` | notices arrows that were meant to group to the left |

mod counting;
mod dead_end;
mod diagnosis;
mod experiments;
mod explanation;
mod failed_search;
mod fork;
mod logics;
mod reason;
mod regroup;
mod repair;
mod rewrite;
mod sentence;
#[cfg(test)]
mod tests;

pub use counting::{CountingArgument, Failure, Finding};
pub use dead_end::{Impasse, Survey, TriedMove, survey};
pub use diagnosis::Diagnosis;
pub use explanation::{Explanation, Models};
pub use failed_search::{Branch, FailedSearch};
pub use logics::{logics_left_out, map_summary};
pub use reason::{Reason, reason};
pub use regroup::regrouped;
pub use repair::{Repair, RepairKind};
pub use sentence::joined;
