//! The verdict on a sequent, with checked evidence.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Undecided;
use super::full::{Settled, settle};
use super::models::{Reach, find_model, quick_truth_table};
use crate::budget::{Budget, Stop};
use crate::kernel::{Certified, Compiled, Judgement, Refutation, Theorem};
use crate::search::{Evidence, Question};
use crate::syntax::Problem;

/// What is known of a sequent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The checker has accepted a proof.
    Provable,
    /// The checker has accepted a certificate or a countermodel.
    Unprovable,
    /// Time or memory ran out first.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Provable => "provable",
            Self::Unprovable => "unprovable",
            Self::Unknown => "unknown",
        })
    }
}

#[derive(Clone, Debug)]
pub enum Answer {
    Provable(Theorem),
    Unprovable(Refutation),
    Unknown(Undecided),
}

impl Answer {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Provable(_) => Verdict::Provable,
            Self::Unprovable(_) => Verdict::Unprovable,
            Self::Unknown(_) => Verdict::Unknown,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Any checked evidence will do.
    Verdict,
    /// Someone will read it: a shortest proof or a certificate, where those are to be had.
    Evidence,
}

pub fn answer(problem: &Problem, effort: Effort, budget: &Budget) -> Answer {
    if effort == Effort::Verdict
        && let Some(model) = quick_truth_table(problem)
    {
        return Answer::Unprovable(Refutation::Modelled(model));
    }
    let decided = match problem.distributes() {
        true => with_distribution(problem, effort, budget),
        false => by_oracle(problem, effort, budget),
    };
    decided.unwrap_or_else(|undecided| match quick_truth_table(problem) {
        Some(model) if undecided.stop != Stop::Cancelled => Answer::Unprovable(Refutation::Modelled(model)),
        _ => Answer::Unknown(undecided),
    })
}

/// Where the oracle decides the logic.
fn by_oracle(problem: &Problem, effort: Effort, budget: &Budget) -> Result<Answer, Undecided> {
    let question = Question::of(Compiled::of(problem, budget)?, budget)?;
    // If the oracle is slow, countermodels get a share of the time, and the oracle then goes on.
    let mut oracle = question.oracle();
    let outcome = match oracle.decide(&budget.fraction(2)) {
        Err(Stop::Time | Stop::Memory) => {
            if let Some(model) =
                find_model(problem, Reach::Any, &budget.fraction(5).less(oracle.bytes())).found
            {
                return Ok(Answer::Unprovable(Refutation::Modelled(model)));
            }
            oracle.decide(budget)
        }
        outcome => outcome,
    };
    drop(oracle);
    Ok(match question.confirm(outcome?, budget)? {
        Evidence::Certificate(certificate) => Answer::Unprovable(Refutation::Certified(Arc::new(
            Certified::new(question.compiled, certificate)?,
        ))),
        Evidence::Witness(witness) => {
            let witness =
                if effort == Effort::Evidence { question.shorten(witness, budget) } else { witness };
            let proof = question.proof(&witness, problem, &Judgement::of(&problem.sequent), budget)?;
            Answer::Provable(Theorem::derived(Arc::new(proof))?)
        }
    })
}

fn with_distribution(problem: &Problem, effort: Effort, budget: &Budget) -> Result<Answer, Undecided> {
    let judgement = Judgement::of(&problem.sequent);
    Ok(match settle(problem, &judgement, effort == Effort::Evidence, budget)? {
        Settled::Proof(proof) => Answer::Provable(Theorem::derived(Arc::new(proof))?),
        Settled::Refuted(refutation) => Answer::Unprovable(refutation),
    })
}
