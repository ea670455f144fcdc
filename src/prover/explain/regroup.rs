//! Notices a sequent that is unprovable only because its arrows were grouped to the right.
//!
//! Anderson and Belnap group them to the left. So `a → a → b → b` has no proof as germane reads it,
//! but someone who copies it from their book means the theorem `((a → a) → b) → b`.

use crate::prover::decide::{Effort, Verdict, answer};
use crate::support::budget::{Budget, MILLISECOND};
use crate::syntax::{Charset, Note, Problem, left_grouped};

/// The note for an unprovable problem whose text is provable as Anderson and Belnap read it.
pub fn regrouped(problem: &Problem, budget: &Budget) -> Option<Note> {
    // Their book has nothing that takes longer, or is longer.
    const SHORT_WAIT: u64 = 50 * MILLISECOND;
    const MOST_SUBFORMULAS: usize = 400;
    if problem.subformulas().len() >= MOST_SUBFORMULAS {
        return None;
    }
    let theirs = left_grouped(problem)?;
    let verdict = answer(&theirs, Effort::Verdict, &budget.turn(SHORT_WAIT)).verdict();
    (verdict == Verdict::Provable).then(|| Note::Regrouped(theirs.text(Charset::Ascii)))
}
