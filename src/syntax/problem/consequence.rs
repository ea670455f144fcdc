//! Problems with `⊨`. `A, B ⊨ C` says that wherever the premises are true at every normal world, so
//! is the conclusion.
//!
//! Such a problem has two forms. Models, tableaux and people see the *stated* one, with its
//! premises. Derivations see the single formula `A ∧ B ∧ t → C`.

use super::Problem;
use crate::syntax::formula::{Formula, FormulaId, Formulas};
use crate::syntax::sequent::{Negation, Sequent, Turnstile};

impl Problem {
    /// The problem of R with this turnstile. With no premise, the two turnstiles mean the same.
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

    /// Whether it has `⊨`, and some premise before that.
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

    /// The sequent as FDE reads it, where one outermost → parts a premise from the conclusion.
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

    /// The subformulas that people see, with parts before wholes. The `f` inside a negation is not
    /// one.
    pub fn visible_parts(&self) -> Vec<FormulaId> {
        let mut parts = self.formulas.subformulas(self.stated().formulas());
        parts.retain(|&id| self.formulas[id] != Formula::Falsity || self.features.bare_falsity);
        parts
    }
}
