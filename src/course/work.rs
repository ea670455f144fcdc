//! Any one piece of work in a text, whichever way it is written.

use std::borrow::Cow;
use std::sync::Arc;

use super::WorkKind;
use crate::handwork::{Directives, TypedModel, TypedProof, check_length, without_prose};
use crate::output::json::{Checked, Fault, Saved, read_one};
use crate::support::budget::Budget;
use crate::syntax::{Dialect, Problem, in_plain_letters};

/// Read, and not yet checked.
pub enum Work {
    /// With what is left of the budget.
    Saved(Saved, Budget),
    Fitch(TypedProof),
    Countermodel(TypedModel),
}

impl Work {
    /// Work that says itself what it is about. `flags` outweigh the text's own `#!` options, and those outweigh
    /// the dialect.
    pub fn read(
        text: &str,
        flags: Directives,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let dialect = flags.over(Directives::of(text)).applied(dialect);
        let text = &*without_prose(text);
        match WorkKind::of(text) {
            Some(WorkKind::Json) => Self::saved(text, budget),
            Some(WorkKind::Countermodel) if !TypedModel::names_its_formula(text) => {
                Err(Fault::Unreadable(
                    "a line such as \"refutes p -> q -> p\" has to say what it refutes".into(),
                ))
            }
            Some(WorkKind::Countermodel) => {
                Ok(Self::Countermodel(TypedModel::read(typed(text)?, None, dialect, budget)?))
            }
            Some(WorkKind::Fitch) => {
                match TypedProof::read(typed(text)?, dialect, budget).map_err(Fault::from) {
                    Err(Fault::Rejected(cause)) => Err(Fault::Unreadable(cause)),
                    read => read.map(Self::Fitch),
                }
            }
            None => Err(Fault::Unreadable(
                "it is no JSON result, no Fitch proof and no countermodel".into(),
            )),
        }
    }

    /// An answer to a problem. What is of no kind is taken for a Fitch proof, whose first wrong line says why.
    pub fn read_for(
        text: &str,
        kind: Option<WorkKind>,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        match kind {
            // The first release saved a letter in the font that it was typed in.
            Some(WorkKind::Json) => Self::saved(&in_plain_letters(text), budget),
            Some(WorkKind::Countermodel) => {
                let sketch =
                    TypedModel::read(typed(text)?, Some(problem), problem.dialect(), budget)?;
                Ok(Self::Countermodel(sketch))
            }
            Some(WorkKind::Fitch) | None => {
                Ok(Self::Fitch(TypedProof::read_for(typed(text)?, problem, budget)?))
            }
        }
    }

    /// In an answers file, comments may stand around it.
    fn saved(text: &str, budget: &Budget) -> Result<Self, Fault> {
        let is_comment = |line: &str| line.trim_start().starts_with('#');
        let mut bare = Cow::from(text);
        if text.lines().any(is_comment) {
            bare = text.lines().filter(|line| !is_comment(line)).collect();
        }
        let (saved, left) = read_one(&bare, budget)?;
        Ok(Self::Saved(saved, left))
    }

    /// A JSON result is checked in the logic of `flags`, if they name one, and else in its own.
    pub fn check(&self, flags: Directives, budget: &Budget) -> Result<Checked, Fault> {
        Ok(match self {
            Self::Saved(saved, left) => saved.check(flags.logic, left)?,
            Self::Fitch(script) => Checked::Theorem(Arc::new(script.check(budget)?).into()),
            Self::Countermodel(sketch) => Checked::Refuted(sketch.check_saved(budget)?, Vec::new()),
        })
    }
}

fn typed(text: &str) -> Result<&str, Fault> {
    check_length(text).map_err(Fault::Unreadable)?;
    Ok(text)
}
