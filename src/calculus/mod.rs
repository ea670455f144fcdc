//! The rules, derivations built from them, finite models, and the checkers for both.
//!
//! Nothing here knows how a proof or a model is found.

mod algebra;
mod check;
mod context;
mod countermodel;
mod derivation;
mod rule;
#[cfg(test)]
mod tests;

pub use algebra::{Algebra, Table, Tables, Value};
pub use check::{Proof, Refusal, Standing};
pub use context::{Context, Judgement};
pub use countermodel::Countermodel;
pub use derivation::{Derivation, Premises, Step, StepId};
pub use rule::{Calculus, Rule};
