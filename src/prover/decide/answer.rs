//! The verdict on a sequent with its checked evidence, and the ways to other forms of a proof.
//!
//! `answer` lets the methods of `methods.rs` settle the sequent, with a quick truth table as a
//! shortcut. For example, `a → b` is false in a row of that table. With `Effort::Verdict`, any
//! evidence will do, so the row is the answer. With `Effort::Evidence`, a person will read the
//! evidence. The answer is then the oracle's certificate, and the row serves only if the methods
//! run out of time or memory.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::methods::{Settled, settle};
use super::undecided::Undecided;
use crate::kernel::{FitchProof, Judgement, ProofKind, Refutation, Rejection, Theorem};
use crate::prover::derivations::{Distributor, Effort, focused, with_cuts};
use crate::prover::models::{SearchDepth, find_frame, find_model, quick_truth_table};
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

/// A verdict together with what it rests on.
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

    /// This answer if its evidence was checked for this very problem, and otherwise no verdict.
    fn bound_to(self, problem: &Problem) -> Self {
        let checked = match &self {
            Self::Provable(theorem) => theorem.problem(),
            Self::Unprovable(refutation) => refutation.problem(),
            Self::Unknown(_) => return self,
        };
        if checked.is_same(problem) { self } else { Self::Unknown(Stop::Refused.into()) }
    }
}

/// Decides a problem in its logic, as far as the budget allows.
pub fn answer(problem: &Problem, effort: Effort, budget: &Budget) -> Answer {
    search(problem, effort, budget).bound_to(problem)
}

fn search(problem: &Problem, effort: Effort, budget: &Budget) -> Answer {
    if effort == Effort::Verdict
        && let Some(model) = quick_truth_table(problem)
    {
        return Answer::Unprovable(model.into());
    }
    match by_methods(problem, effort, budget) {
        Ok(answer) => answer,
        Err(undecided) => match quick_truth_table(problem) {
            Some(model) if undecided.stop != Stop::Cancelled => Answer::Unprovable(model.into()),
            _ => Answer::Unknown(undecided),
        },
    }
}

/// Runs the logic's methods, and has the kernel finish the check of what they find.
fn by_methods(problem: &Problem, effort: Effort, budget: &Budget) -> Result<Answer, Undecided> {
    Ok(match settle(problem, &Judgement::of(problem.sequent()), effort, budget)? {
        Settled::Proof(proof) => Answer::Provable(Theorem::derived(Arc::new(proof))?),
        Settled::Term(terms) => {
            let proof = UncheckedFitch::new(&terms).check(budget)?;
            Answer::Provable(Arc::new(proof).into())
        }
        Settled::Valid(theorem) => Answer::Provable(theorem),
        Settled::Refuted(refutation) => Answer::Unprovable(refutation),
    })
}

/// A proof as a λ-term, or `None` if the sequent has none of that kind. In RM it is a proof of R,
/// since mingle is no Fitch rule.
pub fn proof_term(problem: &Problem, budget: &Budget) -> Result<Option<Terms>, Stop> {
    match problem.calculi() {
        Calculi::Sequents => term_of_derivation(problem, budget),
        Calculi::Valuations => term_of_derivation(&problem.in_logic_if_possible(Logic::R), budget),
        Calculi::RestrictedFitch(_) | Calculi::Tableaux => {
            match settle(problem, &Judgement::of(problem.sequent()), Effort::Evidence, budget) {
                Ok(Settled::Term(terms)) => Ok(Some(terms)),
                Ok(_) => Ok(None),
                Err(undecided) => Err(undecided.stop),
            }
        }
    }
}

/// Like `proof_term`, in R or LR. A derivation that is too long to write out counts as lack of
/// memory.
fn term_of_derivation(problem: &Problem, budget: &Budget) -> Result<Option<Terms>, Stop> {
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
    if let ProofKind::Tableau(_) = theorem.evidence() {
        return Ok(theorem.clone());
    }
    if let Some(cause) = problem.lack_of_tableaux() {
        return Err(cause.to_owned().into());
    }
    Ok(find_tableau(problem, budget)?.ok_or(Stop::Exhausted)?.into())
}

/// Returns a focused derivation, in R or LR, of what a Fitch proof proves. With → alone, the Fitch
/// proof is translated by the paper's cut elimination, and the flag is true. With other connectives
/// the oracle finds a proof anew, and the flag is false.
pub fn focus_fitch(proof: &FitchProof, budget: &Budget) -> Result<(Theorem, bool), Stop> {
    let logic = if proof.problem().has_distribution() { Logic::R } else { Logic::LR };
    let problem = proof.problem().in_logic_if_possible(logic);
    if let Some(gentzen) = with_cuts(proof, &problem, budget)? {
        let derivation = focused(&gentzen, &problem, budget)?;
        return Ok((Theorem::derived(Arc::new(derivation))?, true));
    }
    match answer(&problem, Effort::Evidence, budget) {
        Answer::Provable(theorem) => Ok((theorem, false)),
        Answer::Unprovable(_) => Err(Stop::Refused),
        Answer::Unknown(undecided) => Err(undecided.stop),
    }
}

/// Whether a sequent that LR lacks is known to be a theorem of R, so that no frame refutes it.
pub fn needs_distribution(problem: &Problem, budget: &Budget) -> bool {
    const TINY_FRAME: usize = 3;
    if problem.has_distribution() || !problem.features().lattice() {
        return false;
    }
    let in_r = problem.in_logic_if_possible(Logic::R);
    // The search for lemmas never ends by itself, and most sequents that LR lacks fail in a tiny
    // model of R.
    let is_refuted = if in_r.has_frames() {
        find_frame(&in_r, TINY_FRAME, budget).found.is_some()
    } else {
        find_model(&in_r, SearchDepth::Stock, budget).found.is_some()
    };
    if is_refuted {
        return false;
    }
    let mut search = Distributor::new(&in_r, &Judgement::of(problem.sequent()), Effort::Verdict);
    matches!(search.spread(budget), Ok(Some(_))) || matches!(search.advance(budget), Ok(Some(_)))
}
