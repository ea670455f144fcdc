//! The logics around R: E, T and RW below it, and RM above.

use std::sync::Arc;
use std::time::Duration;

use super::frames::{self, FrameFinder};
use super::full::{Settled, settle};
use super::undecided::Undecided;
use crate::budget::{Budget, Meter, Stop};
use crate::kernel::{
    Certified, Compiled, Countermodel, Exhaustion, Judgement, Refutation, Rejection, Theorem, Validity,
    sugihara,
};
use crate::search::{Deepening, Evidence, Question, entailment};
use crate::syntax::{Problem, Restriction};
use crate::translate::Terms;

/// A term whose Fitch proof has yet to be checked, or a refutation. The oracle decides E. A certificate for E
/// also refutes in T, and one for R in RW, since those are weaker still.
pub fn below_r(problem: &Problem, budget: &Budget) -> Result<Result<Terms, Refutation>, Undecided> {
    let question = Question::of(Compiled::of(problem, budget)?, budget)?;
    let restriction = problem.logic.traits().restriction;
    let decides = restriction == Some(Restriction::Necessity);
    match question.decide(&budget.fraction(if decides { 1 } else { 4 })) {
        Ok(Evidence::Certificate(certificate)) => {
            return Ok(Err(Refutation::Certified(Arc::new(Certified::new(question.compiled, certificate)?))));
        }
        Ok(Evidence::Witness(witness)) if decides => {
            // A Fitch proof cannot share its parts, as a witness does, so even a verdict needs a short one.
            let witness = question.shorten(witness, budget);
            return Ok(Ok(entailment(&question, &witness, problem, budget)?));
        }
        Err(stop) if decides => return Err(stop.into()),
        Ok(Evidence::Witness(_)) | Err(_) => {}
    }
    if restriction == Some(Restriction::Linearity)
        && let Ok(exhaustion) = Exhaustion::check(problem, &budget.fraction(3))
    {
        return Ok(Err(Refutation::Exhausted(Arc::new(exhaustion))));
    }
    let mut frames = FrameFinder::new(problem);
    let found = by_turns(problem, &mut frames, budget);
    found.map_err(|stop| Undecided { worlds: frames.searched(), ..stop.into() })
}

/// Longer lists of hypotheses and larger frames take turns.
fn by_turns(
    problem: &Problem,
    frames: &mut FrameFinder,
    budget: &Budget,
) -> Result<Result<Terms, Refutation>, Stop> {
    let (mut search, mut length) = (Some(Deepening::new(problem)), Duration::from_millis(2));
    loop {
        match search.as_mut().map(|search| search.advance(&budget.within(length))) {
            Some(Ok(Some(terms))) => return Ok(Ok(terms)),
            Some(Ok(None) | Err(Stop::Memory)) => search = None,
            Some(Err(_)) | None => budget.check()?,
        }
        // A frame's search starts each size anew, so it gets the longer turn.
        let turn = if search.is_some() { budget.within(length.saturating_mul(8)) } else { budget.clone() };
        match frames.up_to(frames::LARGEST, &turn) {
            Ok(Some(frame)) => return Ok(Err(Refutation::Framed(frame))),
            Ok(None) | Err(Stop::Memory) if search.is_none() => return Err(Stop::Exhausted),
            _ => budget.check()?,
        }
        length = length.saturating_mul(2);
    }
}

/// RM. With many atoms the long chain has too many valuations, and a proof in R is tried first.
pub fn with_mingle(problem: &Problem, budget: &Budget) -> Result<Result<Theorem, Refutation>, Undecided> {
    const FEW_ATOMS: usize = 5;
    let atoms = problem.atoms().count();
    for size in 2..(2 * atoms).min(6) {
        let (chain, turn) = (Arc::new(sugihara(size).map_err(Rejection::from)?), budget.fraction(8));
        if let Ok(Some(model)) = Countermodel::first_in(&chain, problem, &mut Meter::new(&turn)) {
            return Ok(Err(model.into()));
        }
    }
    if atoms > FEW_ATOMS {
        match settle(problem, &Judgement::of(&problem.sequent), true, &budget.fraction(4)) {
            Ok(Settled::Proof(proof)) => return Ok(Ok(Theorem::derived(Arc::new(proof))?)),
            Ok(Settled::Refuted(refutation)) => return Ok(Err(refutation)),
            Err(_) => {}
        }
    }
    match Validity::check(problem, budget) {
        Ok(checked) => Ok(checked.map(Theorem::from).map_err(Refutation::from)),
        Err(Rejection::Stopped(stop)) => Err(stop.into()),
        // The chain would be longer than the checker takes.
        Err(Rejection::Invalid(_)) => Err(Stop::Exhausted.into()),
    }
}
