//! The verdict on a goal that is met inside a proof, for marks, hints and dead ends.

use super::methods::{Settled, settle};
use crate::kernel::{Calculus, Judgement, Proof};
use crate::prover::derivations::{Distributor, Effort, moves, prove};
use crate::support::budget::{Budget, PATIENCE, Stop};
use crate::support::stack::grow;
use crate::syntax::Problem;

/// A checked proof of the goal, or `None` if it has none in the problem's logic. That LR has none is enough
/// only where distribution cannot help.
pub fn judge(
    problem: &Problem,
    goal: &Judgement,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    if !problem.with_sequent(problem.formulas().clone(), goal.sequent()).distributes() {
        return prove(problem, goal, effort, budget);
    }
    if goal.focus.is_some() {
        if let Some(proof) = prove(problem, goal, effort, budget)? {
            return Ok(Some(proof));
        }
        if let Some(proof) = Distributor::new(problem, goal, effort).spread(budget)? {
            return Ok(Some(proof));
        }
        // No frame can tell that only the focus is at fault, but the moves under a focus are few.
        if grow(|| every_move_fails(problem, goal, &budget.fraction(2).turn(PATIENCE))) == Ok(true)
        {
            return Ok(None);
        }
    }
    match settle(problem, goal, effort, budget).map_err(|undecided| undecided.stop)? {
        Settled::Proof(proof) => Ok(Some(proof)),
        Settled::Refuted(_) => Ok(None),
        Settled::Term(_) | Settled::Valid(_) => Err(Stop::Refused),
    }
}

fn every_move_fails(problem: &Problem, goal: &Judgement, budget: &Budget) -> Result<bool, Stop> {
    const MOST_SHARINGS: usize = 729;
    let mut problem = problem.clone();
    for by in moves(&problem, Calculus::Focused, goal) {
        if by.obstacle(&problem, Calculus::Focused, goal).is_some() {
            continue;
        }
        let sharings = by.sharings(&problem, goal, MOST_SHARINGS);
        if sharings.len() == MOST_SHARINGS {
            return Ok(false);
        }
        for sides in sharings {
            let mut fails = false;
            for premise in by.step(&mut problem, goal, &sides).1.iter().rev() {
                fails = fails || judge(&problem, premise, Effort::Verdict, budget)?.is_none();
            }
            if !fails {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
