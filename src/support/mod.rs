//! Tools that know nothing of logic, and that every other part may use.
//!
//! `budget` limits the time, work and memory of a computation, and `solver` is a SAT solver that
//! keeps to a budget. `stack` makes room for deep recursion. `history` provides undo and redo.

pub mod budget;
pub mod history;
pub mod solver;
pub mod stack;
