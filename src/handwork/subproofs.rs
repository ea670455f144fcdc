//! Answers questions about the nesting of a Fitch proof. Nothing here changes it.
//!
//! A proof is a flat list of lines, so its subproofs are worked out from their depths. The *depth*
//! of a line is the number of its bars. Its *level* is the same, except that a hypothesis stands
//! for its whole subproof, and so is one level further out.
//!
//! ```text
//!                             depth   level   lies in the subproofs
//! 1  | p -> q       hyp       1       0       1
//! 2  | | p          hyp       2       1       1 and 2
//! 3  | | q          ->E 1, 2  2       2       1 and 2
//! 4  | p -> q       ->I 2-3   1       1       1
//! ```
//!
//! All of this has to work on wrong proofs too, whose depths and citations may be anything.

use super::typed_proof::TypedProof;
use crate::kernel::{Cite, FitchRule};

/// Where a new line would stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InsertionPoint {
    /// The number of the line above it, or 0 at the top of the proof.
    pub after: usize,
    /// How many of the subproofs around that line it stays in.
    pub depth: usize,
}

/// Returns the number of a cited line, or of the first line of a cited subproof.
pub(super) fn first_line(cite: Cite) -> usize {
    let (Cite::Line(first) | Cite::Subproof(first, _)) = cite;
    first
}

/// Returns the number of a cited line, or of the last line of a cited subproof.
pub(super) fn last_line(cite: Cite) -> usize {
    let (Cite::Line(last) | Cite::Subproof(_, last)) = cite;
    last
}

fn cites_subproof(cites: &[Cite], first: usize) -> bool {
    cites.iter().any(|cite| matches!(*cite, Cite::Subproof(start, _) if start == first))
}

impl TypedProof {
    /// Returns the last line of the subproof that starts at `first`. If that line is no hypothesis,
    /// it returns `first`.
    pub(super) fn end_of(&self, first: usize) -> usize {
        let Some(start) = self.line(first).filter(|line| line.rule == FitchRule::Hypothesis) else {
            return first;
        };
        // A hypothesis that wrongly has no bar must not take in the whole rest of the proof.
        let depth = start.depth.max(1);
        // Lines are numbered from 1, so the index `first` is that of the line after `first`.
        let inside = self.lines[first..].iter().take_while(|typed| typed.line.level() >= depth);
        first + inside.count()
    }

    /// Returns the citation of the whole subproof that starts at `first`.
    pub(super) fn subproof_from(&self, first: usize) -> Cite {
        Cite::Subproof(first, self.end_of(first))
    }

    /// Returns the subproofs that a line lies in, outermost first, each by the number of its first
    /// line. Line 0 lies in none.
    pub fn subproofs_around(&self, number: usize) -> Vec<usize> {
        let mut open = Vec::new();
        for (typed, first) in self.lines[..number].iter().zip(1..) {
            open.truncate(typed.line.level());
            if typed.line.rule == FitchRule::Hypothesis {
                open.push(first);
            }
        }
        open
    }

    /// Returns the subproofs that a new line at `point` would lie in, outermost first.
    pub(super) fn subproofs_open_at(&self, point: InsertionPoint) -> Vec<usize> {
        let mut open = self.subproofs_around(point.after);
        open.truncate(point.depth);
        open
    }

    /// Whether some citation names this line, by itself or as an end of a subproof.
    pub fn is_cited(&self, number: usize) -> bool {
        let mut cites = self.lines.iter().flat_map(|typed| &typed.line.cites);
        cites.any(|&cite| first_line(cite) == number || last_line(cite) == number)
    }

    /// Whether some line cites the subproof that starts at `first`.
    pub(super) fn is_discharged(&self, first: usize) -> bool {
        self.lines.iter().any(|typed| cites_subproof(&typed.line.cites, first))
    }

    /// Returns the innermost subproof around the line above `point`, unless it is discharged.
    pub fn undischarged_subproof(&self, point: InsertionPoint) -> Option<Cite> {
        let first = self.subproofs_around(point.after).pop()?;
        if self.is_discharged(first) { None } else { Some(self.subproof_from(first)) }
    }

    /// Returns the numbers of the premises and hypotheses that are in force at `point`, in order.
    pub fn assumptions(&self, point: InsertionPoint) -> Vec<usize> {
        let open = self.subproofs_open_at(point);
        let is_in_force = |&number: &usize| match self.lines[number - 1].line.rule {
            FitchRule::Premise => true,
            FitchRule::SecondHypothesis => open.contains(&(number - 1)),
            _ => open.contains(&number),
        };
        (1..=point.after).filter(is_in_force).collect()
    }

    /// Returns the depth for a new line at `point`. A hypothesis goes one deeper, and a line that
    /// cites an open subproof goes out of it.
    pub fn depth_for(&self, point: InsertionPoint, rule: FitchRule, cites: &[Cite]) -> usize {
        let open = self.subproofs_open_at(point);
        match rule {
            FitchRule::Premise => 0,
            FitchRule::Hypothesis => open.len() + 1,
            _ => open.iter().position(|&first| cites_subproof(cites, first)).unwrap_or(open.len()),
        }
    }
}
