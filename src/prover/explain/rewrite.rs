//! Changes what a sequent assumes, wherever in its formulas that happens.
//!
//! A proof assumes not only the sequent's hypotheses, but also the antecedent of each implication
//! that becomes a goal. It assumes a fusion as its two halves, and a disjunction as each of its
//! cases. The rewriter visits all those places from the left, and changes the chosen ones:
//!
//! ```text
//! sequent          change                  result
//! a → b → a        drop b                  a → a
//! a → a → a        ! on the first a        !a → a → a
//! a → b → a        excuse b                a → b ∧ t → a
//! ```

use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Formulas, Polarity, Problem, Sequent};

/// What becomes of an assumption.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AssumptionChange {
    Drop,
    /// `A` becomes `!A`.
    Bang,
    /// `A` becomes `A ∧ t`, which may go unused, as `!A` may. Unlike a sequent with `!`, the result
    /// can be refuted by a frame.
    Excuse,
}

/// The problem with the assumptions of the `targets` changed, or `None` if that makes no
/// difference. With `nth`, only that one of them is changed, counted from the left and from 0.
pub fn rewritten(
    problem: &Problem,
    targets: &[FormulaId],
    change: AssumptionChange,
    nth: Option<usize>,
) -> Option<Problem> {
    let mut rewriter = Rewriter {
        formulas: Formulas::clone(problem.formulas()),
        targets,
        change,
        nth,
        seen: 0,
        excuses_denials: change == AssumptionChange::Excuse && problem.has_reductio(),
    };
    let old = problem.sequent();
    let hypotheses = old.hypotheses.iter().filter_map(|&held| rewriter.assumed(held)).collect();
    let new = Sequent { hypotheses, goal: rewriter.within(old.goal, Polarity::Goal) };
    (new != *old).then(|| problem.with_sequent(rewriter.formulas, new))
}

/// The problem in which each of these hypotheses may go unused.
pub fn excusing(problem: &Problem, hypotheses: &[FormulaId]) -> Problem {
    rewritten(problem, hypotheses, AssumptionChange::Excuse, None)
        .unwrap_or_else(|| problem.clone())
}

struct Rewriter<'a> {
    formulas: Formulas,
    targets: &'a [FormulaId],
    change: AssumptionChange,
    nth: Option<usize>,
    /// How many assumptions of the targets have been met.
    seen: usize,
    /// Whether a target may also be what `reductio` assumes, which is written nowhere in the
    /// sequent.
    excuses_denials: bool,
}

impl Rewriter<'_> {
    /// What stands in place of a formula that gets assumed, or `None` if it is dropped.
    fn assumed(&mut self, formula: FormulaId) -> Option<FormulaId> {
        let shape = match self.formulas[formula] {
            Formula::Fusion(left, right) => {
                match grow(|| (self.assumed(left), self.assumed(right))) {
                    (Some(left), Some(right)) => Formula::Fusion(left, right),
                    (left, right) => return left.or(right),
                }
            }
            Formula::Or(left, right) => {
                // A case cannot be left out, but it can assume nothing, which is `t`.
                let cases = grow(|| [self.assumed(left), self.assumed(right)]);
                let [left, right] =
                    cases.map(|case| case.unwrap_or_else(|| self.formulas.intern(Formula::Truth)));
                Formula::Or(left, right)
            }
            _ => {
                if !self.is_chosen(formula) {
                    return Some(self.within(formula, Polarity::Hypothesis));
                }
                match self.change {
                    AssumptionChange::Drop => return None,
                    AssumptionChange::Bang => Formula::Bang(formula),
                    AssumptionChange::Excuse => {
                        // Other targets may be assumed inside this one.
                        let inner = self.within(formula, Polarity::Hypothesis);
                        Formula::And(inner, self.formulas.intern(Formula::Truth))
                    }
                }
            }
        };
        Some(self.formulas.intern(shape))
    }

    /// Counts an assumption if it is of a target, and says whether it is one to change.
    fn is_chosen(&mut self, formula: FormulaId) -> bool {
        if !self.targets.contains(&formula) {
            return false;
        }
        let place = self.seen;
        self.seen += 1;
        self.nth.is_none_or(|nth| nth == place)
    }

    /// A goal or a hypothesis with the assumptions inside it changed.
    fn within(&mut self, formula: FormulaId, polarity: Polarity) -> FormulaId {
        let shape = grow(|| self.shape_within(formula, polarity));
        let rewritten = self.formulas.intern(shape);
        // To excuse the denial of a goal P is to ask for ¬(¬P ∧ t), which is P ∨ f.
        if self.excuses_denials
            && polarity == Polarity::Goal
            && !shape.is_invertible()
            && let Some((denial, falsity)) = self.formulas.find_negation(formula)
            && self.targets.contains(&denial)
        {
            return self.formulas.intern(Formula::Or(rewritten, falsity));
        }
        rewritten
    }

    /// The formula's main connective, with its parts rewritten.
    fn shape_within(&mut self, formula: FormulaId, polarity: Polarity) -> Formula {
        match (self.formulas[formula], polarity) {
            (Formula::Implies(a, b), Polarity::Goal) => {
                match (self.assumed(a), self.within(b, polarity)) {
                    (Some(a), b) => Formula::Implies(a, b),
                    (None, b) => self.formulas[b],
                }
            }
            (Formula::Implies(a, b), Polarity::Hypothesis) => {
                Formula::Implies(self.within(a, Polarity::Goal), self.within(b, polarity))
            }
            (Formula::Fusion(a, b), Polarity::Goal) => {
                Formula::Fusion(self.within(a, polarity), self.within(b, polarity))
            }
            (Formula::And(a, b), _) => {
                Formula::And(self.within(a, polarity), self.within(b, polarity))
            }
            (Formula::Or(a, b), Polarity::Goal) => {
                Formula::Or(self.within(a, polarity), self.within(b, polarity))
            }
            // A fusion or a disjunction at the head of a hypothesis is assumed once the focus
            // reaches it.
            (Formula::Fusion(..) | Formula::Or(..), Polarity::Hypothesis) => {
                self.assumed(formula).map_or(Formula::Truth, |rest| self.formulas[rest])
            }
            (Formula::Bang(a), _) => Formula::Bang(self.within(a, polarity)),
            (leaf, _) => leaf,
        }
    }
}
