//! Answers a sequent, and says why when the answer is no: reasons, near misses, countermodels, dead ends.

mod answer;
mod dead_end;
mod diagnosis;
mod explanation;
mod lab;
mod models;
mod reason;
mod repair;
mod sat;
mod sentence;
mod stock;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Effort, Verdict, answer};
pub use dead_end::{Attempt, Impasse, Survey, survey};
pub use diagnosis::Diagnosis;
pub use explanation::{Explanation, smallest_model};
pub use models::{ModelSearch, Reach, find_model, model_name};
pub use reason::{Reason, reason};
pub use repair::{Change, Repair};
