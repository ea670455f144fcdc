//! Grades a saved proof against a sheet. Only the steps count: the file's word on itself is never taken.

use rustc_hash::FxHashMap;

use super::Exercise;
use crate::budget::Budget;
use crate::report::{Checked, Saved, read_one};
use crate::syntax::{Charset, Dialect, Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Correct,
    Incomplete,
    Invalid(String),
    NotOnSheet,
}

impl Mark {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incomplete => "incomplete",
            Self::Invalid(_) => "invalid",
            Self::NotOnSheet => "not-on-sheet",
        }
    }
}

pub struct Grader {
    labels: FxHashMap<Vec<String>, String>,
    /// The teacher's, not the file's.
    dialect: Dialect,
}

impl Grader {
    pub fn new(sheet: &[Exercise], dialect: Dialect) -> Self {
        let readable =
            sheet.iter().rev().filter_map(|exercise| Some((&exercise.reading.as_ref().ok()?.0, exercise)));
        Self {
            labels: readable.map(|(problem, exercise)| (key(problem), exercise.label.clone())).collect(),
            dialect,
        }
    }

    /// The label of the exercise that a saved text answers, or an empty one, and its mark.
    pub fn grade(&self, text: &str, budget: &Budget) -> (&str, Mark) {
        let (document, budget) = match read_one(text, budget) {
            Ok((Saved::Sequent(document), budget)) => (document, budget),
            Ok((Saved::System(_), _)) => return ("", Mark::NotOnSheet),
            Err(fault) => return ("", Mark::Invalid(fault.to_string())),
        };
        let label = match document.problem(self.dialect).map(|problem| self.labels.get(&key(&problem))) {
            Ok(Some(label)) => label,
            Ok(None) => return ("", Mark::NotOnSheet),
            Err(fault) => return ("", Mark::Invalid(fault.to_string())),
        };
        let mark = match document.evidence(self.dialect, &budget) {
            Ok(Checked::Unfinished(_)) => Mark::Incomplete,
            Ok(_) => Mark::Correct,
            Err(fault) => Mark::Invalid(fault.to_string()),
        };
        (label, mark)
    }
}

/// Equal for sequents that differ only in the order of their hypotheses.
fn key(problem: &Problem) -> Vec<String> {
    let mut texts: Vec<_> =
        problem.sequent.formulas().map(|id| problem.formulas.text(id, Charset::Ascii)).collect();
    texts[..problem.sequent.hypotheses.len()].sort_unstable();
    texts
}
