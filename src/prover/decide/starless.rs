//! Checks a user's *starless* model: a frame with no star, or a matrix with no value for `f`.
//!
//! In most logics a starless model will do for a sequent with no ¬, so users have typed and saved
//! such models. But a few logics, such as `T+mingle`, prove more with a star even where no ¬ is
//! written. In those a starless model shows nothing, and the kernel rejects it.
//!
//! Most such sequents are unprovable all the same, and the user's answer should then stand. So:
//!
//! 1. The model is checked in the weaker logic that lacks the postulates about the star.
//! 2. The sequent is decided afresh in its own logic, and only that evidence is passed on.
//!
//! For example, in `T+mingle`:
//!
//! ```text
//! sequent               step 1           step 2        result
//! a → b → a             passes           unprovable    accepted, with the new refutation
//! ((a → a) → b) → b     passes           provable      rejected
//! ```

use super::answer::{Answer, answer};
use crate::kernel::{Refutation, Rejection};
use crate::prover::derivations::Effort;
use crate::support::budget::Budget;
use crate::syntax::Problem;

/// Returns a refutation of the problem if the user's model is acceptable for it. `check`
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
    // In any other case the kernel's rejection is final.
    if !problem.has_star_without_negation() {
        return Err(fault.into());
    }
    let logic = problem.logic();
    // Should the weaker logic not take the sequent, the problem stays and the check fails again.
    let in_weaker_logic = problem.in_logic_if_possible(logic.without_star());
    check(&in_weaker_logic)?;
    match answer(problem, Effort::Verdict, budget) {
        Answer::Unprovable(refutation) => Ok(refutation),
        Answer::Provable(_) => {
            Err(format!("in {logic} a model needs a negation even where no ¬ occurs, and {fault}")
                .into())
        }
        Answer::Unknown(undecided) => Err(Rejection::Stopped(undecided.stop)),
    }
}
