//! Whether two problems ask the same. Evidence that was checked for one then counts for the other.

use std::sync::Arc;

use super::Problem;
use crate::syntax::charset::Charset;
use crate::syntax::name::in_plain_letters;
use crate::syntax::sequent::Sequent;

/// A sequent as a list of texts, by which it can be looked up. See `Problem::key`.
pub type SequentKey = Vec<String>;

impl Problem {
    /// Whether the two are in one logic, with one negation, about the very same formulas. The order
    /// of the hypotheses counts only below R, where `A, B ⊢ C` stands for `A → B → C`.
    pub fn is_same(&self, other: &Self) -> bool {
        // Classical and intuitionistic negation differ only in the rule `reductio`, so where a
        // sequent has no use for that rule, they count as the same.
        let setting = |problem: &Self| (problem.logic, problem.has_reductio(), problem.turnstile());
        if setting(self) != setting(other) {
            return false;
        }
        if Arc::ptr_eq(&self.formulas, &other.formulas) && self.stated() == other.stated() {
            return true;
        }
        let Some(mut theirs) = self.find_sequent_of(other) else { return false };
        let mut own = self.stated().clone();
        if !self.is_ordered() {
            own.hypotheses.sort_unstable();
            theirs.hypotheses.sort_unstable();
        }
        own == theirs
    }

    /// The other's sequent under this arena's ids. `None` if this arena lacks one of its formulas.
    fn find_sequent_of(&self, other: &Self) -> Option<Sequent> {
        let stated = other.stated();
        let own_id = self.formulas.find_all(&other.formulas, stated.formulas())?;
        let hypotheses = stated.hypotheses.iter().map(|&id| own_id[id]).collect();
        Some(Sequent { hypotheses, goal: own_id[stated.goal] })
    }

    /// Returns a key for looking the sequent up: the texts of its hypotheses and its goal, and then
    /// its turnstile. The hypotheses are sorted unless their order counts, so in R both `q, p ⊢ r`
    /// and `p, q ⊢ r` have the key `["p", "q", "r", "⊢"]`.
    ///
    /// A key overlooks the logic, the negation and the font of a letter, as in `𝑝` for `p`, so only
    /// `is_same` tells what evidence counts for.
    pub fn key(&self) -> SequentKey {
        let text = |id| in_plain_letters(&self.formulas.text(id, Charset::Ascii)).into_owned();
        let mut texts: Vec<String> = self.stated().formulas().map(text).collect();
        if !self.is_ordered() {
            texts[..self.stated().hypotheses.len()].sort_unstable();
        }
        texts.push(self.turnstile().sign().into());
        texts
    }
}
