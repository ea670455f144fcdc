//! Reads what was typed once more, in another way.
//!
//! One text can ask several questions: `a -> b -> c` groups to the left in Anderson and Belnap's
//! book, `↔` is a fusion or a conjunction, and FDE reads an arrow as `⊨`. A problem remembers its
//! text, so that each of these can be had from it.

use std::sync::Arc;

use super::parse::in_any_notation;
use super::problem::Origin;
use super::reader::SequentReader;
use super::{
    Charset, Dialect, Equivalence, Formulas, Logic, Negation, Note, Problem, may_have_equivalence,
    read,
};

/// The problem as Anderson and Belnap would read what was typed, if they would read it otherwise.
pub fn left_grouped(problem: &Problem) -> Option<Problem> {
    reread(problem, |reader| reader.arrows_group_left = true)
        .filter(|other| other.sequent() != problem.sequent())
}

/// The problem with `↔` in its other reading: in what was typed, and in whatever is typed for it
/// later. Below R there is no fusion, and so no other reading.
pub fn with_other_equivalence(problem: &Problem) -> Problem {
    if problem.is_below_r() && problem.equivalence() == Equivalence::Conjunction {
        return problem.clone();
    }
    let equivalence = problem.equivalence().other();
    let other = reread(problem, |reader| reader.equivalence = Some(equivalence))
        .unwrap_or_else(|| problem.clone());
    other.with_origin(problem.origin().clone()).with_equivalence(equivalence)
}

/// Reads an ambiguous text again, with one of the reader's settings changed. `None` if the text has
/// only one reading.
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

    /// A text that asks the same as this problem's input does, in every logic.
    pub fn as_asked(&self) -> String {
        match self.origin() {
            // Only FDE, `⊃` and `↔` make the reading depend on the logic.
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

    /// Its key, and its key with `↔` in the other reading if it was typed with one.
    pub fn keys(&self) -> Vec<Vec<String>> {
        let mut keys = vec![self.key()];
        if self.has_typed_equivalence() {
            keys.push(with_other_equivalence(self).key());
        }
        keys
    }
}
