//! `A, B ⊨ C`: wherever the premises are true at every normal world, so is the conclusion.

use super::{Formula, FormulaId, Formulas, Negation, Problem, Sequent};

/// What stands between the premises and the conclusion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Turnstile {
    /// `⊢`: each premise has to be used.
    #[default]
    Fusing,
    /// `⊨`.
    Preserving,
}

impl Turnstile {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Fusing => "⊢",
            Self::Preserving => "⊨",
        }
    }
}

impl Problem {
    /// In R. With no premise, the two turnstiles mean the same.
    pub fn stating(
        mut formulas: Formulas,
        stated: Sequent,
        turnstile: Turnstile,
        negation: Negation,
    ) -> Self {
        let (Turnstile::Preserving, [first, others @ ..]) = (turnstile, &stated.hypotheses[..])
        else {
            return Self::new(formulas, stated, negation);
        };
        let truth = formulas.intern(Formula::Truth);
        let all = others
            .iter()
            .chain([&truth])
            .fold(*first, |all, &next| formulas.intern(Formula::And(all, next)));
        let goal = formulas.implies(all, stated.goal);
        let mut problem = Self::new(formulas, Sequent { hypotheses: Vec::new(), goal }, negation);
        problem.consequence = Some(stated);
        problem
    }

    /// The sequent as people read it.
    pub fn stated(&self) -> &Sequent {
        self.consequence.as_ref().unwrap_or(&self.sequent)
    }

    pub fn turnstile(&self) -> Turnstile {
        if self.consequence.is_some() { Turnstile::Preserving } else { Turnstile::Fusing }
    }

    /// What a model has to make true at every normal world.
    pub fn premises(&self) -> &[FormulaId] {
        self.consequence.as_ref().map_or(&[], |stated| &stated.hypotheses)
    }

    /// What it has to make false at one. With `⊢` and hypotheses, that has to be in the arena: see `add_curried`.
    pub fn conclusion(&self) -> Option<FormulaId> {
        self.consequence.as_ref().map_or_else(|| self.curried(), |stated| Some(stated.goal))
    }

    /// The same premises and conclusion with `⊨` between them, in the same logic.
    pub fn preserving(&self) -> Self {
        Self::stating(
            Formulas::clone(&self.formulas),
            self.stated().clone(),
            Turnstile::Preserving,
            self.negation,
        )
        .in_logic_if_possible(self.logic)
    }

    /// As FDE reads it: one outermost → parts a premise from the conclusion.
    pub(super) fn first_degree(&self) -> Sequent {
        let stated = self.stated();
        match self.formulas.conditional(stated.goal) {
            Some((premise, goal)) if stated.hypotheses.is_empty() => {
                Sequent { hypotheses: vec![premise], goal }
            }
            _ => stated.clone(),
        }
    }

    /// The subformulas that people see, parts before wholes: the `f` inside a negation is none.
    pub fn visible_parts(&self) -> Vec<FormulaId> {
        let mut parts = self.formulas.subformulas(self.stated().formulas());
        parts.retain(|&id| self.formulas[id] != Formula::Falsity || self.features.bare_falsity);
        parts
    }
}
