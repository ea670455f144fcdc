//! Sequent calculi: their rules, derivations built from them, and the checker.
//!
//! `context.rs` has the sequents, and `rule.rs` names and states the rules. `derivation.rs` has a
//! derivation as anyone can build it, and `check.rs` turns a correct one into a `Proof`.

pub mod check;
pub mod context;
pub mod derivation;
pub mod rule;
