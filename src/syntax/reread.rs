//! The other readings of what was typed.

use super::parse::in_any_notation;
use super::reader::Reader;
use super::{Equivalence, Formulas, Problem};

/// The problem as Anderson and Belnap would read what was typed, if they would read it otherwise.
pub fn left_grouped(problem: &Problem) -> Option<Problem> {
    reread(problem, |reader| reader.arrows_group_left = true).filter(|other| other.sequent != problem.sequent)
}

/// The problem with `↔` in its other reading: in what was typed, and in whatever is typed for it later.
/// Below R there is no fusion, and so no other reading.
pub fn with_other_equivalence(problem: &Problem) -> Problem {
    if problem.logic.is_weak() && problem.equivalence == Equivalence::Conjunction {
        return problem.clone();
    }
    let equivalence = problem.equivalence.other();
    let mut other =
        reread(problem, |reader| reader.equivalence = Some(equivalence)).unwrap_or_else(|| problem.clone());
    other.typed.clone_from(&problem.typed);
    other.equivalence = equivalence;
    other
}

fn reread(problem: &Problem, change: impl FnOnce(&mut Reader)) -> Option<Problem> {
    let text = problem.typed.as_ref()?;
    let mut formulas = Formulas::clone(&problem.formulas);
    let mut reader = Reader { equivalence: Some(problem.equivalence), ..Reader::typed(text, &mut formulas) };
    change(&mut reader);
    let sequent = in_any_notation(&mut reader).ok()?;
    Some(
        Problem::stating(formulas, sequent, problem.turnstile(), problem.negation)
            .in_logic_if_possible(problem.logic),
    )
}

impl Problem {
    /// Its key, and its key with `↔` in the other reading if that differs.
    pub fn keys(&self) -> Vec<Vec<String>> {
        let mut keys = vec![self.key()];
        if self.has_typed_equivalence() {
            keys.push(with_other_equivalence(self).key());
        }
        keys
    }
}
