//! Lays out a proof in numbered lines.

use std::ops::Range;

use crate::kernel::FitchRule;
use crate::output::{Line, Notation, Stroke, Tone};
use crate::prover::translate::{Justification, ListedLine, Listing};

impl ListedLine {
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
    /// What is wrong with each wrong line.
    pub fn flaws(&self) -> impl Iterator<Item = Line> {
        let flawed = self
            .entries
            .iter()
            .zip(1..)
            .filter_map(|(entry, number)| Some((number, entry.flaw.as_ref()?)));
        flawed.map(|(number, flaw)| {
            Line::new(format!("✗ line {number}: "), Tone::Bad).and(format!("{flaw}."), Tone::Text)
        })
    }

    /// The cells of the given lines: number, formula in its subproofs, indices, reason.
    pub fn cells(&self, range: Range<usize>, notation: &Notation) -> Vec<Vec<Line>> {
        let notation = Notation { problem: &self.problem, ..*notation };
        let digits = self.entries.len().to_string().len();
        let row = |(place, entry): (usize, &ListedLine)| {
            // Past half the room, the outer bars give way to their number.
            let hidden = entry.depth.saturating_sub(notation.limit / 4);
            let corners = usize::from(entry.opens_subproof);
            let margin = Line::new(
                if hidden > 0 { format!("+{hidden} ") } else { String::new() },
                Tone::Border,
            )
            .then(&Stroke::Stem.line((entry.depth - hidden).saturating_sub(corners)))
            .then(&Stroke::Corner.line(corners));
            let formula = notation
                .within(notation.limit.saturating_sub(margin.width()).max(8))
                .formula(entry.formula);
            let mut cells =
                vec![Line::faint(format!("{:>digits$}", place + 1)), margin.then(&formula)];
            cells.extend(entry.indices.as_ref().map(|_| Line::text(entry.indices_text())));
            cells.push(entry.reason_line());
            cells
        };
        self.entries.iter().enumerate().skip(range.start).take(range.len()).map(row).collect()
    }
}
