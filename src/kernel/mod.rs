//! Every checker, and all that the checkers trust. Only this folder can make evidence, and it knows
//! nothing of how evidence is found.
//!
//! Each checker takes a claim that anyone can build, and returns a type with private fields that
//! only it can make. To hold such a value is to know that the check has passed, so a fault in a
//! search can cost an answer but cannot give a wrong one.
//!
//! | where | it takes | and alone makes | which shows that |
//! |---|---|---|---|
//! | `proof` | a `Derivation` | `Proof` | each step follows its sequent rule |
//! | `fitch` | `FitchLine`s | `FitchProof` | the sequent is provable |
//! | `tableau` | `TableauStep`s | `Tableau` | no frame refutes the sequent |
//! | `model` | `Tables` and a valuation | `Countermodel` | the sequent is unprovable |
//! | `model` | `Worlds` | `Frame` | the sequent is unprovable |
//! | `model` | a problem of RM | `Validity` | the sequent is provable |
//! | `machine` | an `Invariant` | `Certificate` | a machine has no run |
//! | `system` | `RunStep`s | `Run` | a system has a deduction tree |
//! | `linear.rs` | a problem of RW | `Exhaustion` | the sequent is unprovable |
//!
//! `verdict.rs` gathers these into `Theorem` and `Refutation`, and `rejection.rs` has the error
//! that a checker returns.

// A connective or a kind of rule that is added later must not fall into an arm meant for the
// others.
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
pub use fitch::proof::{FitchProof, check_conclusion};
pub use fitch::{Cite, FitchLine, FitchRule, Flaw, Indices, indices_text};
pub use linear::Exhaustion;
pub use machine::certificate::{Certificate, Fact, Invariant, OMEGA};
pub use machine::compiled::Compiled;
pub use machine::roles::Distribution;
pub use machine::scope::{CounterSets, Scopes};
pub use machine::state::{RuleMeaning, State};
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
