//! The verdict on a sequent, with checked evidence.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::methods::{Settled, settle};
use super::undecided::Undecided;
use crate::kernel::{FitchProof, Judgement, ProofKind, Refutation, Rejection, Theorem};
use crate::prover::derivations::{Distributor, Effort, focused, with_cuts};
use crate::prover::models::quick_truth_table;
use crate::prover::tableau::find_tableau;
use crate::prover::translate::{Terms, UncheckedFitch};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Calculi, Logic, Problem};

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

pub fn answer(problem: &Problem, effort: Effort, budget: &Budget) -> Answer {
    search(problem, effort, budget).bound_to(problem)
}

fn search(problem: &Problem, effort: Effort, budget: &Budget) -> Answer {
    if effort == Effort::Verdict
        && let Some(model) = quick_truth_table(problem)
    {
        return Answer::Unprovable(model.into());
    }
    decided(problem, effort, budget).unwrap_or_else(|undecided| match quick_truth_table(problem) {
        Some(model) if undecided.stop != Stop::Cancelled => Answer::Unprovable(model.into()),
        _ => Answer::Unknown(undecided),
    })
}

fn decided(problem: &Problem, effort: Effort, budget: &Budget) -> Result<Answer, Undecided> {
    Ok(match settle(problem, &Judgement::of(problem.sequent()), effort, budget)? {
        Settled::Proof(proof) => Answer::Provable(Theorem::derived(Arc::new(proof))?),
        Settled::Term(terms) => {
            Answer::Provable(Arc::new(UncheckedFitch::new(&terms).check(budget)?).into())
        }
        Settled::Valid(theorem) => Answer::Provable(theorem),
        Settled::Refuted(refutation) => Answer::Unprovable(refutation),
    })
}

/// A proof as a term, if the sequent has one. In RM that is a proof of R, since mingle is no Fitch rule.
pub fn proof_term(problem: &Problem, budget: &Budget) -> Result<Option<Terms>, Stop> {
    if problem.is_below_r() {
        return match settle(problem, &Judgement::of(problem.sequent()), Effort::Evidence, budget) {
            Ok(Settled::Term(terms)) => Ok(Some(terms)),
            Ok(_) => Ok(None),
            Err(undecided) => Err(undecided.stop),
        };
    }
    let problem = if problem.calculi() == Calculi::Valuations {
        &problem.in_logic_if_possible(Logic::R)
    } else {
        problem
    };
    match answer(problem, Effort::Evidence, budget) {
        Answer::Provable(theorem) => {
            let proof = theorem.derivation().ok_or(Stop::Refused)?;
            Terms::new(theorem.problem(), proof).map(Some).map_err(|_| Stop::Memory)
        }
        Answer::Unprovable(_) => Ok(None),
        Answer::Unknown(undecided) => Err(undecided.stop),
    }
}

/// The same theorem by a closed tableau, or why there is none to show.
pub fn by_tableau(theorem: &Theorem, budget: &Budget) -> Result<Theorem, Rejection> {
    let problem = theorem.problem();
    if let ProofKind::Tableau(_) = theorem.support() {
        return Ok(theorem.clone());
    }
    if let Some(cause) = problem.lack_of_tableaux() {
        return Err(cause.to_owned().into());
    }
    Ok(find_tableau(problem, budget)?.ok_or(Stop::Exhausted)?.into())
}

/// A focused proof of what a Fitch proof proves, in R or LR, and whether it was made from those very lines.
/// Cut elimination is the paper's, for implication; with other connectives the oracle finds a proof anew.
pub fn focus_fitch(proof: &FitchProof, budget: &Budget) -> Result<(Theorem, bool), Stop> {
    let problem = proof.problem().in_logic_if_possible(if proof.problem().logic() == Logic::LR {
        Logic::LR
    } else {
        Logic::R
    });
    if let Some(gentzen) = with_cuts(proof, &problem, budget)? {
        return Ok((Theorem::derived(Arc::new(focused(&gentzen, &problem, budget)?))?, true));
    }
    match answer(&problem, Effort::Evidence, budget) {
        Answer::Provable(theorem) => Ok((theorem, false)),
        Answer::Unprovable(_) => Err(Stop::Refused),
        Answer::Unknown(undecided) => Err(undecided.stop),
    }
}

/// Whether a sequent that LR lacks is known to be a theorem of R, so that no frame refutes it.
pub fn needs_distribution(problem: &Problem, budget: &Budget) -> bool {
    if problem.has_distribution() || !problem.features().lattice() {
        return false;
    }
    let mut search = Distributor::new(
        &problem.in_logic_if_possible(Logic::R),
        &Judgement::of(problem.sequent()),
        Effort::Verdict,
    );
    matches!(search.spread(budget), Ok(Some(_))) || matches!(search.advance(budget), Ok(Some(_)))
}
