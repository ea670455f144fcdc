//! A proof as numbered lines, each with its reason.

use super::ground::Ground;
use crate::syntax::{FormulaId, Problem};

#[derive(Clone, Debug)]
pub struct Entry {
    pub formula: FormulaId,
    /// How many subproofs it lies in.
    pub depth: usize,
    pub opens_subproof: bool,
    /// The hypotheses that it depends on, where the view shows them.
    pub indices: Option<Vec<usize>>,
    pub ground: Ground,
    /// The lines that it follows from, such as `3, 4–7`.
    pub cited: String,
    /// The step that it comes from, by its place in reading order.
    pub origin: usize,
}

#[derive(Clone, Debug)]
pub struct Listing {
    /// The problem, with the formulas that the listing adds to its arena.
    pub problem: Problem,
    pub entries: Vec<Entry>,
}

impl Entry {
    pub fn reason(&self) -> String {
        format!("{} {}", self.ground.label(), self.cited).trim_end().into()
    }

    pub fn indices_text(&self) -> String {
        let list = |indices: &Vec<usize>| indices.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
        self.indices.as_ref().map_or(String::new(), |indices| format!("{{{}}}", list(indices)))
    }
}
