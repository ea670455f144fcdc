//! Finds closed tableaux, which are the proofs of the logics below R.
//!
//! A *line* of a tableau says that a formula is true or false at a world, or relates some worlds. A
//! *step* applies a rule to lines of a branch. It adds lines, forks the branch, or closes it. The
//! kernel has the rules, and checks whatever is found here.
//!
//! The search does not build a tree, in which the same work would be repeated on many branches. It
//! has three stages:
//!
//! ```text
//! expansion  applies the rules to one pool of lines, whichever branches they might be on
//! closing    asks a SAT solver whether the steps so far close every branch, and which are needed
//! arrange    arranges those steps as a tree
//! ```
//!
//! `finder` runs these stages, and `roles` says which two lines a rule can combine. For a tableau
//! that is made by hand, `draft` holds the work and `moves` lists the steps that can come next.

mod arrange;
mod closing;
mod draft;
mod expansion;
mod finder;
mod moves;
mod roles;
#[cfg(test)]
mod tests;

pub use draft::TableauDraft;
pub use finder::{TableauFinder, close_branch, find_tableau};
pub use moves::moves;
