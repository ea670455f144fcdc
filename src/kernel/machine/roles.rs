//! The parts that formulas play in a sequent's machine.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::kernel::Judgement;
use crate::syntax::{Formula, FormulaId, Problem};

/// Rules beyond LR's. They only help to find a proof, which is then checked, so nothing here is trusted.
#[derive(Clone, Debug, Default)]
pub struct Distribution {
    /// `K[A]` and `K[B]`, for a conjunction `K[A ∨ B]` or a disjunction `K[A ∧ B]`.
    pub spread: FxHashMap<FormulaId, [FormulaId; 2]>,
    /// What any goal may be cut on.
    pub lemmas: Vec<FormulaId>,
}

#[derive(Clone, Copy)]
pub(super) struct Roles<'a> {
    pub problem: &'a Problem,
    pub distribution: &'a Distribution,
    /// As in E, where a subproof may cite only implications.
    pub strict: bool,
}

#[derive(Clone, Copy)]
enum Role {
    Goal,
    /// About to be opened, if it is a fusion, a disjunction or a unit of one of them.
    Assumed,
    /// It has a counter.
    Held,
    Focus,
}

impl Roles<'_> {
    /// The two cases that assuming the formula leads to, if it does.
    pub fn cases(self, formula: FormulaId) -> Option<[FormulaId; 2]> {
        let shape = self.problem.formulas()[formula];
        if let Formula::Or(left, right) = shape {
            return Some([left, right]);
        }
        self.distribution
            .spread
            .get(&formula)
            .copied()
            .filter(|_| matches!(shape, Formula::And(..)))
    }

    /// The two goals that have to be proved from the same hypotheses in place of this one, if there are.
    pub fn halves(self, goal: FormulaId) -> Option<[FormulaId; 2]> {
        let shape = self.problem.formulas()[goal];
        if let Formula::And(left, right) = shape {
            return Some([left, right]);
        }
        self.distribution.spread.get(&goal).copied().filter(|_| matches!(shape, Formula::Or(..)))
    }

    /// Whether a focus that comes down to the formula ends by assuming it.
    pub fn is_released(self, formula: FormulaId) -> bool {
        self.problem.formulas()[formula].is_positive() || self.cases(formula).is_some()
    }

    /// Whatever a focus on the formula can come down to, sorted.
    pub fn heads(self, focus: FormulaId) -> SmallVec<[FormulaId; 2]> {
        let mut heads: SmallVec<_> = smallvec![];
        let mut pending: SmallVec<[_; 4]> = smallvec![focus];
        while let Some(formula) = pending.pop() {
            match self.problem.formulas()[formula] {
                Formula::Implies(_, rest) => {
                    pending.push(rest);
                    if self.strict && formula != focus {
                        heads.push(formula);
                    }
                }
                Formula::And(left, right) if !self.is_released(formula) => {
                    pending.extend([left, right])
                }
                Formula::Top => {}
                Formula::Atom(_) | Formula::Falsity | Formula::And(..) | Formula::Or(..) => {
                    heads.push(formula)
                }
                Formula::Fusion(..) | Formula::Truth | Formula::Bang(_) | Formula::Zero => {
                    heads.push(formula)
                }
            }
        }
        heads.sort_unstable();
        heads.dedup();
        heads
    }

    /// Every formula that a proof of the judgement can hold as a hypothesis, sorted.
    pub fn hypotheses(self, judgement: &Judgement) -> Vec<FormulaId> {
        let formulas = self.problem.formulas();
        // Under a focus it is too late to open anything, so each hypothesis is held as it stands.
        let given = if judgement.focus.is_some() { Role::Held } else { Role::Assumed };
        let mut pending = Vec::with_capacity(formulas.len());
        pending.push((judgement.goal, Role::Goal));
        pending.extend(judgement.context.distinct().map(|held| (held, given)));
        pending.extend(judgement.focus.map(|focus| (focus, Role::Focus)));
        for &lemma in &self.distribution.lemmas {
            pending.extend([(lemma, Role::Goal), (lemma, Role::Assumed)]);
        }
        let mut seen = vec![[false; 4]; formulas.len()];
        while let Some((formula, role)) = pending.pop() {
            if !std::mem::replace(&mut seen[formula][role as usize], true) {
                self.pass_on(formula, role, &mut pending);
            }
        }
        (0..formulas.len())
            .map(FormulaId::new)
            .filter(|&formula| seen[formula][Role::Held as usize])
            .collect()
    }

    /// Adds the roles that other formulas get, given that this one has its role.
    fn pass_on(self, formula: FormulaId, role: Role, pending: &mut Vec<(FormulaId, Role)>) {
        let shape = self.problem.formulas()[formula];
        match role {
            Role::Held => pending.push((self.problem.formulas().in_focus(formula), Role::Focus)),
            Role::Assumed => {
                if let Some(cases) = self.cases(formula) {
                    pending.extend(cases.map(|case| (case, Role::Assumed)));
                } else if shape.is_positive() && !shape.is_bang() {
                    pending.extend(shape.parts().map(|half| (half, Role::Assumed)));
                } else {
                    pending.push((formula, Role::Held));
                }
            }
            Role::Focus => {
                if self.is_released(formula) {
                    pending.push((formula, Role::Assumed));
                } else if let Formula::Implies(antecedent, rest) = shape {
                    pending.extend([(antecedent, Role::Goal), (rest, Role::Focus)]);
                    if self.strict {
                        pending.push((formula, Role::Held));
                    }
                } else {
                    pending.extend(shape.parts().map(|conjunct| (conjunct, Role::Focus)));
                }
            }
            Role::Goal => {
                if let Some(halves) = self.halves(formula) {
                    pending.extend(halves.map(|half| (half, Role::Goal)));
                } else if let Formula::Implies(antecedent, rest) = shape {
                    pending.extend([(antecedent, Role::Assumed), (rest, Role::Goal)]);
                } else {
                    pending.extend(shape.parts().map(|part| (part, Role::Goal)));
                    if let Some((denial, falsity)) = self.problem.denial(formula) {
                        pending.extend([(denial, Role::Held), (falsity, Role::Goal)]);
                    }
                }
            }
        }
    }
}
