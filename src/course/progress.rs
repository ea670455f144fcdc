//! The sequents that the user has proved or refuted by hand. A host keeps them between runs.

use std::collections::BTreeSet;

use crate::syntax::{Charset, Logic, Problem};

/// The set of solved problems, each under its `Progress::name`.
#[derive(Clone, Debug, Default)]
pub struct Progress(pub BTreeSet<String>);

impl Progress {
    pub fn has(&self, problem: &Problem) -> bool {
        self.0.contains(&Self::name(problem))
    }

    /// Returns the text that a problem is remembered by: its sequent, and its logic unless that is
    /// R.
    pub fn name(problem: &Problem) -> String {
        let text = problem.text(Charset::Ascii);
        if problem.logic() == Logic::R { text } else { format!("{text} in {}", problem.logic()) }
    }
}
