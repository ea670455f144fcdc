//! Groups the moves on a branch for the menu, and puts them into words.
//!
//! A *move* is a step that the rules allow on the branch. A postulate may apply at several worlds,
//! and so give several moves, for which the menu has one entry.

use crate::kernel::{Claim, TableauRule, TableauStep};
use crate::output::tableau::{label, line};
use crate::output::{Line, Notation, Tone};
use crate::prover::tableau::moves;
use crate::syntax::{Charset, Problem};

/// Returns the number of the line whose formula a move uses, or `None` if the move is known by its
/// rule, as one by a postulate or a premise is.
pub fn used_line(step: &TableauStep) -> Option<usize> {
    if uses_a_formula(step) { step.cites.first().copied() } else { None }
}

fn uses_a_formula(step: &TableauStep) -> bool {
    matches!(step.rule, TableauRule::Connective | TableauRule::Heredity)
}

/// Lists the moves on a branch, in groups that use the same line, or else the same rule.
pub fn grouped_moves(branch: &[Claim], problem: &Problem) -> Vec<Vec<TableauStep>> {
    let belong_together = |one: &TableauStep, other: &TableauStep| {
        if uses_a_formula(one) && uses_a_formula(other) {
            used_line(one) == used_line(other)
        } else {
            one.rule == other.rule
        }
    };
    let mut groups: Vec<Vec<TableauStep>> = Vec::new();
    for step in moves(branch, problem) {
        match groups.iter_mut().find(|group| belong_together(&group[0], &step)) {
            Some(group) => group.push(step),
            None => groups.push(vec![step]),
        }
    }
    groups
}

/// Describes moves on one branch. In each method, `width` is the room for a single formula.
pub struct MoveDescriber<'a> {
    pub problem: &'a Problem,
    /// The lines of the branch.
    pub branch: Vec<Claim>,
}

impl MoveDescriber<'_> {
    fn notation(&self, width: usize) -> Notation<'_> {
        Notation::full(self.problem, Charset::Unicode).within(width)
    }

    /// Names the group of a move: the line that it uses, or else its premise or its rule.
    pub fn group_name(&self, step: &TableauStep, width: usize) -> Line {
        let notation = self.notation(width);
        if let Some(number) = used_line(step) {
            Line::faint(format!("{number} ")).then(&line(self.branch[number - 1], &notation))
        } else if let TableauRule::Premise(premise) = step.rule {
            Line::new("premise ", Tone::Rule).then(&notation.formula(premise))
        } else {
            Line::new(step.rule.name(), Tone::Rule)
        }
    }

    /// Describes a move in full, as in "suffixing 5,8 gives R 1 4 6  and  R 2 6 5".
    pub fn effect(&self, step: &TableauStep, width: usize) -> Line {
        let cited: Vec<_> = step.cites.iter().map(|number| self.branch[number - 1]).collect();
        let numbers: Vec<_> = step.cites.iter().map(usize::to_string).collect();
        let rule = format!("{} {}", label(step.rule, &cited, self.problem), numbers.join(","));
        let verb = if step.branches.is_empty() { " closes the branch" } else { " gives " };
        let new_lines = self.new_lines(step, width);
        Line::new(rule.trim_end(), Tone::Rule).and(verb, Tone::Text).then(&new_lines)
    }

    /// Lists the lines that a move adds, with "and" within a branch and "or" between branches.
    pub fn new_lines(&self, step: &TableauStep, width: usize) -> Line {
        let notation = self.notation(width);
        let of_branch =
            |claims: &[Claim]| join(claims.iter().map(|&claim| line(claim, &notation)), "  and  ");
        join(step.branches.iter().map(|claims| of_branch(claims)), "  or  ")
    }
}

fn join(parts: impl Iterator<Item = Line>, separator: &str) -> Line {
    parts.reduce(|all, next| all.and(separator, Tone::Faint).then(&next)).unwrap_or_default()
}
