//! Sequent calculi: their rules, derivations built from them, and the checker.

pub mod check;
pub mod context;
pub mod derivation;
pub mod rule;
