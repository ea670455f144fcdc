//! Adds formulas to a problem's arena, as lemmas and the lines of proofs need.
//!
//! An arena is only ever appended to, so every id in the problem keeps its meaning.

use std::sync::Arc;

use super::Problem;
use crate::syntax::formula::{FormulaId, GrowOnly};

impl Problem {
    /// Its arena, to add formulas to. Other problems that share the arena keep a copy as it was.
    pub fn grow(&mut self) -> GrowOnly<'_> {
        Arc::make_mut(&mut self.formulas).grow()
    }

    /// Takes over the arena of `grown`, so that the ids of its formulas hold here too. Returns
    /// false, and changes nothing, unless that arena is this problem's with formulas added.
    #[must_use]
    pub fn adopt_formulas(&mut self, grown: &Self) -> bool {
        let is_extension = grown.formulas.extends(&self.formulas);
        if is_extension {
            self.formulas = grown.formulas.clone();
        }
        is_extension
    }

    /// Adds the *curried* sequent to the arena and returns it. For `A, B ⊢ C` that is `A → B → C`.
    pub fn add_curried(&mut self) -> FormulaId {
        let mut curried = self.sequent.goal;
        for &hypothesis in self.sequent.hypotheses.iter().rev() {
            curried = Arc::make_mut(&mut self.formulas).implies(hypothesis, curried);
        }
        curried
    }

    /// Lets `reductio` apply within formulas that are no part of the sequent, such as lemmas. The
    /// rule proves P by assuming `P → f`, and can only do so if the arena has that formula.
    pub fn admit(&mut self, roots: impl IntoIterator<Item = FormulaId>) {
        if self.has_reductio() {
            self.add_denials(&self.formulas.subformulas(roots));
        }
    }

    /// Adds `P → f` for each of these goals P that `reductio` applies to. An implication, a
    /// conjunction or `⊤` needs none, since a proof takes such a goal apart first.
    pub(super) fn add_denials(&mut self, goals: &[FormulaId]) {
        let mut formulas = self.grow();
        for &goal in goals {
            if !formulas[goal].is_invertible() {
                formulas.negate(goal);
            }
        }
    }
}
