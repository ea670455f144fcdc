//! Reads and checks one piece of work: a JSON result, a typed Fitch proof or a typed countermodel.
//!
//! Grading and the commands `check` and `prove` all come here, so that they take the same texts.

use std::borrow::Cow;
use std::sync::Arc;

use super::WorkKind;
use crate::handwork::{Directives, TypedModel, TypedProof, check_length, without_prose};
use crate::output::json::{Checked, Fault, Saved, read_one};
use crate::support::budget::Budget;
use crate::syntax::{Dialect, Problem, in_plain_letters};

/// A piece of work that has been read, and not yet checked.
pub enum Work {
    /// A JSON result, with what is left of the budget after reading it.
    Saved(Saved, Budget),
    Fitch(TypedProof),
    Countermodel(TypedModel),
}

impl Work {
    /// Reads work that states its own sequent. `dialect` has the default logic and notation. The
    /// text's own `#!` options outweigh that, and the caller's `flags` outweigh both.
    pub fn read(
        text: &str,
        flags: Directives,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let dialect = flags.over(Directives::of(text)).applied_to(dialect);
        let text = &*without_prose(text);
        match WorkKind::of(text) {
            Some(WorkKind::Json) => Self::read_json(text, budget),
            Some(WorkKind::Countermodel) if !TypedModel::has_refutes_line(text) => {
                Err(Fault::Unreadable(
                    "a line such as \"refutes p -> q -> p\" has to say what it refutes".into(),
                ))
            }
            Some(WorkKind::Countermodel) => Ok(Self::Countermodel(TypedModel::read(
                within_limit(text)?,
                None,
                dialect,
                budget,
            )?)),
            Some(WorkKind::Fitch) => {
                // Nothing has been checked yet, so a rejection here means that the text is bad.
                match TypedProof::read(within_limit(text)?, dialect, budget).map_err(Fault::from) {
                    Err(Fault::Rejected(cause)) => Err(Fault::Unreadable(cause)),
                    read => read.map(Self::Fitch),
                }
            }
            None => Err(Fault::Unreadable(
                "it is no JSON result, no Fitch proof and no countermodel".into(),
            )),
        }
    }

    /// Reads an answer to a given problem. A text of no known `kind` is read as a Fitch proof, so
    /// that the student is told about its first wrong line.
    pub fn read_for(
        text: &str,
        kind: Option<WorkKind>,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        match kind {
            // Files of the first release may have mathematical letters such as 𝑝, which are turned
            // into plain ones.
            Some(WorkKind::Json) => Self::read_json(&in_plain_letters(text), budget),
            Some(WorkKind::Countermodel) => {
                let model = TypedModel::read(
                    within_limit(text)?,
                    Some(problem),
                    problem.dialect(),
                    budget,
                )?;
                Ok(Self::Countermodel(model))
            }
            Some(WorkKind::Fitch) | None => {
                Ok(Self::Fitch(TypedProof::read_for(within_limit(text)?, problem, budget)?))
            }
        }
    }

    /// Reads a JSON result. In an answers file, lines of comment may stand around it.
    fn read_json(text: &str, budget: &Budget) -> Result<Self, Fault> {
        let is_comment = |line: &str| line.trim_start().starts_with('#');
        let mut bare = Cow::from(text);
        if text.lines().any(is_comment) {
            bare = text.lines().filter(|line| !is_comment(line)).collect();
        }
        let (saved, left) = read_one(&bare, budget)?;
        Ok(Self::Saved(saved, left))
    }

    /// Has the kernel check the work. A JSON result is checked in the logic of `flags`, if they
    /// name one, and else in its own.
    pub fn check(&self, flags: Directives, budget: &Budget) -> Result<Checked, Fault> {
        Ok(match self {
            Self::Saved(saved, left) => saved.check(flags.logic, left)?,
            Self::Fitch(proof) => Checked::Theorem(Arc::new(proof.check(budget)?).into()),
            Self::Countermodel(model) => Checked::Refuted(model.check_saved(budget)?, Vec::new()),
        })
    }
}

/// Returns the text, unless it is too long for typed work.
fn within_limit(text: &str) -> Result<&str, Fault> {
    check_length(text).map_err(Fault::Unreadable)?;
    Ok(text)
}
