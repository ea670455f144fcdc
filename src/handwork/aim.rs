//! Guesses what the writer of a Fitch proof is heading for.
//!
//! The *aim* at a point between two lines is the formula that the subproof there should end in.
//! Someone who works backwards has written it down as a *goal*, a line with the rule `open` that is
//! still to be proved. Someone who works forwards has only made assumptions, and then we work
//! inwards from the conclusion, one hypothesis at a time:
//!
//! ```text
//!                                  the aim before line 1 is (p -> q) -> p -> q
//! 1  | p -> q             hyp      the aim after it is p -> q
//! 2  | | p                hyp      the aim after it is q
//! 3  (p -> q) -> p -> q   open
//! ```
//!
//! An aim only guides the editor's suggestions. It has no bearing on whether a line is right.
//!
//! A subproof is named by the number of its first line, and a line's *depth* is how many subproofs
//! it lies in.

use super::subproofs::InsertionPoint;
use super::typed_proof::TypedProof;
use crate::syntax::{Formula, FormulaId};

impl TypedProof {
    /// Returns the aim at a point, or `None` if the hypothesis there suggests nothing.
    pub fn aim(&self, point: InsertionPoint) -> Option<FormulaId> {
        let outermost = self.goal_below(point, self.lines.len(), 0);
        let mut aim = Some(outermost.unwrap_or(self.problem.sequent().goal));
        for (first, depth) in self.subproofs_open_at(point).into_iter().zip(1..) {
            let written = self.goal_below(point, self.end_of(first), depth);
            aim = written.or_else(|| self.guess_aim(first, aim));
        }
        aim
    }

    /// Returns the formula of the first goal of this depth between `point` and the line `last`.
    fn goal_below(&self, point: InsertionPoint, last: usize, depth: usize) -> Option<FormulaId> {
        let goals = (point.after + 1..=last).filter(|&number| self.is_goal(number));
        let goal = goals.filter_map(|goal| self.line(goal)).find(|line| line.depth == depth)?;
        Some(goal.formula)
    }

    /// Guesses the aim of the subproof that starts at `first`, from the aim just outside it.
    fn guess_aim(&self, first: usize, outer_aim: Option<FormulaId>) -> Option<FormulaId> {
        let formulas = self.problem.formulas();
        let subformulas = self.problem.subformulas();
        let assumed = self.formula_at(first);
        let consequent_of = |whole: FormulaId| match formulas[whole] {
            Formula::Implies(antecedent, consequent) if antecedent == assumed => Some(consequent),
            _ => None,
        };
        if let Some(outer_aim) = outer_aim {
            // A is assumed to prove A → B.
            if let Some(consequent) = consequent_of(outer_aim) {
                return Some(consequent);
            }
            // ¬A is assumed to prove A by reductio.
            if formulas.negated(assumed) == Some(outer_aim) {
                return formulas.find(Formula::Falsity);
            }
            // The subproofs for ∨E and ∘E end in the formula that is wanted outside them.
            let is_case =
                subformulas.iter().any(|&whole| other_disjunct(formulas[whole], assumed).is_some());
            if is_case || self.has_second_hypothesis(first) {
                return Some(outer_aim);
            }
        }
        // Any implication from the hypothesis may be meant. We look among the parts of the outer
        // aim first, and then in the whole sequent, wholes before parts.
        let parts = outer_aim.into_iter().flat_map(|aim| formulas[aim].parts());
        parts.chain(subformulas.iter().rev().copied()).find_map(consequent_of)
    }

    /// Returns the hypothesis for the second case of a disjunction, if the first case has just
    /// reached its aim at `point`. After line 3 it returns `q`:
    ///
    /// ```text
    /// 1  p | q     premise
    /// 2  | p       hyp
    /// 3  | q | p   |I 2
    /// 4  q | p     open
    /// ```
    pub fn second_case(&self, point: InsertionPoint) -> Option<FormulaId> {
        let first = self.subproofs_open_at(point).pop()?;
        if self.is_discharged(first) {
            return None;
        }
        let formulas = self.problem.formulas();
        let assumed = self.line(first)?.formula;
        let mut upward = self.lines[..first - 1].iter().rev();
        let other =
            upward.find_map(|typed| other_disjunct(formulas[typed.line.formula], assumed))?;

        // If the other case stands just above this one, then this one is the second already.
        let outside = InsertionPoint { after: first - 1, depth: point.depth - 1 };
        if let Some(&previous) = self.subproofs_around(first - 1).get(outside.depth)
            && self.formula_at(previous) == other
            && !self.is_discharged(previous)
        {
            return None;
        }
        let reached = self.line(point.after)?.formula;
        (self.aim(outside) == Some(reached)).then_some(other)
    }
}

/// If `whole` is a disjunction with `side` on one side, returns its other side.
pub(super) fn other_disjunct(whole: Formula, side: FormulaId) -> Option<FormulaId> {
    match whole {
        Formula::Or(left, right) if left == side => Some(right),
        Formula::Or(left, right) if right == side => Some(left),
        _ => None,
    }
}
