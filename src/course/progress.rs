//! The sequents that the user has proved or refuted by hand.

use std::collections::BTreeSet;

use crate::syntax::{Charset, Logic, Problem};

#[derive(Clone, Debug, Default)]
pub struct Progress(pub BTreeSet<String>);

impl Progress {
    pub fn has(&self, problem: &Problem) -> bool {
        self.0.contains(&Self::name(problem))
    }

    /// What an exercise is remembered by.
    pub fn name(problem: &Problem) -> String {
        let text = problem.text(Charset::Ascii);
        if problem.logic() == Logic::R { text } else { format!("{text} in {}", problem.logic()) }
    }
}
