//! Reads what was typed once more, in another way.
//!
//! One text can ask several questions: `a -> b -> c` groups to the left in Anderson and Belnap's
//! book, `↔` is a fusion or a conjunction, and FDE reads an arrow as `⊨`. So a problem remembers
//! its `Origin`, and a change of logic starts again from that. Say that a user asks `p -> q` in R,
//! switches to FDE, and switches back:
//!
//! ```text
//!                 R        FDE      back in R
//! by `in_logic`   p → q    p ⊨ q    p ⊨ q        FDE's reading has stuck
//! by `asked_in`   p → q    p ⊨ q    p → q
//! ```
//!
//! A `Typed` problem goes back to its text. A `Built` problem, which the program made, has no text,
//! so the problem itself is what was asked. Changing its logic or negation gives a problem with the
//! origin `Switched`, which holds the built problem for any later change to start from.

use std::sync::Arc;

use super::parse::in_any_notation;
use super::problem::{Origin, SequentKey};
use super::reader::SequentReader;
use super::{
    Charset, Dialect, Equivalence, Formulas, Logic, Negation, Note, Problem, may_have_equivalence,
    read,
};

/// Reads the problem's text with its arrows grouped to the left, so that `a -> b -> c` becomes
/// `(a → b) → c`. Returns `None` if there is no text, or if the grouping makes no difference.
pub fn left_grouped(problem: &Problem) -> Option<Problem> {
    reread(problem, |reader| reader.arrows_group_left = true)
        .filter(|other| other.sequent() != problem.sequent())
}

/// Returns the problem with `A ↔ B` read as `(A → B) ∧ (B → A)` in place of `(A → B) ∘ (B → A)`, or
/// the other way round. That goes for its text, and for the lines of a proof that are typed later.
/// Below R there is no fusion, and so no other reading.
pub fn with_other_equivalence(problem: &Problem) -> Problem {
    if problem.is_below_r() && problem.equivalence() == Equivalence::Conjunction {
        return problem.clone();
    }
    let equivalence = problem.equivalence().other();
    let other = reread(problem, |reader| reader.equivalence = Some(equivalence))
        .unwrap_or_else(|| problem.clone());
    other.with_origin(problem.origin().clone()).with_equivalence(equivalence)
}

/// Reads an ambiguous text again, with one of the reader's settings changed. Returns `None` if the
/// problem has no text with `↔` or with arrows in a row, or if the new reading fails.
fn reread(problem: &Problem, change: impl FnOnce(&mut SequentReader)) -> Option<Problem> {
    let text = problem.ambiguous_text()?;
    let mut formulas = Formulas::clone(problem.formulas());
    let mut reader = SequentReader {
        equivalence: Some(problem.equivalence()),
        ..SequentReader::typed(text, &mut formulas)
    };
    change(&mut reader);
    let sequent = in_any_notation(&mut reader).ok()?;
    Some(
        Problem::stating(formulas, sequent, problem.turnstile(), problem.negation())
            .in_logic_if_possible(problem.logic()),
    )
}

impl Problem {
    /// What the user first asked, read anew in this logic and with this negation, with the notes on
    /// that reading. Fails with the reason if the logic does not take it.
    pub fn asked_in(&self, logic: Logic, negation: Negation) -> Result<(Self, Vec<Note>), String> {
        let brackets = self.formulas().brackets;
        let first = match self.origin() {
            Origin::Typed { text, .. } => {
                let dialect =
                    Dialect { logic, negation, brackets: Some(brackets), ..self.dialect() };
                return read(text, dialect).map_err(|error| error.message().into());
            }
            Origin::Switched(first) => first.clone(),
            Origin::Built => Arc::new(self.clone()),
        };
        let problem = first.with_negation(negation).with_brackets(brackets).in_logic(logic)?;
        Ok((problem.with_origin(Origin::Switched(first)), Vec::new()))
    }

    /// Returns the question as a text from which no logic's reading has taken anything away, for
    /// links and for lists of earlier inputs. If `p -> q` was typed in FDE, this returns `p -> q`,
    /// although the problem itself prints as `p |= q`.
    pub fn as_asked(&self) -> String {
        match self.origin() {
            // Only FDE, `⊃` and `↔` make the reading depend on the logic. There the typed text is
            // kept, on one line. Elsewhere the printed problem says the same.
            Origin::Typed { text, .. }
                if self.logic() == Logic::FDE
                    || text.contains('⊃')
                    || may_have_equivalence(text) =>
            {
                text.split_whitespace().collect::<Vec<_>>().join(" ")
            }
            Origin::Switched(first) => first.shown(Charset::Ascii),
            Origin::Typed { .. } | Origin::Built => self.shown(Charset::Ascii),
        }
    }

    /// Returns every key under which an answer to this problem may be found. A *key* is the list of
    /// a sequent's printed formulas and its turnstile, by which answers are matched with exercises.
    ///
    /// Most problems have one. An exercise `p <-> q` has two, since a student may have written it
    /// out as `(p -> q) * (q -> p)` or as `(p -> q) & (q -> p)`.
    pub fn keys(&self) -> Vec<SequentKey> {
        let mut keys = vec![self.key()];
        if self.has_typed_equivalence() {
            keys.push(with_other_equivalence(self).key());
        }
        keys
    }
}
