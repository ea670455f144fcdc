//! Finds closed tableaux. The rules are applied on all branches at once, a SAT solver tells when that is enough,
//! and the steps that it needed are arranged as a tree.

mod arrange;
mod closing;
mod expansion;
mod finder;
#[cfg(test)]
mod tests;

pub use finder::{TableauFinder, find_tableau};
