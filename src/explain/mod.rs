//! Answers a sequent, and says why when the answer is no: reasons, near misses, countermodels, dead ends.

mod answer;
mod dead_end;
mod diagnosis;
mod explanation;
mod models;
mod repair;
mod sat;
mod sentence;
mod stock;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Effort, Refutation, Verdict, answer};
pub use dead_end::{Attempt, Failure, Survey, survey};
pub use diagnosis::{Diagnosis, Reason, reason};
pub use explanation::Explanation;
pub use models::{ModelSearch, Reach, find_model, model_name};
pub use repair::{Change, Repair};
