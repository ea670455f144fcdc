//! Tools that know nothing of logic, and that every other part may use.

pub mod budget;
pub mod history;
pub mod solver;
pub mod stack;
