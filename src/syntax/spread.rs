//! Distribution on formulas: from `K[A ∨ B]`, where K is made of conjunctions, to `K[A]` and `K[B]`; and dually.

use std::mem::discriminant;

use super::{Formula, FormulaId, Formulas, Problem};

impl Formulas {
    /// The disjunctions among the conjuncts of a conjunction, or the conjunctions among the disjuncts of a
    /// disjunction. Each is listed once, from the left.
    pub fn spreadable(&self, whole: FormulaId) -> Vec<FormulaId> {
        let is_lattice = |formula| matches!(self[formula], Formula::And(..) | Formula::Or(..));
        let mut found = Vec::new();
        let mut pending = vec![whole];
        while let Some(formula) = pending.pop().filter(|_| is_lattice(whole)) {
            if self.is_like(formula, whole) {
                pending.extend(self[formula].parts().rev());
            } else if is_lattice(formula) && !found.contains(&formula) {
                found.push(formula);
            }
        }
        found
    }

    /// The way from `K[A ∨ B]` down to `A ∨ B`, both included, given `K[A]`; and dually.
    pub fn spread_part(&self, whole: FormulaId, mut case: FormulaId) -> Vec<FormulaId> {
        let mut way = vec![whole];
        while let Some(&formula) = way.last().filter(|&&formula| self.is_like(formula, whole)) {
            let mut pairs = self[formula].parts().zip(self[case].parts());
            let Some((part, changed)) = pairs.find(|(part, changed)| part != changed) else {
                break;
            };
            way.push(part);
            case = changed;
        }
        way
    }

    /// The way from `whole` down to the leftmost occurrence of one of its spreadable parts, with the side
    /// taken at each formula on it.
    fn way_to(&self, whole: FormulaId, part: FormulaId) -> Vec<(FormulaId, usize)> {
        let mut way = Vec::new();
        let mut pending = vec![(whole, 0, None)];
        while let Some((formula, depth, turn)) = pending.pop() {
            way.truncate(depth);
            way.extend(turn);
            if formula == part {
                break;
            }
            if self.is_like(formula, whole) {
                let parts: Vec<_> = self[formula].parts().enumerate().collect();
                pending.extend(
                    parts
                        .into_iter()
                        .rev()
                        .map(|(side, part)| (part, way.len(), Some((formula, side)))),
                );
            }
        }
        way
    }

    fn is_like(&self, one: FormulaId, other: FormulaId) -> bool {
        discriminant(&self[one]) == discriminant(&self[other])
    }
}

impl Problem {
    /// `K[A]` and `K[B]`, given `K[A ∨ B]` and one of its spreadable parts; and dually.
    pub fn spread(&mut self, whole: FormulaId, part: FormulaId) -> [FormulaId; 2] {
        let (Formula::And(a, b) | Formula::Or(a, b)) = self.formulas()[part] else {
            return [whole; 2];
        };
        let way = self.formulas().way_to(whole, part);
        let classical = self.has_reductio();
        let mut formulas = self.grow();
        [a, b].map(|mut case| {
            for &(outer, side) in way.iter().rev() {
                case = formulas.intern(match (formulas[outer], side) {
                    (Formula::And(_, right), 0) => Formula::And(case, right),
                    (Formula::And(left, _), _) => Formula::And(left, case),
                    (Formula::Or(_, right), 0) => Formula::Or(case, right),
                    (Formula::Or(left, _), _) => Formula::Or(left, case),
                    (other, _) => other,
                });
                if classical && !formulas[case].is_invertible() {
                    formulas.negate(case);
                }
            }
            case
        })
    }
}
