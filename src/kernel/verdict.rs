//! What may stand behind "provable" and "unprovable".

use std::sync::Arc;

use super::{Exhaustion, FitchProof, Frame, Tableau, Validity};
use crate::kernel::{Certificate, Compiled, Countermodel, Judgement, Proof, Rejection, Standing};
use crate::syntax::Problem;

/// A sequent that is known to be provable in its problem's logic.
#[derive(Clone, Debug)]
pub struct Theorem(ProofKind);

#[derive(Clone, Debug)]
pub enum ProofKind {
    /// It is finished, and no hypothesis idles in it.
    Derivation(Arc<Proof>),
    Fitch(Arc<FitchProof>),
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
            Standing::Unfinished => Err(format!(
                "the proof is unfinished: its steps are correct, and {} left open",
                proof.open_steps()
            )
            .into()),
            Standing::NearMiss => {
                Err(Rejection::Invalid("an idle step leaves a hypothesis unused".into()))
            }
        }
    }

    pub fn support(&self) -> &ProofKind {
        &self.0
    }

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

#[derive(Clone, Debug)]
pub enum Refutation {
    Certified(Arc<Certified>),
    Modelled(Arc<Countermodel>),
    Framed(Arc<Frame>),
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
