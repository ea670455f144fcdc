//! Reads saved countermodels that have no negation, in the sums whose models need one.
//!
//! Results of format 3 and typed answers may hold a frame with no star, or a matrix with no `f`,
//! for any sequent with no ¬. Where `Logic::needs_star`, such a model proves nothing by itself, yet
//! most of those sequents really are unprovable. So the model is checked against the postulates
//! that it can meet, and the verdict is then found anew. Only the new evidence is passed on.

use super::answer::{Answer, answer};
use crate::kernel::{Refutation, Rejection};
use crate::prover::derivations::Effort;
use crate::support::budget::Budget;
use crate::syntax::Problem;

/// Checks a model that has no negation of its own. `check` hands it to the kernel for the given
/// problem.
pub fn check_starless(
    problem: &Problem,
    budget: &Budget,
    check: impl Fn(&Problem) -> Result<Refutation, Rejection>,
) -> Result<Refutation, Rejection> {
    let fault = match check(problem) {
        Err(Rejection::Invalid(fault)) => fault,
        accepted_or_stopped => return accepted_or_stopped,
    };
    let logic = problem.logic();
    let needs_unwritten_negation =
        problem.is_below_r() && logic.needs_star() && !problem.has_reductio();
    if !needs_unwritten_negation {
        return Err(fault.into());
    }
    // The model must at least be right where no star is called for.
    check(&problem.in_logic_if_possible(logic.without_star()))?;
    match answer(problem, Effort::Verdict, budget) {
        Answer::Unprovable(refutation) => Ok(refutation),
        Answer::Provable(_) => {
            Err(format!("in {logic} a model needs a negation even where no ¬ occurs, and {fault}")
                .into())
        }
        Answer::Unknown(undecided) => Err(Rejection::Stopped(undecided.stop)),
    }
}
