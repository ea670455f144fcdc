//! Changes to a Fitch proof that keep its citations right. Lines are numbered from 1.

use super::{ScriptLine, TypedProof};
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::syntax::{GrowOnly, MAX_BRACKETS};

/// Where the next line would stand: after the line `at`, in so many of the subproofs that that lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InsertionPoint {
    pub at: usize,
    pub depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl TypedProof {
    pub fn line(&self, number: usize) -> Option<&FitchLine> {
        self.lines.get(number.checked_sub(1)?).map(|typed| &typed.line)
    }

    pub fn formulas(&mut self) -> GrowOnly<'_> {
        self.problem.grow()
    }

    /// Above a goal, and below any other line.
    pub fn spot(&self, cursor: usize) -> InsertionPoint {
        match self.line(cursor) {
            Some(goal) if self.is_goal(cursor) => {
                InsertionPoint { at: cursor - 1, depth: goal.depth }
            }
            _ => InsertionPoint { at: cursor, depth: self.open_at(cursor).len() },
        }
    }

    /// A subproof that ended at `at` takes the new line in, if that lies in it.
    pub fn insert(&mut self, at: usize, typed: ScriptLine) {
        let mut around = self.open_at(at);
        around.truncate(typed.line.level());
        for cite in self.cites() {
            *cite = match *cite {
                Cite::Subproof(first, last) if last == at && around.contains(&first) => {
                    Cite::Subproof(first, last + 1)
                }
                other => other.renumbered(|number| number.saturating_add(usize::from(number > at))),
            };
        }
        self.lines.insert(at, typed);
    }

    /// The last line of the subproof that a hypothesis opens. For any other line, itself.
    pub fn end_of(&self, first: usize) -> usize {
        let Some(start) = self.line(first).filter(|line| line.rule == FitchRule::Hypothesis) else {
            return first;
        };
        first
            + self.lines[first..]
                .iter()
                .take_while(|typed| typed.line.level() >= start.depth.max(1))
                .count()
    }

    pub fn is_cited(&self, number: usize) -> bool {
        let names = |cite: &Cite| matches!(*cite, Cite::Line(cited) | Cite::Subproof(cited, _) | Cite::Subproof(_, cited) if cited == number);
        self.lines.iter().any(|typed| typed.line.cites.iter().any(names))
    }

    pub fn is_discharged(&self, first: usize) -> bool {
        let mut cites = self.lines.iter().flat_map(|typed| &typed.line.cites);
        cites.any(|cite| matches!(*cite, Cite::Subproof(start, _) if start == first))
    }

    /// Removes a line, or the subproof that it opens. What cited that is a goal again, and its comments go to the
    /// next line.
    pub fn remove(&mut self, first: usize) {
        let last = self.end_of(first);
        if self.lines[first - 1].line.rule.is_assumption() {
            self.forget_indices();
        }
        let mut remarks: Vec<_> =
            self.lines.drain(first - 1..last).flat_map(|typed| typed.remarks).collect();
        let next =
            self.lines.get_mut(first - 1).map_or(&mut self.remarks, |next| &mut next.remarks);
        remarks.append(next);
        *next = remarks;
        let is_lost = |&(Cite::Line(start) | Cite::Subproof(start, _)): &Cite| {
            (first..=last).contains(&start)
        };
        for number in 1..=self.lines.len() {
            if self.lines[number - 1].line.cites.iter().any(is_lost) {
                self.reopen(number);
            }
        }
        let moved =
            |line: usize| if line > last { line - (last + 1 - first) } else { line.min(first - 1) };
        for cite in self.cites() {
            *cite = cite.renumbered(moved);
        }
    }

    /// Exchanges a line, or the subproof that it opens, with its neighbour in the same subproof. Returns its new number.
    pub fn shift(&mut self, number: usize, direction: Direction) -> Option<usize> {
        let own = self.line(number)?.level();
        let [upper, lower] = match direction {
            Direction::Down => [number, self.end_of(number) + 1],
            Direction::Up => {
                [self.open_at(number - 1).get(own).copied().unwrap_or(number - 1), number]
            }
        };
        if self.line(upper)?.level() != self.line(lower)?.level() {
            return None;
        }
        let last = self.end_of(lower);
        let moved = |line: usize| match line {
            _ if (upper..lower).contains(&line) => line + (last + 1 - lower),
            _ if (lower..=last).contains(&line) => line - (lower - upper),
            _ => line,
        };
        self.lines[upper - 1..last].rotate_left(lower - upper);
        // The subproof around the two still ends where it did.
        for cite in
            self.cites().filter(|cite| !matches!(cite, Cite::Subproof(first, _) if *first < upper))
        {
            *cite = cite.renumbered(moved);
        }
        self.forget_indices();
        Some(moved(number))
    }

    /// Moves a line, or the subproof that it opens, out of a subproof or into one. Returns whether there was one.
    pub fn indent(&mut self, number: usize, by: isize) -> bool {
        let Some(line) = self.line(number) else { return false };
        let deepest = self.open_at(number - 1).len().min(MAX_BRACKETS - 1);
        // A line that is too deep may always come out.
        if line.level().checked_add_signed(by).is_none_or(|moved| by > 0 && moved > deepest) {
            return false;
        }
        let last = self.end_of(number);
        for typed in &mut self.lines[number - 1..last] {
            typed.line.depth = typed.line.depth.saturating_add_signed(by);
        }
        true
    }

    /// Written indices count the hypotheses in their order.
    fn forget_indices(&mut self) {
        for typed in &mut self.lines {
            typed.line.written = None;
        }
    }

    pub(super) fn cites(&mut self) -> impl Iterator<Item = &mut Cite> {
        self.lines.iter_mut().flat_map(|typed| &mut typed.line.cites)
    }

    /// The first lines of the subproofs that a line lies in, outermost first.
    pub fn open_at(&self, at: usize) -> Vec<usize> {
        let mut open = Vec::new();
        for (typed, number) in self.lines[..at].iter().zip(1..) {
            open.truncate(typed.line.level());
            if typed.line.rule == FitchRule::Hypothesis {
                open.push(number);
            }
        }
        open
    }

    pub fn open_in(&self, spot: InsertionPoint) -> Vec<usize> {
        let mut open = self.open_at(spot.at);
        open.truncate(spot.depth);
        open
    }

    /// The premises and the hypotheses that are in force.
    pub fn assumptions(&self, spot: InsertionPoint) -> Vec<usize> {
        let open = self.open_in(spot);
        let is_in_force = |&number: &usize| match self.lines[number - 1].line.rule {
            FitchRule::SecondHypothesis => open.contains(&(number - 1)),
            rule => rule == FitchRule::Premise || open.contains(&number),
        };
        (1..=spot.at).filter(is_in_force).collect()
    }

    /// How deep a new line stands: a hypothesis goes in, and what cites an open subproof goes out of it.
    pub fn depth_for(&self, spot: InsertionPoint, rule: FitchRule, cites: &[Cite]) -> usize {
        let open = self.open_in(spot);
        let is_cited = |first: &usize| {
            cites.iter().any(|cite| matches!(cite, Cite::Subproof(start, _) if start == first))
        };
        match rule {
            FitchRule::Premise => 0,
            FitchRule::Hypothesis => open.len() + 1,
            _ => open.iter().position(is_cited).unwrap_or(open.len()),
        }
    }
}
