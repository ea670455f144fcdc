//! The views of a proof.
//!
//! `view` lists them. The two sequent calculi are shown as trees: `skeleton` walks a derivation
//! whose subproofs may be shared, `pieces` cuts a large one into lemmas, and `tree` lays out one
//! tree with inference bars. `listing` sets Fitch and Hilbert proofs as numbered lines, and
//! `lambda` prints the λ-term. `narrate` says in words what a step does.

pub mod lambda;
mod listing;
pub mod narrate;
pub mod pieces;
pub mod skeleton;
pub mod tree;
pub mod view;
