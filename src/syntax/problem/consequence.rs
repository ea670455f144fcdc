//! Problems with `⊨`. `A, B ⊨ C` says that if a frame makes the premises true at every normal
//! world, it does so for the conclusion too. Unlike `⊢`, it lets a premise go unused: `p, q ⊨ p`
//! holds in R, and `p, q ⊢ p` does not.
//!
//! Such a problem has two forms. Models, tableaux and people see the *stated* one, with its
//! premises. Derivations see the single formula `A ∧ B ∧ t → C`. Its `t`, which is true at just the
//! normal worlds, limits the claim to those.

use super::Problem;
use crate::syntax::formula::{Formula, FormulaId, Formulas};
use crate::syntax::sequent::{Negation, Sequent, Turnstile};

impl Problem {
    /// Makes a problem of R from a stated sequent and its turnstile. With no premise, the two
    /// turnstiles mean the same.
    pub fn stating(
        mut formulas: Formulas,
        stated: Sequent,
        turnstile: Turnstile,
        negation: Negation,
    ) -> Self {
        if turnstile == Turnstile::Fusing || stated.hypotheses.is_empty() {
            return Self::new(formulas, stated, negation);
        }
        let truth = formulas.intern(Formula::Truth);
        let mut conjunction = stated.hypotheses[0];
        for &next in stated.hypotheses[1..].iter().chain([&truth]) {
            conjunction = formulas.intern(Formula::And(conjunction, next));
        }
        let goal = formulas.implies(conjunction, stated.goal);
        let problem = Self::new(formulas, Sequent { hypotheses: Vec::new(), goal }, negation);
        Self { consequence: Some(stated), ..problem }
    }

    /// The sequent as people read it.
    pub fn stated(&self) -> &Sequent {
        self.consequence.as_ref().unwrap_or(&self.sequent)
    }

    /// Whether the problem has `⊨` and at least one premise.
    pub fn is_consequence(&self) -> bool {
        self.consequence.is_some()
    }

    pub fn turnstile(&self) -> Turnstile {
        if self.is_consequence() { Turnstile::Preserving } else { Turnstile::Fusing }
    }

    /// What a countermodel has to make true at every normal world. With `⊢` that is nothing.
    pub fn premises(&self) -> &[FormulaId] {
        match &self.consequence {
            Some(stated) => &stated.hypotheses,
            None => &[],
        }
    }

    /// What a countermodel has to make false at some normal world. With `⊢` that is the sequent as
    /// one implication, which is `None` until `add_curried` has put it into the arena.
    pub fn conclusion(&self) -> Option<FormulaId> {
        match &self.consequence {
            Some(stated) => Some(stated.goal),
            None => self.curried(),
        }
    }

    /// The same premises and conclusion with `⊨` between them, in the same logic.
    pub fn preserving(&self) -> Self {
        self.with_consequence(self.stated().clone()).in_logic_if_possible(self.logic)
    }

    /// Returns the sequent as FDE reads it. FDE has no implication, so it takes the lone formula
    /// `A → B` for the premise A and the conclusion B.
    pub(in crate::syntax) fn first_degree(&self) -> Sequent {
        let stated = self.stated();
        match self.formulas.conditional(stated.goal) {
            Some((premise, goal)) if stated.hypotheses.is_empty() => {
                Sequent { hypotheses: vec![premise], goal }
            }
            _ => stated.clone(),
        }
    }

    /// FDE's reading of the sequent, as a problem of R with the same origin.
    pub(super) fn as_first_degree(&self) -> Self {
        self.with_consequence(self.first_degree()).with_origin(self.origin.clone())
    }

    fn with_consequence(&self, stated: Sequent) -> Self {
        let formulas = Formulas::clone(&self.formulas);
        Self::stating(formulas, stated, Turnstile::Preserving, self.negation)
    }

    /// The subformulas that people see, with parts before wholes. `¬A` is stored as `A → f`, and
    /// that `f` is left out unless the sequent also has `f` on its own.
    pub fn visible_parts(&self) -> Vec<FormulaId> {
        let mut parts = self.formulas.subformulas(self.stated().formulas());
        parts.retain(|&id| self.formulas[id] != Formula::Falsity || self.features.bare_falsity);
        parts
    }
}
