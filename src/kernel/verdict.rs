//! What may stand behind "provable" and "unprovable".

use std::sync::Arc;

use super::Frame;
use crate::kernel::{Certificate, Compiled, Countermodel, Judgement, Proof, Rejection, Standing};

/// A finished proof of a problem's own sequent, in which no hypothesis idles.
#[derive(Clone, Debug)]
pub struct Theorem(Arc<Proof>);

impl Theorem {
    pub fn derived(proof: Arc<Proof>) -> Result<Self, Rejection> {
        let asked = Judgement::of(&proof.problem().sequent);
        Rejection::unless(*proof.conclusion() == asked, "the root step does not conclude the sequent")?;
        let is_unrestricted = proof.problem().logic.traits().restriction.is_none();
        Rejection::unless(is_unrestricted, "in this logic only a Fitch proof counts")?;
        match proof.standing() {
            Standing::Complete => Ok(Self(proof)),
            Standing::Unfinished => Err(format!(
                "the proof is unfinished: its steps are correct, and {} left open",
                proof.open_steps()
            )
            .into()),
            Standing::NearMiss => Err(Rejection::Invalid("an idle step leaves a hypothesis unused".into())),
        }
    }

    pub fn proof(&self) -> &Arc<Proof> {
        &self.0
    }
}

#[derive(Clone, Debug)]
pub enum Refutation {
    Certified(Arc<Certified>),
    Modelled(Countermodel),
    Framed(Arc<Frame>),
}

/// A certificate for the very machine that a sequent compiles to.
#[derive(Debug)]
pub struct Certified {
    compiled: Arc<Compiled>,
    certificate: Certificate,
}

impl Certified {
    pub fn new(compiled: Arc<Compiled>, certificate: Certificate) -> Result<Self, Rejection> {
        Rejection::unless(certificate.is_for(compiled.machine()), "it was checked for another machine")?;
        Rejection::unless(compiled.is_complete(), "it shows only that LR has no proof")?;
        Ok(Self { compiled, certificate })
    }

    pub fn compiled(&self) -> &Compiled {
        &self.compiled
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }
}
