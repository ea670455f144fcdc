//! Every checker, and all that the checkers trust. Only this folder can make evidence, and it knows nothing
//! of how evidence is found.

// A connective or a kind of rule that is added later must not fall into an arm meant for the others.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod fitch;
mod linear;
mod machine;
mod model;
mod proof;
mod rejection;
mod system;
mod tableau;
#[cfg(test)]
mod tests;
mod verdict;

pub use fitch::audit::Audit;
pub use fitch::proof::{FitchProof, concludes};
pub use fitch::{Cite, FitchLine, FitchRule, Flaw, Indices, indices_text};
pub use linear::Exhaustion;
pub use machine::certificate::{Certificate, Fact, Invariant, OMEGA};
pub use machine::compile::{Compiled, RuleMeaning, State};
pub use machine::roles::Distribution;
pub use machine::scope::{Scopes, Sets};
pub use machine::{
    Amounts, Counter, Duty, Machine, Onward, PerState, RuleId, StateId, Transition, bits,
};
pub use model::algebra::{Algebra, Table, Tables, Value};

pub use model::conditions::{Breach, Condition};
pub use model::countermodel::Countermodel;
pub use model::frame::Frame;
pub use model::sugihara::{Validity, sugihara};
pub use model::worlds::{Triple, World, WorldSet, Worlds};
pub use proof::check::{Proof, Standing};
pub use proof::context::{Context, Judgement};
pub use proof::derivation::{Derivation, Premises, Step, StepId};
pub use proof::rule::{Calculus, Rule};
pub use rejection::Rejection;
pub use system::run::{Counts, Firing, Run, RunStep, count_of, shifted, widened};
pub use system::task::{SystemTask, TaskMachine};
pub use system::{NameTable, System, SystemRule, Vector};
pub use tableau::check::{Tableau, TableauStep, postulates_of};
pub use tableau::rules::{Claim, Claims, TableauRule};
pub use verdict::{Certified, ProofKind, Refutation, Theorem};
