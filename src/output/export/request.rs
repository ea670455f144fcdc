//! What is to be exported, and how.

use crate::kernel::{Proof, Refutation, Standing, Theorem};
use crate::output::{Listing, Part, View};
use crate::prover::decide::Answer;
use crate::prover::explain::Explanation;
use crate::prover::tableau::TableauDraft;
use crate::support::budget::{Limits, Stop};
use crate::syntax::{Charset, Problem};

/// A format for people to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    Text,
    /// A whole LaTeX document, on pages cut to fit.
    Latex,
    /// LaTeX to paste into a document that loads `amssymb` and `bussproofs`.
    LatexFragment,
    /// A self-contained picture.
    Svg,
    /// A self-contained web page, on which a reader steps through a proof.
    Html,
    /// Slides, as a whole beamer document.
    Beamer,
    /// The slides alone, for a beamer document that loads `amssymb` and `bussproofs`.
    BeamerFragment,
}

/// What an export shows.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// A derivation, finished or not.
    Proof(&'a Proof),
    /// A proof in numbered lines, which may be wrong or unfinished, and the verdict for its
    /// headline.
    Lines(&'a Listing, &'a str),
    /// A tableau, closed or not.
    Tableau(&'a TableauDraft),
    /// A theorem, shown by whatever kind of proof it has.
    Theorem(&'a Theorem),
    /// Why a sequent is unprovable.
    Explanation(&'a Explanation, &'a Refutation),
}

impl<'a> Subject<'a> {
    /// The words with which the headline starts.
    pub(super) fn verdict(self) -> &'a str {
        match self {
            Self::Proof(proof) => match proof.standing() {
                Standing::Complete => "provable",
                Standing::Unfinished => "unfinished proof",
                Standing::NearMiss => "near miss",
            },
            Self::Tableau(draft) if !draft.is_closed() => "unfinished proof",
            Self::Tableau(_) | Self::Theorem(_) => "provable",
            Self::Lines(_, verdict) => verdict,
            Self::Explanation(..) => "unprovable",
        }
    }

    /// The subject for an answer. Fails if there is nothing to show, because the verdict is unknown
    /// or not yet explained.
    pub fn of(answer: &'a Answer, explanation: Option<&'a Explanation>) -> Result<Self, Stop> {
        match answer {
            Answer::Provable(theorem) => {
                Ok(theorem.derivation().map_or(Self::Theorem(theorem), |proof| Self::Proof(proof)))
            }
            Answer::Unprovable(refutation) => {
                Ok(Self::Explanation(explanation.ok_or(Stop::Time)?, refutation))
            }
            Answer::Unknown(undecided) => Err(undecided.stop),
        }
    }
}

/// The settings of one export.
#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub problem: &'a Problem,
    pub view: View,
    /// The one part of the answer to show, or `None` for all of it.
    pub part: Option<Part>,
    pub format: Format,
    pub charset: Charset,
    /// The columns that text may take.
    pub width: usize,
    /// The limits for work that only the export needs, such as checking a Fitch proof.
    pub limits: Limits,
}
