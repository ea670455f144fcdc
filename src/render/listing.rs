//! A proof as numbered lines, each with its reason.

use std::ops::Range;

use super::ground::Ground;
use super::{Line, Notation, Tone};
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

impl Listing {
    /// The cells of the given lines: number, formula in its subproofs, indices, reason.
    pub fn cells(&self, range: Range<usize>, notation: &Notation) -> Vec<Vec<Line>> {
        let notation = Notation { problem: &self.problem, ..*notation };
        let digits = self.entries.len().to_string().len();
        let row = |(place, entry): (usize, &Entry)| {
            // Past half the room, the outer bars give way to their number.
            let hidden = entry.depth.saturating_sub(notation.limit / 4);
            let mut margin = if hidden > 0 { format!("+{hidden} ") } else { String::new() };
            margin += &"│ ".repeat((entry.depth - hidden).saturating_sub(usize::from(entry.opens_subproof)));
            margin += if entry.opens_subproof { "┌ " } else { "" };
            let margin = Line::new(margin, Tone::Border);
            let formula =
                notation.within(notation.limit.saturating_sub(margin.width()).max(8)).formula(entry.formula);
            let mut cells = vec![Line::faint(format!("{:>digits$}", place + 1)), margin.then(&formula)];
            cells.extend(entry.indices.as_ref().map(|_| Line::text(entry.indices_text())));
            cells.push(Line::new(entry.reason(), Tone::Rule));
            cells
        };
        self.entries.iter().enumerate().skip(range.start).take(range.len()).map(row).collect()
    }
}
