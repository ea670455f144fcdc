//! Lays out a proof in numbered lines.

use std::ops::Range;

use super::{Line, Notation, Tone};
use crate::translate::{Entry, Listing};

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
