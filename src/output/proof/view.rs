//! The ways to show a proof.

use crate::kernel::{Calculus, Derivation, Proof, Rule, StepId};
use crate::output::{InferenceFigure, Line, Notation, Skeleton, Tone};

/// A style of proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The focusing calculus FR→
    #[default]
    Focused,
    /// Gentzen's sequent calculus LR→
    Sequent,
    /// Natural deduction, with Anderson and Belnap's dependence indices
    Fitch,
    /// The λI-term and its type
    Lambda,
    /// Numbered lines from axioms, by modus ponens and adjunction
    Hilbert,
    /// A closed tableau, by the conditions on the logic's frames
    Tableau,
}

impl View {
    /// Those of one derivation.
    pub(crate) const ALL: [Self; 5] =
        [Self::Focused, Self::Sequent, Self::Fitch, Self::Lambda, Self::Hilbert];

    /// FR→, LR→ and λI are for implication alone.
    pub(crate) fn title(self, proof: &Proof) -> &'static str {
        let problem = proof.problem();
        let is_implicational = problem.features().is_implicational() && !problem.has_reductio();
        let is_cut_free = !proof.uses(Rule::Cut);
        match self {
            Self::Focused if is_implicational && is_cut_free => "Focused proof, FR→",
            Self::Focused => "Focused proof",
            Self::Sequent if is_implicational => "Sequent proof, LR→",
            Self::Sequent => "Sequent proof",
            Self::Fitch => "Fitch proof",
            Self::Lambda if is_implicational && !proof.uses(Rule::Idle) => "λI-term",
            Self::Lambda => "λ-term",
            Self::Hilbert => "Hilbert proof",
            Self::Tableau => "Tableau",
        }
    }

    /// The one whose sequents it shows.
    pub(crate) fn calculus(self) -> Calculus {
        if self == Self::Sequent { Calculus::Gentzen } else { Calculus::Focused }
    }

    pub(crate) fn is_tree(self) -> bool {
        matches!(self, Self::Focused | Self::Sequent)
    }

    /// A proof made in LR→ has no focus to show.
    pub(crate) fn for_proof(self, proof: &Derivation) -> Self {
        if self == Self::Focused && proof.calculus == Calculus::Gentzen {
            Self::Sequent
        } else {
            self
        }
    }

    pub(crate) fn skeleton(self, proof: &Derivation) -> Skeleton {
        Skeleton::of(proof, if self == Self::Sequent { &[Rule::Focus, Rule::Release] } else { &[] })
    }

    /// A step of a tree view, without its premises.
    pub(crate) fn inference(
        self,
        proof: &Derivation,
        step: StepId,
        notation: &Notation,
    ) -> InferenceFigure {
        let conclusion = notation.judgement(&proof[step].conclusion, self.calculus());
        let label = |rule: Rule, tone| Some(Line::new(notation.charset.fit(rule.label()), tone));
        let (rule, stand_in) = match proof[step].rule {
            Rule::Open => (None, Some(Line::new("?", Tone::Unsure))),
            Rule::Idle => {
                let unused =
                    notation.within(24).name(proof.principal(step, notation.problem.formulas()));
                (Some(Line::new("idle: ", Tone::Bad).and(unused, Tone::Marked)), None)
            }
            Rule::Atomic if self == Self::Sequent => (label(Rule::Identity, Tone::Rule), None),
            rule => (label(rule, Tone::Rule), None),
        };
        InferenceFigure { conclusion, rule, stand_in, premises: Vec::new() }
    }
}
