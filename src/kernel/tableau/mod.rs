//! Tableaux, which prove a sequent by showing that no frame refutes it.
//!
//! A tableau is a tree of claims about worlds. Its root supposes that the sequent is false at a
//! normal world, and each rule draws a consequence, or branches into two of which one must hold. If
//! every branch ends in a *clash*, where a formula is both true and false at one world, the
//! supposition cannot hold.
//!
//! `rules.rs` says what each rule gives, and `check.rs` checks a whole tree by that.
//! docs/tableaux.md has the rules in a table.

pub mod check;
pub mod rules;
