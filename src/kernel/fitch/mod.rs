//! Anderson and Belnap's natural deduction: numbered lines in nested subproofs, each with the indices of the
//! hypotheses that it has used.

pub mod audit;
pub mod proof;
mod rules;

use std::fmt;

use crate::syntax::FormulaId;

/// Sorted. Hypotheses and premises are indexed from 1, as they appear.
pub type Indices = Vec<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FitchLine {
    /// How many subproofs it lies in.
    pub depth: usize,
    pub formula: FormulaId,
    pub ground: Ground,
    pub cites: Vec<Cite>,
    /// The indices that its writer claims for it, if any.
    pub written: Option<Indices>,
}

/// Lines are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cite {
    Line(usize),
    Subproof(usize, usize),
}

impl Cite {
    pub fn renumbered(self, number: impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Line(line) => Self::Line(number(line)),
            Self::Subproof(first, last) => Self::Subproof(number(first), number(last)),
        }
    }
}

impl fmt::Display for Cite {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(number) => write!(out, "{number}"),
            Self::Subproof(first, last) => write!(out, "{first}–{last}"),
        }
    }
}

/// The rule that justifies a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Premise,
    /// It opens a subproof.
    Hypothesis,
    /// It joins the hypothesis just above it, for `∘E`.
    SecondHypothesis,
    Reiteration,
    Repetition,
    ImpliesIntro,
    ImpliesElim,
    AndIntro,
    AndElim,
    OrIntro,
    OrElim,
    IffIntro,
    IffElim,
    Distribution,
    NegationIntro,
    ModusTollens,
    DoubleNegation,
    Reductio,
    FusionIntro,
    FusionElim,
    TruthIntro,
    TruthElim,
    TopIntro,
    ZeroElim,
    BangIntro,
    BangElim,
    BangWeaken,
    /// Still to be proved, from all that it cites.
    Open,
}

impl Ground {
    pub fn is_assumption(self) -> bool {
        [Self::Premise, Self::Hypothesis, Self::SecondHypothesis].contains(&self)
    }

    /// Whether the logics that have only implication have it.
    pub fn is_implicational(self) -> bool {
        use Ground::{Hypothesis, ImpliesElim, ImpliesIntro, Open, Premise, Reiteration, Repetition};
        [Premise, Hypothesis, Reiteration, Repetition, ImpliesIntro, ImpliesElim, Open].contains(&self)
    }

    pub fn label(self) -> &'static str {
        self.form().0
    }

    /// What it cites, as in `i, j–k`.
    pub fn pattern(self) -> &'static str {
        self.form().1
    }

    fn form(self) -> (&'static str, &'static str) {
        match self {
            Self::Premise => ("premise", ""),
            Self::Hypothesis | Self::SecondHypothesis => ("hyp", ""),
            Self::Reiteration => ("reit", "i"),
            Self::Repetition => ("rep", "i"),
            Self::ImpliesIntro => ("→I", "i–j"),
            Self::ImpliesElim => ("→E", "i, j"),
            Self::AndIntro => ("∧I", "i, j"),
            Self::AndElim => ("∧E", "i"),
            Self::OrIntro => ("∨I", "i"),
            Self::OrElim => ("∨E", "i, j–k, l–m"),
            Self::IffIntro => ("↔I", "i, j"),
            Self::IffElim => ("↔E", "i"),
            Self::Distribution => ("dist", "i"),
            Self::NegationIntro => ("¬I", "i"),
            Self::ModusTollens => ("MT", "i, j"),
            Self::DoubleNegation => ("DN", "i"),
            Self::Reductio => ("RAA", "i–j"),
            Self::FusionIntro => ("∘I", "i, j"),
            Self::FusionElim => ("∘E", "i, j–k"),
            Self::TruthIntro => ("tI", ""),
            Self::TruthElim => ("tE", "i, j"),
            Self::TopIntro => ("⊤I", "i, …"),
            Self::ZeroElim => ("0E", "i, …"),
            Self::BangIntro => ("!I", "i"),
            Self::BangElim => ("!E", "i"),
            Self::BangWeaken => ("!W", "i, j"),
            Self::Open => ("open", "i, …"),
        }
    }
}

/// `{1,3}`.
pub fn indices_text(indices: &[usize]) -> String {
    format!("{{{}}}", indices.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
}
