//! All that is known about why a sequent is unprovable: a diagnosis, and countermodels.
//!
//! The verdict rests on one refutation, which may be a certificate. A reader also wants a small
//! frame and a small matrix, so those are searched for here, each with a share of the time. For
//! example, `a → a → b → b` is refuted by a certificate, and is then shown with a frame of two
//! worlds and RM3, the three-valued Sugihara matrix.

use std::sync::Arc;

use super::diagnosis::Diagnosis;
use crate::kernel::{Countermodel, Frame, Refutation};
use crate::prover::decide::{Answer, needs_distribution};
use crate::prover::models::{
    MOST_WORLDS, SearchDepth, SearchResult, find_frame, find_model, four_values, matrix_of,
};
use crate::support::budget::{Budget, PATIENCE};
use crate::syntax::{ModelKind, Problem};

#[derive(Clone, Debug)]
pub struct Explanation {
    pub diagnosis: Diagnosis,
    pub models: Models,
}

/// The countermodels to show, each with how far the search for it got.
#[derive(Clone, Debug, Default)]
pub struct Models {
    pub frame: SearchResult<Arc<Frame>>,
    pub matrix: SearchResult<Countermodel>,
}

impl Explanation {
    /// The explanation of an answer, or `None` unless that is "unprovable". The caller is waiting,
    /// so each part gets a share of the time.
    pub fn of(
        problem: &Problem,
        answer: &Answer,
        depth: SearchDepth,
        budget: &Budget,
    ) -> Option<Self> {
        let Answer::Unprovable(refutation) = answer else { return None };
        let diagnosis = Diagnosis::new(problem, &budget.fraction(2).turn(PATIENCE));
        Some(Self { diagnosis, models: Models::of(problem, refutation, depth, budget) })
    }
}

impl Models {
    /// Each search gets one part in this many of the time that is left.
    const SHARE: u32 = 5;

    pub fn of(
        problem: &Problem,
        refutation: &Refutation,
        depth: SearchDepth,
        budget: &Budget,
    ) -> Self {
        let share = || budget.fraction(Self::SHARE).turn(PATIENCE);
        let frame = Self::frame(problem, refutation, depth, &share());
        let matrix = Self::matrix(problem, refutation, frame.found.as_deref(), depth, &share());
        Self { frame, matrix }
    }

    /// The frame that settled the verdict, or else a smallest one.
    pub fn frame(
        problem: &Problem,
        refutation: &Refutation,
        depth: SearchDepth,
        budget: &Budget,
    ) -> SearchResult<Arc<Frame>> {
        /// Up to this size a search takes next to no time.
        const QUICK: usize = 3;
        if let Refutation::Framed(frame) = refutation {
            return SearchResult {
                found: Some(frame.clone()),
                searched: frame.worlds().size() - 1,
            };
        }
        if !problem.has_frames() {
            return SearchResult::default();
        }
        let quick = find_frame(problem, QUICK, budget);
        // A sequent of LR that lacks only distribution is a theorem of R. No frame refutes that, so
        // a long search would be in vain.
        if quick.found.is_some()
            || depth == SearchDepth::Stock
            || needs_distribution(problem, &budget.fraction(2))
        {
            return quick;
        }
        find_frame(problem, MOST_WORLDS, budget)
    }

    /// The matrix that settled the verdict, or else a small one. Where the lattice has to be
    /// distributive, the search for a smallest one is slow, and the frame's own matrix stands in.
    pub fn matrix(
        problem: &Problem,
        refutation: &Refutation,
        frame: Option<&Frame>,
        depth: SearchDepth,
        budget: &Budget,
    ) -> SearchResult<Countermodel> {
        if problem.model_kind() == ModelKind::FourValues
            && let Some(row) = frame.and_then(four_values)
        {
            return SearchResult { found: Some(row), searched: 1 };
        }
        if let Refutation::Modelled(model) = refutation {
            return SearchResult {
                found: Some(Countermodel::clone(model)),
                searched: model.algebra().size() - 1,
            };
        }
        let derived = frame.and_then(|frame| matrix_of(frame, problem));
        // Below R the search may well be in vain, since the matrices are models of R and refute
        // nothing that only a weaker logic lacks. A slow search is held to the ready-made small
        // matrices.
        let is_slow = problem.is_below_r() || (problem.distributes() && frame.is_some());
        let search = find_model(problem, if is_slow { SearchDepth::Stock } else { depth }, budget);
        SearchResult { found: search.found.or(derived), ..search }
    }
}
