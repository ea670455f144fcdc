//! The result of grading one answer: its mark, and what else the teacher should know.

use super::Help;
use crate::output::json::Fault;

const PROSE: &str = "prose around the answer was passed over";

/// How good an answer is. The marks are ordered from the worst to the best, and of several answers
/// to one exercise the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// The sheet has no such label or sequent, or the label could mean two exercises.
    NotOnSheet,
    /// A whole file cannot be read as text, as a PDF cannot.
    Unreadable,
    /// A step is wrong, or the answer is damaged.
    Invalid,
    /// Nothing is wrong, but the work is blank or not finished.
    Incomplete,
    /// A limit stopped the check.
    Unchecked,
    Correct,
}

impl Mark {
    /// Returns the word for the mark in tables and in feedback.
    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incomplete => "incomplete",
            Self::Invalid => "invalid",
            Self::NotOnSheet => "not-on-sheet",
            Self::Unchecked => "unchecked",
            Self::Unreadable => "unreadable",
        }
    }
}

/// One answer with its mark.
#[derive(Clone, Debug)]
pub struct Graded {
    /// The label of the exercise. It is empty if it cannot be told which exercise is meant.
    pub label: String,
    pub mark: Mark,
    /// The kind of answer: `proof` or `refutation`, or empty if it is neither.
    pub answer: &'static str,
    /// Why it got this mark. A correct answer mostly has no cause.
    pub cause: String,
    /// Whether the student had hints, or saw the solution.
    pub help: Help,
    /// Whether prose around the work was passed over.
    pub has_prose: bool,
    /// Whether the answer's label stood on a line such as `Question 2`, without the `==` of a
    /// proper header.
    pub has_loose_heading: bool,
    /// The answer as it was handed in.
    pub work: String,
}

impl Graded {
    pub fn new(mark: Mark, cause: impl ToString) -> Self {
        Self {
            label: String::new(),
            mark,
            answer: "",
            cause: cause.to_string(),
            help: Help::default(),
            has_prose: false,
            has_loose_heading: false,
            work: String::new(),
        }
    }

    /// Joins the cause, the help that was taken and any note on prose into one line.
    pub fn remarks(&self) -> String {
        let mut remarks = Vec::new();
        if !self.cause.is_empty() {
            remarks.push(self.cause.as_str());
        }
        remarks.extend(self.help.words());
        if self.has_prose {
            remarks.push(PROSE);
        }
        remarks.join("; ")
    }
}

impl From<Fault> for Graded {
    fn from(fault: Fault) -> Self {
        let mark = match fault {
            Fault::Stopped(_) => Mark::Unchecked,
            Fault::Rejected(_) | Fault::Unreadable(_) => Mark::Invalid,
        };
        Self::new(mark, fault)
    }
}
