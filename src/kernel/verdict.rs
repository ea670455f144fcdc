//! What may stand behind the verdicts "provable" and "unprovable".
//!
//! A `Theorem` guarantees that its problem's sequent is provable in its problem's logic, and a
//! `Refutation` that it is not. Most checkers show that much by themselves. Two do not, and the
//! rest of their check is here. A `Proof` may be unfinished or be about another judgement, which
//! `Theorem::derived` rules out. A `Certificate` speaks only of a machine, which `Certified::new`
//! ties to a sequent.
//!
//! Both kinds of verdict carry the problem that they were checked for. Whoever asked has to compare
//! it with their own, by `Problem::is_same`.

use std::sync::Arc;

use crate::kernel::{
    Certificate, Compiled, Countermodel, Exhaustion, FitchProof, Frame, Judgement, Proof,
    Rejection, Standing, Tableau, Validity,
};
use crate::syntax::Problem;

/// A sequent that is known to be provable in its problem's logic.
#[derive(Clone, Debug)]
pub struct Theorem(ProofKind);

/// The evidence behind a `Theorem`.
#[derive(Clone, Debug)]
pub enum ProofKind {
    /// A sequent derivation that is finished, and leaves no hypothesis unused.
    Derivation(Arc<Proof>),
    Fitch(Arc<FitchProof>),
    /// A check of every valuation, which proves a sequent in RM.
    Valuations(Arc<Validity>),
    Tableau(Arc<Tableau>),
}

impl From<Tableau> for Theorem {
    fn from(tableau: Tableau) -> Self {
        Self(ProofKind::Tableau(Arc::new(tableau)))
    }
}

impl From<Arc<FitchProof>> for Theorem {
    fn from(proof: Arc<FitchProof>) -> Self {
        Self(ProofKind::Fitch(proof))
    }
}

impl From<Validity> for Theorem {
    fn from(validity: Validity) -> Self {
        Self(ProofKind::Valuations(Arc::new(validity)))
    }
}

impl Theorem {
    /// Accepts a checked derivation if it concludes its problem's sequent, counts in that problem's
    /// logic, and has neither an open nor an idle step.
    pub fn derived(proof: Arc<Proof>) -> Result<Self, Rejection> {
        let asked = Judgement::of(proof.problem().sequent());
        Rejection::unless(
            *proof.conclusion() == asked,
            "the root step does not conclude the sequent",
        )?;
        Rejection::unless(
            !proof.problem().is_below_r(),
            "a sequent proof counts only in R, LR and RM",
        )?;
        match proof.standing() {
            Standing::Complete => Ok(Self(ProofKind::Derivation(proof))),
            Standing::Unfinished => {
                let open = proof.open_steps();
                Err(format!("the proof is unfinished: its steps are correct, and {open} left open")
                    .into())
            }
            Standing::NearMiss => {
                Err(Rejection::Invalid("an idle step leaves a hypothesis unused".into()))
            }
        }
    }

    /// The evidence that shows the sequent to be provable.
    pub fn evidence(&self) -> &ProofKind {
        &self.0
    }

    /// The sequent derivation behind it. `None` if its evidence is of another kind.
    pub fn derivation(&self) -> Option<&Arc<Proof>> {
        match &self.0 {
            ProofKind::Derivation(proof) => Some(proof),
            ProofKind::Fitch(_) | ProofKind::Valuations(_) | ProofKind::Tableau(_) => None,
        }
    }

    pub fn problem(&self) -> &Problem {
        match &self.0 {
            ProofKind::Derivation(proof) => proof.problem(),
            ProofKind::Fitch(proof) => proof.problem(),
            ProofKind::Valuations(validity) => validity.problem(),
            ProofKind::Tableau(tableau) => tableau.problem(),
        }
    }
}

/// Evidence that a sequent is unprovable in its problem's logic. Anyone can build this enum, but
/// only from what a checker has made.
#[derive(Clone, Debug)]
pub enum Refutation {
    /// The sequent's machine has no run.
    Certified(Arc<Certified>),
    /// An algebra gives the sequent a value that is not designated.
    Modelled(Arc<Countermodel>),
    /// The sequent is false at a normal world of a frame.
    Framed(Arc<Frame>),
    /// A complete search has found no proof.
    Exhausted(Arc<Exhaustion>),
}

impl From<Countermodel> for Refutation {
    fn from(model: Countermodel) -> Self {
        Self::Modelled(Arc::new(model))
    }
}

impl Refutation {
    /// The one problem that it was checked for.
    pub fn problem(&self) -> &Problem {
        match self {
            Self::Certified(certified) => &certified.problem,
            Self::Modelled(model) => model.problem(),
            Self::Framed(frame) => frame.problem(),
            Self::Exhausted(search) => search.problem(),
        }
    }
}

/// A certificate for the very machine that a sequent compiles to.
#[derive(Debug)]
pub struct Certified {
    problem: Problem,
    compiled: Arc<Compiled>,
    certificate: Certificate,
}

impl Certified {
    /// Accepts a certificate if it was checked for this machine, and if the machine has a run
    /// whenever its sequent is provable.
    pub fn new(compiled: Arc<Compiled>, certificate: Certificate) -> Result<Self, Rejection> {
        Rejection::unless(
            certificate.is_for(compiled.machine()),
            "it was checked for another machine",
        )?;
        let Some(problem) = compiled.decided().cloned() else {
            return Err(Rejection::Invalid("it shows only that LR has no proof".into()));
        };
        Ok(Self { problem, compiled, certificate })
    }

    pub fn compiled(&self) -> &Compiled {
        &self.compiled
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }
}
