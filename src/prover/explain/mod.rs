//! Why a sequent is unprovable: reasons, cores, near misses, repairs and dead ends.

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
mod sentence;
#[cfg(test)]
mod tests;

pub use counting::{CountingArgument, Failure, Finding};
pub use dead_end::{Impasse, Survey, TriedMove, survey};
pub use diagnosis::Diagnosis;
pub use explanation::{Explanation, Models};
pub use failed_search::{Branch, FailedSearch};
pub use logics::{left_out, summary};
pub use reason::{Reason, reason};
pub use regroup::regrouped;
pub use repair::{Repair, RepairKind};
pub use sentence::joined;
