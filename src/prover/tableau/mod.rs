//! Finds closed tableaux. The rules are applied on all branches at once, a SAT solver tells when that is enough,
//! and the steps that it needed are arranged as a tree.

mod arrange;
mod closing;
mod draft;
mod expansion;
mod finder;
mod moves;
#[cfg(test)]
mod tests;

pub use draft::TableauDraft;
pub use finder::{TableauFinder, close_branch, find_tableau};
pub use moves::moves;
