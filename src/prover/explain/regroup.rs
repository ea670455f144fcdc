//! A sequent that is unprovable only because its arrows were grouped to the right.

use crate::prover::decide::{Effort, Verdict, answer};
use crate::support::budget::{Budget, MILLISECOND};
use crate::syntax::{Charset, Note, Problem, left_grouped};

/// The note for an unprovable problem whose text is provable as Anderson and Belnap read it.
pub fn regrouped(problem: &Problem, budget: &Budget) -> Option<Note> {
    /// Their book has nothing that takes longer, or is longer.
    const PATIENCE: u64 = 50 * MILLISECOND;
    const LONGEST: usize = 400;
    let theirs = Some(problem)
        .filter(|problem| problem.subformulas().len() < LONGEST)
        .and_then(left_grouped)?;
    let verdict = answer(&theirs, Effort::Verdict, &budget.turn(PATIENCE)).verdict();
    (verdict == Verdict::Provable).then(|| Note::Regrouped(theirs.text(Charset::Ascii)))
}
