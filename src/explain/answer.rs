//! The verdict on a sequent, with checked evidence.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::full::{Settled, settle};
use super::models::{Reach, find_model, quick_truth_table};
use super::neighbours::{below_r, with_mingle};
use super::undecided::Undecided;
use crate::budget::{Budget, Stop};
use crate::kernel::{Certified, Compiled, FitchProof, Judgement, Refutation, Theorem};
use crate::search::{Evidence, Question, focused, with_cuts};
use crate::syntax::{Logic, Postulate, Problem};
use crate::translate::{Terms, Written};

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

    /// No verdict, unless the evidence was checked for this very problem.
    fn bound_to(self, problem: &Problem) -> Self {
        let checked = match &self {
            Self::Provable(theorem) => theorem.problem(),
            Self::Unprovable(refutation) => refutation.problem(),
            Self::Unknown(_) => return self,
        };
        if checked.is_same(problem) { self } else { Self::Unknown(Stop::Refused.into()) }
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
    search(problem, effort, budget).bound_to(problem)
}

fn search(problem: &Problem, effort: Effort, budget: &Budget) -> Answer {
    if effort == Effort::Verdict
        && let Some(model) = quick_truth_table(problem)
    {
        return Answer::Unprovable(model.into());
    }
    let decided = if problem.logic.traits().restriction.is_some() {
        restricted(problem, budget)
    } else if problem.logic.demands(Postulate::Mingle) {
        with_mingle(problem, budget).map(|found| found.map_or_else(Answer::Unprovable, Answer::Provable))
    } else if problem.distributes() {
        with_distribution(problem, effort, budget)
    } else {
        by_oracle(problem, effort, budget)
    };
    decided.unwrap_or_else(|undecided| match quick_truth_table(problem) {
        Some(model) if undecided.stop != Stop::Cancelled => Answer::Unprovable(model.into()),
        _ => Answer::Unknown(undecided),
    })
}

/// A proof as a term, if the sequent has one. In RM that is a proof of R, since mingle is no Fitch rule.
pub fn proof_term(problem: &Problem, budget: &Budget) -> Result<Option<Terms>, Stop> {
    if problem.logic.traits().restriction.is_some() {
        return Ok(below_r(problem, budget).map_err(|undecided| undecided.stop)?.ok());
    }
    let problem = if problem.logic == Logic::RM { &problem.preferring(Logic::R) } else { problem };
    match answer(problem, Effort::Evidence, budget) {
        Answer::Provable(theorem) => {
            let proof = theorem.derivation().ok_or(Stop::Refused)?;
            Terms::new(theorem.problem(), proof).map(Some).map_err(|_| Stop::Memory)
        }
        Answer::Unprovable(_) => Ok(None),
        Answer::Unknown(undecided) => Err(undecided.stop),
    }
}

/// A focused proof of what a Fitch proof proves, in R or LR, and whether it was made from those very lines.
/// Cut elimination is the paper's, for implication; with other connectives the oracle finds a proof anew.
pub fn focus_fitch(proof: &FitchProof, budget: &Budget) -> Result<(Theorem, bool), Stop> {
    let problem =
        proof.problem().preferring(if proof.problem().logic == Logic::LR { Logic::LR } else { Logic::R });
    if let Some(gentzen) = with_cuts(proof, &problem, budget)? {
        return Ok((Theorem::derived(Arc::new(focused(&gentzen, &problem, budget)?))?, true));
    }
    match answer(&problem, Effort::Evidence, budget) {
        Answer::Provable(theorem) => Ok((theorem, false)),
        Answer::Unprovable(_) => Err(Stop::Refused),
        Answer::Unknown(undecided) => Err(undecided.stop),
    }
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
                return Ok(Answer::Unprovable(model.into()));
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

fn restricted(problem: &Problem, budget: &Budget) -> Result<Answer, Undecided> {
    Ok(match below_r(problem, budget)? {
        Ok(terms) => Answer::Provable(Arc::new(Written::new(&terms).check(budget)?).into()),
        Err(refutation) => Answer::Unprovable(refutation),
    })
}

fn with_distribution(problem: &Problem, effort: Effort, budget: &Budget) -> Result<Answer, Undecided> {
    let judgement = Judgement::of(&problem.sequent);
    Ok(match settle(problem, &judgement, effort == Effort::Evidence, budget)? {
        Settled::Proof(proof) => Answer::Provable(Theorem::derived(Arc::new(proof))?),
        Settled::Refuted(refutation) => Answer::Unprovable(refutation),
    })
}
