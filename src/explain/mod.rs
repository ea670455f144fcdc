//! Answers a sequent, and says why when the answer is no: reasons, near misses, countermodels, dead ends.

mod answer;
mod dead_end;
mod diagnosis;
mod explanation;
mod frames;
mod full;
mod judge;
mod lab;
mod models;
mod reason;
mod repair;
mod sat;
mod sentence;
mod solver;
mod stock;
#[cfg(test)]
mod tests;
mod undecided;

pub use answer::{Answer, Effort, Verdict, answer};
pub use dead_end::{Attempt, Impasse, Survey, survey};
pub use diagnosis::Diagnosis;
pub use explanation::{Explanation, Models};
pub use frames::world_names;
pub use judge::judge;
pub use models::{Reach, Search, find_model, model_name};
pub use reason::{Reason, reason};
pub use repair::{Change, Repair};
pub use undecided::Undecided;
