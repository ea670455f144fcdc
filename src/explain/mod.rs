//! Why a sequent is unprovable: reasons, cores, near misses, repairs and dead ends.

mod dead_end;
mod diagnosis;
mod experiments;
mod explanation;
mod fork;
mod logics;
mod reason;
mod regroup;
mod repair;
mod sentence;
#[cfg(test)]
mod tests;

pub use dead_end::{Attempt, Impasse, Survey, survey};
pub use diagnosis::Diagnosis;
pub use explanation::{Explanation, Models};
pub use logics::{left_out, summary};
pub use reason::{Reason, reason};
pub use regroup::regrouped;
pub use repair::{Change, Repair};
pub use sentence::joined;
