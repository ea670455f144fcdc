//! The styles in which a proof can be shown, and how a step looks in the two that are trees.
//!
//! The focused and the sequent view show the same derivation. The sequent view hides the steps that
//! only move the focus, and prints the formula in focus as an ordinary hypothesis.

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
    /// The views that a derivation has, which are all but the tableau.
    pub(crate) const ALL: [Self; 5] =
        [Self::Focused, Self::Sequent, Self::Fitch, Self::Lambda, Self::Hilbert];

    /// The heading for a proof in this view. The names FR→, LR→ and λI are used only where the
    /// proof keeps to those systems.
    pub(crate) fn title(self, proof: &Proof) -> &'static str {
        let problem = proof.problem();
        // The paper's calculi have → alone and no reductio, and its FR→ has no cut.
        let is_implicational = problem.features().is_implicational() && !problem.has_reductio();
        let is_cut_free = !proof.uses(Rule::Cut);
        match self {
            Self::Focused if is_implicational && is_cut_free => "Focused proof, FR→",
            Self::Focused => "Focused proof",
            Self::Sequent if is_implicational => "Sequent proof, LR→",
            Self::Sequent => "Sequent proof",
            Self::Fitch => "Fitch proof",
            // In a λI-term every variable is used, which an idle step breaks.
            Self::Lambda if is_implicational && !proof.uses(Rule::Idle) => "λI-term",
            Self::Lambda => "λ-term",
            Self::Hilbert => "Hilbert proof",
            Self::Tableau => "Tableau",
        }
    }

    /// The calculus in whose notation this view prints a sequent.
    pub(crate) fn calculus(self) -> Calculus {
        if self == Self::Sequent { Calculus::Gentzen } else { Calculus::Focused }
    }

    /// Whether the view is a tree of sequents.
    pub(crate) fn is_tree(self) -> bool {
        matches!(self, Self::Focused | Self::Sequent)
    }

    /// The view to use in place of this one. A proof made in LR→ has no focus to show, so it gets
    /// the sequent view.
    pub(crate) fn for_proof(self, proof: &Derivation) -> Self {
        if self == Self::Focused && proof.calculus == Calculus::Gentzen {
            Self::Sequent
        } else {
            self
        }
    }

    /// The shape of the proof without the steps that this view hides.
    pub(crate) fn skeleton(self, proof: &Derivation) -> Skeleton {
        let hidden: &[Rule] =
            if self == Self::Sequent { &[Rule::Focus, Rule::Release] } else { &[] };
        Skeleton::of(proof, hidden)
    }

    /// Draws one step of a tree view, without its premises.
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
                const UNUSED_COLUMNS: usize = 24;
                let unused = proof.principal(step, notation.problem.formulas());
                let unused = notation.within(UNUSED_COLUMNS).name(unused);
                (Some(Line::new("idle: ", Tone::Bad).and(unused, Tone::Marked)), None)
            }
            // With no focus in sight, the rule that ends a focus is the plain identity axiom.
            Rule::Atomic if self == Self::Sequent => (label(Rule::Identity, Tone::Rule), None),
            rule => (label(rule, Tone::Rule), None),
        };
        InferenceFigure { conclusion, rule, stand_in, premises: Vec::new() }
    }
}
