//! A checked derivation, to read step by step.

use std::fmt;

use super::formula::Formula;
use crate::kernel::{Judgement, Proof, StepId};

/// A sequent derivation that the kernel has accepted. For `A, B ⊨ C` it derives `A ∧ B ∧ t → C`.
///
/// One step may be a premise of several others. So [`steps`](Self::steps) may be short while a walk
/// down from the [`root`](Self::root) is exponentially long.
///
/// ```
/// let outcome = germane::prove("(a -> a -> b) -> a -> b", &germane::Options::default())?;
/// let derivation = outcome.derivation().unwrap();
///
/// let root = derivation.root();
/// assert_eq!(root.rule(), "→R");
/// let premise = root.premises().next().unwrap();
/// assert_eq!(premise.hypotheses(), ["a -> a -> b".parse()?]);
/// assert_eq!(premise.goal().to_string(), "a -> b");
///
/// // The hypothesis a is used twice, so it is copied once.
/// assert_eq!(derivation.steps().filter(|step| step.rule() == "C").count(), 1);
/// # Ok::<(), germane::SyntaxError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Derivation<'a> {
    proof: &'a Proof,
}

/// One use of a rule, with the sequent that it concludes.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    proof: &'a Proof,
    id: StepId,
}

impl<'a> Derivation<'a> {
    pub(super) fn new(proof: &'a Proof) -> Self {
        Self { proof }
    }

    /// The step that concludes the whole sequent.
    pub fn root(&self) -> Step<'a> {
        Step { proof: self.proof, id: self.proof.root }
    }

    /// Every step once, each after its premises.
    pub fn steps(&self) -> impl Iterator<Item = Step<'a>> + use<'a> {
        let proof = self.proof;
        proof.ids().map(move |id| Step { proof, id })
    }
}

impl<'a> Step<'a> {
    /// Its place among the [`steps`](Derivation::steps), counted from 0.
    pub fn index(&self) -> usize {
        self.id.index()
    }

    /// The label of its rule, such as `→L` or `focus`. The manual's page on notation lists the
    /// rules.
    pub fn rule(&self) -> &'static str {
        self.proof[self.id].rule.label()
    }

    /// The steps that it follows from, from left to right.
    pub fn premises(&self) -> impl Iterator<Item = Step<'a>> + use<'a> {
        let proof = self.proof;
        proof[self.id].premises.iter().map(move |&id| Step { proof, id })
    }

    /// The hypotheses of its sequent besides the one in focus, with a repeat for each copy.
    pub fn hypotheses(&self) -> Vec<Formula> {
        let arena = self.proof.problem().formulas();
        self.conclusion().context.iter().map(|id| Formula::of(arena, id)).collect()
    }

    /// The hypothesis that is being taken apart, if one is in focus.
    pub fn focus(&self) -> Option<Formula> {
        self.conclusion().focus.map(|id| Formula::of(self.proof.problem().formulas(), id))
    }

    /// The formula that its sequent proves.
    pub fn goal(&self) -> Formula {
        Formula::of(self.proof.problem().formulas(), self.conclusion().goal)
    }

    fn conclusion(&self) -> &Judgement {
        &self.proof[self.id].conclusion
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Step")
            .field("rule", &self.rule())
            .field("hypotheses", &self.hypotheses())
            .field("focus", &self.focus())
            .field("goal", &self.goal())
            .finish_non_exhaustive()
    }
}
