//! Answers a sequent, and says why when the answer is no: reasons, near misses, countermodels, dead ends.

mod answer;
mod dead_end;
mod diagnosis;
mod explanation;
mod fork;
mod frames;
mod full;
mod judge;
mod lab;
mod logics;
mod models;
mod named;
mod neighbours;
mod reason;
mod regroup;
mod repair;
mod sat;
mod sentence;
mod solver;
mod stock;
#[cfg(test)]
mod tests;
mod undecided;

pub use answer::{Answer, Effort, Verdict, answer, focus_fitch, proof_term};
pub use dead_end::{Attempt, Impasse, Survey, survey};
pub use diagnosis::Diagnosis;
pub use explanation::{Explanation, Models};
pub use frames::world_names;
pub use judge::judge;
pub use logics::{Place, Placing, left_out, summary};
pub use models::{Reach, Search, find_model, quick_truth_table};
pub use named::{MATRICES, model_name, named_matrix};
pub use reason::{Reason, reason};
pub use regroup::regrouped;
pub use repair::{Change, Repair};
