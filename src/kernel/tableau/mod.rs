//! Tableaux: a tree of claims about worlds, each of whose branches ends in a clash.

pub mod check;
pub mod rules;
