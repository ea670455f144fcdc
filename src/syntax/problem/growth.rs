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

    /// Takes over the arena of a problem that has grown from this one, so that the ids of that
    /// one's formulas hold here too. Returns false, and changes nothing, if it has not grown from
    /// this one.
    #[must_use]
    pub fn adopt_formulas(&mut self, grown: &Self) -> bool {
        let is_extension = grown.formulas.extends(&self.formulas);
        if is_extension {
            self.formulas = grown.formulas.clone();
        }
        is_extension
    }

    /// Puts the sequent into the arena as one implication, and returns that.
    pub fn add_curried(&mut self) -> FormulaId {
        let mut curried = self.sequent.goal;
        for &hypothesis in self.sequent.hypotheses.iter().rev() {
            curried = Arc::make_mut(&mut self.formulas).implies(hypothesis, curried);
        }
        curried
    }

    /// Lets `reductio` apply within formulas that are no part of the sequent, such as lemmas.
    pub fn admit(&mut self, roots: impl IntoIterator<Item = FormulaId>) {
        if self.has_reductio() {
            self.add_denials(&self.formulas.subformulas(roots));
        }
    }

    /// Adds `P → f` for each of these goals P that `reductio` applies to.
    pub(super) fn add_denials(&mut self, goals: &[FormulaId]) {
        let mut formulas = self.grow();
        for &goal in goals {
            if !formulas[goal].is_invertible() {
                formulas.negate(goal);
            }
        }
    }
}
