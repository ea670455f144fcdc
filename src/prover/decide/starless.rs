//! Checks a saved or typed countermodel that has no negation, in a logic whose models need one.
//!
//! For a sequent with no ¬, a frame may usually go without a star, and a matrix without `f`. Typed
//! answers and saved results of format 3 may do so in any logic. But in a few sums of postulates,
//! which `Logic::needs_star` picks out, the postulates about the star prove more formulas even
//! without ¬. There the kernel rejects such a model, since it shows nothing by itself.
//!
//! Yet most of those sequents really are unprovable, and we do not want to reject the answer. So
//! the model is checked against the postulates that do not mention the star, and the sequent is
//! then decided anew. Only the new evidence is passed on. For example, in `T+mingle`:
//!
//! ```text
//! sequent               starless frame   new verdict   result
//! a → b → a             passes           unprovable    accepted, with the new refutation
//! ((a → a) → b) → b     passes           provable      rejected
//! ```

use super::answer::{Answer, answer};
use crate::kernel::{Refutation, Rejection};
use crate::prover::derivations::Effort;
use crate::support::budget::Budget;
use crate::syntax::Problem;

/// Returns a refutation of the problem if a model without a negation is acceptable for it. `check`
/// has the kernel check that model against whichever problem it is given. If the kernel accepts the
/// model as it is, that refutation is returned.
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
    // Reductio is a rule just if the sequent itself calls for a classical negation. Then a model
    // without one is simply wrong.
    let has_written_negation = problem.has_reductio();
    let needs_unwritten_negation =
        problem.is_below_r() && logic.needs_star() && !has_written_negation;
    if !needs_unwritten_negation {
        return Err(fault.into());
    }
    // The model must at least refute the sequent in the logic without the postulates about the
    // star.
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
