//! Distribution on formulas, which the rules `dist-left` and `dist-right` apply.
//!
//! Write `K[A ∨ B]` for a conjunction that has the disjunction `A ∨ B` among its conjuncts. To
//! *spread* it is to make its two cases, `K[A]` and `K[B]`. For example, `p ∧ (q ∨ r)` spreads to
//! `p ∧ q` and `p ∧ r`. Dually, a disjunction spreads over a conjunction among its disjuncts.

use std::mem::discriminant;

use super::{Formula, FormulaId, Formulas, Problem};

/// One step down from a formula to a part of it.
#[derive(Clone, Copy)]
struct StepDown {
    from: FormulaId,
    goes_left: bool,
}

impl Formulas {
    /// The disjunctions among the conjuncts of a conjunction, or the conjunctions among the
    /// disjuncts of a disjunction. Each is listed once, from the left. For `p ∧ (q ∨ r) ∧ (s ∨ u)`
    /// they are `q ∨ r` and `s ∨ u`.
    pub fn spreadable(&self, whole: FormulaId) -> Vec<FormulaId> {
        let is_lattice = |formula| matches!(self[formula], Formula::And(..) | Formula::Or(..));
        let mut found = Vec::new();
        if !is_lattice(whole) {
            return found;
        }
        let mut pending = vec![whole];
        while let Some(formula) = pending.pop() {
            if self.has_same_connective(formula, whole) {
                pending.extend(self[formula].parts().rev());
            } else if is_lattice(formula) && !found.contains(&formula) {
                found.push(formula);
            }
        }
        found
    }

    /// Given `K[A ∨ B]` and one of its cases, finds which part was spread. Returns the formulas
    /// from the whole down to `A ∨ B`, both included. It follows the one side on which the case
    /// differs from the whole: for `p ∧ (q ∨ r)` and the case `p ∧ q`, that is the right side.
    pub fn spread_part(&self, whole: FormulaId, mut case: FormulaId) -> Vec<FormulaId> {
        let mut path = vec![whole];
        let mut formula = whole;
        while self.has_same_connective(formula, whole) {
            let mut pairs = self[formula].parts().zip(self[case].parts());
            let Some((part, changed)) = pairs.find(|(part, changed)| part != changed) else {
                break;
            };
            path.push(part);
            formula = part;
            case = changed;
        }
        path
    }

    /// The steps from a formula down to the leftmost occurrence of one of its spreadable parts.
    fn path_to(&self, whole: FormulaId, part: FormulaId) -> Vec<StepDown> {
        let mut path = Vec::new();
        // Depth first. Each entry has a formula, the length of the path to its parent, and the step
        // from there.
        let mut pending = vec![(whole, 0, None)];
        while let Some((formula, depth, step)) = pending.pop() {
            path.truncate(depth);
            path.extend(step);
            if formula == part {
                break;
            }
            if self.has_same_connective(formula, whole)
                && let Formula::And(left, right) | Formula::Or(left, right) = self[formula]
            {
                pending.push((
                    right,
                    path.len(),
                    Some(StepDown { from: formula, goes_left: false }),
                ));
                pending.push((left, path.len(), Some(StepDown { from: formula, goes_left: true })));
            }
        }
        path
    }

    fn has_same_connective(&self, one: FormulaId, other: FormulaId) -> bool {
        discriminant(&self[one]) == discriminant(&self[other])
    }
}

impl Problem {
    /// Adds the two cases of a formula to the arena, given one of its spreadable parts, and returns
    /// them.
    pub fn spread(&mut self, whole: FormulaId, part: FormulaId) -> [FormulaId; 2] {
        let (Formula::And(a, b) | Formula::Or(a, b)) = self.formulas()[part] else {
            return [whole; 2];
        };
        let path = self.formulas().path_to(whole, part);
        [a, b].map(|replacement| self.rebuilt(&path, replacement))
    }

    /// Rebuilds the formula that a path starts from, with `part` in the place that the path leads
    /// to.
    fn rebuilt(&mut self, path: &[StepDown], mut part: FormulaId) -> FormulaId {
        let has_reductio = self.has_reductio();
        let mut formulas = self.grow();
        for step in path.iter().rev() {
            let around = match formulas[step.from] {
                Formula::And(_, right) if step.goes_left => Formula::And(part, right),
                Formula::And(left, _) => Formula::And(left, part),
                Formula::Or(_, right) if step.goes_left => Formula::Or(part, right),
                Formula::Or(left, _) => Formula::Or(left, part),
                other => other,
            };
            part = formulas.intern(around);
            // The new formula may become a goal, whose denial `reductio` has to find in the arena.
            if has_reductio && !around.is_invertible() {
                formulas.negate(part);
            }
        }
        part
    }
}
