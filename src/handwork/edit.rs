//! Inserts, removes and moves the lines of a Fitch proof, so that citations follow their lines.
//!
//! A hypothesis takes its whole subproof with it. So these changes work on *items*: an item is a
//! subproof, or a single line that is no hypothesis. A change may leave lines wrong, but it never
//! leaves a citation of a line that is gone.
//!
//! Lines are numbered from 1, and a subproof is named by its first line. A line has a *bar* for
//! each subproof that it lies in. Its *level* is the number of those, or one less for a hypothesis,
//! so two neighbouring items of one subproof have the same level. A *goal* is a line that is still
//! to be proved.
//!
//! Here line 2 is removed. Line 3 had cited it, and so becomes a goal:
//!
//! ```text
//! 1  p & q   premise           1  p & q   premise
//! 2  p       &E 1              2  p | r   open
//! 3  p | r   |I 2              3  q       &E 1
//! 4  q       &E 1
//! ```

use super::line::TypedLine;
use super::subproofs::first_line;
use super::typed_proof::TypedProof;
use crate::kernel::{Cite, FitchRule};
use crate::syntax::MAX_BRACKETS;

/// A proof after a change.
#[derive(Clone, Debug)]
pub struct Edit {
    pub proof: TypedProof,
    /// The number of the line to go on from.
    pub cursor: usize,
}

/// The way in which an item is moved past its neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl TypedProof {
    /// Inserts a line below the line `after`. If it lies in a subproof that ended there, citations
    /// of that subproof grow to take it in.
    pub fn insert(&mut self, after: usize, typed: TypedLine) {
        let mut around = self.subproofs_around(after);
        around.truncate(typed.line.level());
        // A mistyped citation may be the largest number there is.
        let renumber =
            |number: usize| if number > after { number.saturating_add(1) } else { number };
        for cite in self.cites_mut() {
            *cite = match *cite {
                Cite::Subproof(first, last) if last == after && around.contains(&first) => {
                    Cite::Subproof(first, last + 1)
                }
                other => other.renumbered(renumber),
            };
        }
        self.lines.insert(after, typed);
    }

    /// Takes away the justification of a line, so that it is a goal again.
    pub fn reopen(&mut self, number: usize) {
        self.lines[number - 1].justify(FitchRule::Open, Vec::new());
    }

    /// Removes the item that starts at `first`. Each line that cited it is a goal again, and its
    /// comments go to the next line.
    pub fn remove(&mut self, first: usize) {
        let last = self.end_of(first);
        if self.lines[first - 1].line.rule.is_assumption() {
            self.forget_written_indices();
        }
        let removed = self.lines.drain(first - 1..last);
        let orphaned: Vec<_> = removed.flat_map(|typed| typed.comments).collect();
        let next_comments = match self.lines.get_mut(first - 1) {
            Some(next) => &mut next.comments,
            None => &mut self.closing_comments,
        };
        next_comments.splice(..0, orphaned);

        let is_lost = |&cite: &Cite| (first..=last).contains(&first_line(cite));
        for number in 1..=self.lines.len() {
            if self.lines[number - 1].line.cites.iter().any(is_lost) {
                self.reopen(number);
            }
        }
        // A subproof that ended in a removed line ends in the line above the gap.
        let length = last + 1 - first;
        let renumber =
            |number: usize| if number > last { number - length } else { number.min(first - 1) };
        for cite in self.cites_mut() {
            *cite = cite.renumbered(renumber);
        }
    }

    /// Exchanges the item that starts at `number` with its neighbour, and returns its new number.
    /// Returns `None`, and changes nothing, if it has no such neighbour in its own subproof.
    pub fn shift(&mut self, number: usize, direction: Direction) -> Option<usize> {
        let level = self.line(number)?.level();
        // These are the first lines of the two items.
        let (upper, lower) = match direction {
            Direction::Down => (number, self.end_of(number) + 1),
            Direction::Up => {
                let subproof_above = self.subproofs_around(number - 1).get(level).copied();
                (subproof_above.unwrap_or(number - 1), number)
            }
        };
        if self.line(upper)?.level() != self.line(lower)?.level() {
            return None;
        }
        let last = self.end_of(lower);
        let upper_length = lower - upper;
        let lower_length = last + 1 - lower;
        let renumber = |number: usize| {
            if (upper..lower).contains(&number) {
                number + lower_length
            } else if (lower..=last).contains(&number) {
                number - upper_length
            } else {
                number
            }
        };
        self.lines[upper - 1..last].rotate_left(upper_length);
        for cite in self.cites_mut() {
            // A subproof around the two items still ends where it did.
            let starts_above = matches!(*cite, Cite::Subproof(first, _) if first < upper);
            if !starts_above {
                *cite = cite.renumbered(renumber);
            }
        }
        self.forget_written_indices();
        Some(renumber(number))
    }

    /// Adds `by` bars to the item that starts at `number`, or takes them away if that is negative.
    /// Returns false, and changes nothing, if there is no subproof to move it into or out of.
    pub fn indent(&mut self, number: usize, by: isize) -> bool {
        let Some(line) = self.line(number) else { return false };
        let Some(level) = line.level().checked_add_signed(by) else { return false };
        let deepest = self.subproofs_around(number - 1).len().min(MAX_BRACKETS - 1);
        // A line that is too deep may always come out, even if it is still too deep afterwards.
        if by > 0 && level > deepest {
            return false;
        }
        let last = self.end_of(number);
        for typed in &mut self.lines[number - 1..last] {
            typed.line.depth = typed.line.depth.saturating_add_signed(by);
        }
        true
    }

    /// Indices count the assumptions in their order, so written ones go stale when that changes.
    fn forget_written_indices(&mut self) {
        for typed in &mut self.lines {
            typed.line.written = None;
        }
    }

    /// Lists the citations of all lines.
    pub(super) fn cites_mut(&mut self) -> impl Iterator<Item = &mut Cite> {
        self.lines.iter_mut().flat_map(|typed| &mut typed.line.cites)
    }
}
