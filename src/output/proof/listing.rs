//! Sets a Fitch or Hilbert proof as the rows of a table. `prover::translate` makes the `Listing`.
//!
//! ```text
//! 1  ┌ a              {1}    hyp
//! 2  │ ┌ a → b        {2}    hyp
//! 3  │ │ a            {1}    reit 1
//! 4  │ │ b            {1,2}  →E 2, 3
//! ```
//!
//! A row has the line's number, a bar for each subproof that it is in, its formula, its indices and
//! its reason.

use std::ops::Range;

use crate::kernel::FitchRule;
use crate::output::{Line, Notation, Stroke, Tone};
use crate::prover::translate::{Justification, ListedLine, Listing};

/// A formula gets this many columns, however deep it stands.
const LEAST_FORMULA_COLUMNS: usize = 8;

impl ListedLine {
    /// One bar for each subproof that the line is in. Where they would take more than half of
    /// `columns`, the outer ones are replaced by their number.
    fn bars(&self, columns: usize) -> Line {
        // A bar takes two columns.
        let hidden = self.depth.saturating_sub(columns / 4);
        let shown = self.depth - hidden;
        let mut bars = Line::default();
        if hidden > 0 {
            bars.push(format!("+{hidden} "), Tone::Border);
        }
        if self.opens_subproof {
            bars.then(&Stroke::Stem.line(shown.saturating_sub(1))).then(&Stroke::Corner.line(1))
        } else {
            bars.then(&Stroke::Stem.line(shown))
        }
    }

    /// How many subproofs the line is in, not counting one that it opens itself.
    pub(in crate::output) fn outer_depth(&self) -> usize {
        if self.opens_subproof { self.depth.saturating_sub(1) } else { self.depth }
    }

    /// The rule and what it cites, with a cross if the kernel finds it wrong.
    pub fn reason_line(&self) -> Line {
        match self.flaw {
            None if self.justification == Justification::Rule(FitchRule::Open) => {
                Line::new(self.reason(), Tone::Unsure)
            }
            None => Line::new(self.reason(), Tone::Rule),
            Some(_) => Line::new(format!("{} ✗", self.reason()), Tone::Bad),
        }
    }
}

impl Listing {
    /// One sentence for each wrong line, which says what is wrong with it.
    pub fn flaws(&self) -> impl Iterator<Item = Line> {
        self.entries.iter().zip(1..).filter_map(|(entry, number)| {
            let flaw = entry.flaw.as_ref()?;
            Some(
                Line::new(format!("✗ line {number}: "), Tone::Bad)
                    .and(format!("{flaw}."), Tone::Text),
            )
        })
    }

    /// The cells of the lines in the range: the number, the formula behind its bars, the dependence
    /// indices if there are any, and the reason.
    pub fn cells(&self, range: Range<usize>, notation: &Notation) -> Vec<Vec<Line>> {
        let notation = Notation { problem: &self.problem, ..*notation };
        let digits = self.entries.len().to_string().len();
        let row = |(place, entry): (usize, &ListedLine)| {
            let bars = entry.bars(notation.limit);
            let room = notation.limit.saturating_sub(bars.width()).max(LEAST_FORMULA_COLUMNS);
            let formula = notation.within(room).formula(entry.formula);
            let mut cells =
                vec![Line::faint(format!("{:>digits$}", place + 1)), bars.then(&formula)];
            if entry.indices.is_some() {
                cells.push(Line::text(entry.indices_text()));
            }
            cells.push(entry.reason_line());
            cells
        };
        self.entries.iter().enumerate().skip(range.start).take(range.len()).map(row).collect()
    }
}
