//! A problem in words: its sequent, the name of its logic, and the order in which hypotheses are
//! shown.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Problem;
use crate::syntax::charset::Charset;
use crate::syntax::formula::FormulaId;
use crate::syntax::logic::Logic;
use crate::syntax::sequent::Negation;

/// The rank of a formula that is no part of the sequent.
const LAST_RANK: u32 = u32::MAX;

impl Problem {
    /// The sequent in canonical notation. A sequent without hypotheses is just its formula.
    pub fn text(&self, charset: Charset) -> String {
        self.joined(charset, |text, formula| self.formulas.write(text, formula, charset))
    }

    /// Like `text`, with the brackets that people are shown.
    pub fn shown(&self, charset: Charset) -> String {
        self.joined(charset, |text, formula| {
            text.push_str(&self.formulas.brief(formula, charset, usize::MAX));
        })
    }

    /// The sequent, with each of its formulas as `write` appends it.
    fn joined(&self, charset: Charset, write: impl Fn(&mut String, FormulaId)) -> String {
        let stated = self.stated();
        let mut text = String::with_capacity(64);
        for (place, &hypothesis) in stated.hypotheses.iter().enumerate() {
            if place > 0 {
                text += ", ";
            }
            write(&mut text, hypothesis);
        }
        if !stated.hypotheses.is_empty() {
            text += &format!(" {} ", charset.fit(self.turnstile().sign()));
        }
        write(&mut text, stated.goal);
        text
    }

    /// The logic as a relevantist would name it, with the part of it that the sequent is in: `R→`,
    /// `R, → and ¬`, or just `R`.
    pub fn title(&self, charset: Charset) -> String {
        let logic = self.logic;
        // A part of a logic is named by its signs. With ∧ or ∨ the sequent counts as in the whole
        // logic.
        let has_no_named_parts = logic.is_sum() || logic == Logic::RM || logic == Logic::FDE;
        let signs: Vec<_> = self.features.signs().collect();
        let mut title = logic.to_string();
        if !has_no_named_parts && !self.features.lattice() {
            match signs.split_last() {
                None => title += "→",
                Some((last, others)) => {
                    title += ", →";
                    for sign in others {
                        title += &format!(", {sign}");
                    }
                    title += &format!(" and {last}");
                }
            }
        }
        if self.negation == Negation::Intuitionistic && self.features.falsity {
            title += " (intuitionistic)";
        }
        charset.fit(&title).into_owned()
    }

    /// A formula's place when hypotheses are listed: outer ones first, and then from left to right.
    /// In `(a → b) → c → d` the order is `a → b`, `c`, `d`, `a`, `b`.
    pub fn rank(&self, formula: FormulaId) -> u32 {
        let ranks = self.ranks.get_or_init(|| self.all_ranks());
        ranks.get(formula.index()).copied().unwrap_or(LAST_RANK)
    }

    /// Numbers the subformulas breadth first, from the hypotheses and the goal's own antecedents.
    fn all_ranks(&self) -> Arc<[u32]> {
        let formulas = &self.formulas;
        let mut queue = VecDeque::from_iter(self.sequent.hypotheses.iter().copied());
        queue.extend(formulas.antecedents(self.sequent.goal));
        queue.push_back(formulas.head(self.sequent.goal));
        let mut ranks = vec![LAST_RANK; formulas.len()];
        let mut next = 0;
        while let Some(formula) = queue.pop_front() {
            if ranks[formula] == LAST_RANK {
                ranks[formula] = next;
                next += 1;
                queue.extend(formulas[formula].parts());
            }
        }
        ranks.into()
    }
}
