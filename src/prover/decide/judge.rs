//! The verdict on a goal that is met inside a proof, for marks, hints and dead ends.
//!
//! Such a goal may have a focus, and then it can fail though its sequent holds. For example,
//! `a → b, [a] ⊩ b` has no proof, since an atom in focus has to be the goal. Where distribution
//! plays no part, the oracle decides that too. Elsewhere a refutation is a frame, which knows
//! nothing of focus. So there we try each of the few rules that apply to the focus, and judge its
//! premises. A rule that splits is tried with every *sharing*, which sends each hypothesis left,
//! right or both ways.

use super::methods::{Settled, settle};
use crate::kernel::{Calculus, Judgement, Proof};
use crate::prover::derivations::{Distributor, Effort, moves, prove};
use crate::support::budget::{Budget, PATIENCE, Stop};
use crate::support::stack::grow;
use crate::syntax::Problem;

/// A checked proof of the goal, or `None` if it has none in the problem's logic, which is R or LR.
pub fn judge(
    problem: &Problem,
    goal: &Judgement,
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    // Where distribution cannot help, LR's verdict is final.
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
        let share = budget.fraction(2).turn(PATIENCE);
        if grow(|| every_move_fails(problem, goal, &share)) == Ok(true) {
            return Ok(None);
        }
    }
    match settle(problem, goal, effort, budget).map_err(|undecided| undecided.stop)? {
        Settled::Proof(proof) => Ok(Some(proof)),
        Settled::Refuted(_) => Ok(None),
        Settled::Term(_) | Settled::Valid(_) => Err(Stop::Refused),
    }
}

/// Whether every move at the goal, with every sharing, has a premise with no proof. This is also
/// false if there are too many sharings to try.
fn every_move_fails(problem: &Problem, goal: &Judgement, budget: &Budget) -> Result<bool, Stop> {
    /// Six hypotheses, each of which can go left, right or both ways, make this many.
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
            let (_, premises) = by.step(&mut problem, goal, &sides);
            if !some_premise_fails(&problem, &premises, budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether one of the premises has no proof. The last is tried first, since it keeps the focus.
fn some_premise_fails(
    problem: &Problem,
    premises: &[Judgement],
    budget: &Budget,
) -> Result<bool, Stop> {
    for premise in premises.iter().rev() {
        if judge(problem, premise, Effort::Verdict, budget)?.is_none() {
            return Ok(true);
        }
    }
    Ok(false)
}
