//! The verdict on a sequent, with its evidence.

use std::sync::OnceLock;

use super::derivation::Derivation;
use super::model::{Frame, Matrix};
use super::options::Options;
use super::sequent::Sequent;
use crate::kernel::Refutation;
use crate::output::json::Document;
use crate::output::{Export, Format, Refused, Subject, View};
use crate::prover::decide::{Answer, Effort, Verdict, answer, by_tableau};
use crate::prover::explain::Explanation;
use crate::prover::models::SearchDepth;
use crate::support::budget::{Limits, Stop};
use crate::syntax::{Charset, Problem, SyntaxError};

/// What [`prove`](crate::prove) found, or [`verify`](crate::verify) accepted.
///
/// An unprovable sequent is explained when a method first needs that, which may take another
/// timeout.
#[derive(Debug)]
pub struct Outcome {
    problem: Problem,
    answer: Answer,
    /// The further refutations of a verified JSON result, which may hold a frame and a matrix
    /// beside the refutation in `answer`.
    other_refutations: Vec<Refutation>,
    limits: Limits,
    explanation: OnceLock<Option<Explanation>>,
}

impl Sequent {
    /// Like [`decide`](crate::decide). Fails if the logic does not take its connectives, or it is
    /// too large.
    pub fn decide(&self, options: &Options) -> Result<Verdict, SyntaxError> {
        Ok(answer(&self.problem(options)?, Effort::Verdict, &options.limits().start()).verdict())
    }

    /// Like [`prove`](crate::prove). Fails if the logic does not take its connectives, or it is too
    /// large.
    pub fn prove(&self, options: &Options) -> Result<Outcome, SyntaxError> {
        Ok(Outcome::search(self.problem(options)?, options.limits()))
    }
}

impl Outcome {
    pub(super) fn search(problem: Problem, limits: Limits) -> Self {
        let answer = answer(&problem, Effort::Evidence, &limits.start());
        Self::new(problem, answer, limits)
    }

    pub(super) fn new(problem: Problem, answer: Answer, limits: Limits) -> Self {
        Self {
            problem,
            answer,
            other_refutations: Vec::new(),
            limits,
            explanation: OnceLock::new(),
        }
    }

    pub(super) fn also_refuted_by(self, other_refutations: Vec<Refutation>) -> Self {
        Self { other_refutations, ..self }
    }

    /// Provable, unprovable or unknown.
    pub fn verdict(&self) -> Verdict {
        self.answer.verdict()
    }

    /// Why the verdict is unknown, if it is.
    pub fn stop(&self) -> Option<Stop> {
        if let Answer::Unknown(undecided) = self.answer { Some(undecided.stop) } else { None }
    }

    /// The sequent as it was read, in canonical ASCII.
    pub fn sequent(&self) -> String {
        self.problem.text(Charset::Ascii)
    }

    /// The sequent as it was read, as a value.
    pub fn question(&self) -> Sequent {
        Sequent::of(&self.problem)
    }

    /// The logic that the verdict holds in, as [`Options::set_logic`] takes it.
    pub fn logic(&self) -> String {
        self.problem.logic().to_string()
    }

    /// Why the sequent is unprovable, in plain words, if it is.
    pub fn sentence(&self) -> Option<&str> {
        self.explanation().map(|explanation| explanation.diagnosis.sentence.as_str())
    }

    /// The proof, if it is a sequent derivation, as those that are found in R and LR are. The other
    /// logics have other kinds of proof, which [`export`](Self::export) and [`json`](Self::json)
    /// give.
    pub fn derivation(&self) -> Option<Derivation<'_>> {
        let Answer::Provable(theorem) = &self.answer else { return None };
        theorem.derivation().map(|proof| Derivation::new(proof))
    }

    /// A frame that refutes the sequent, if it is unprovable and one is found in time.
    pub fn frame(&self) -> Option<Frame<'_>> {
        for refutation in self.refutations() {
            if let Refutation::Framed(frame) = refutation {
                return Some(Frame::new(frame));
            }
        }
        self.explanation()?.models.frame.found.as_deref().map(Frame::new)
    }

    /// A matrix that refutes the sequent, if it is unprovable and one is found in time. Below R
    /// only the matrices of R are tried.
    pub fn matrix(&self) -> Option<Matrix<'_>> {
        for refutation in self.refutations() {
            if let Refutation::Modelled(model) = refutation {
                return Some(Matrix::new(model));
            }
        }
        self.explanation()?.models.matrix.found.as_ref().map(Matrix::new)
    }

    /// The result as JSON, on one line. Fails if that would pass the memory limit.
    pub fn json(&self) -> Result<String, Stop> {
        let budget = self.limits.for_writing();
        Ok(Document::of_answer(&self.problem, &self.answer, self.explanation(), &budget)?.json())
    }

    /// The proof or the explanation, for people to read. A tableau may take another timeout to
    /// find.
    pub fn export(&self, view: View, format: Format) -> Result<String, Refused> {
        let mut answer = self.answer.clone();
        if let (Answer::Provable(theorem), View::Tableau) = (&mut answer, view) {
            *theorem = by_tableau(theorem, &self.limits.start())
                .map_err(|cause| Refused(cause.to_string()))?;
        }
        let subject = Subject::of(&answer, self.explanation())
            .map_err(|stop| Refused(format!("the verdict is unknown: {stop}")))?;
        let export = Export {
            problem: &self.problem,
            view,
            part: None,
            format,
            charset: Charset::Unicode,
            width: Export::WIDTH,
            limits: self.limits,
        };
        export.write(subject)
    }

    /// The refutations that are at hand with no further search.
    fn refutations(&self) -> impl Iterator<Item = &Refutation> {
        let first =
            if let Answer::Unprovable(refutation) = &self.answer { Some(refutation) } else { None };
        first.into_iter().chain(&self.other_refutations)
    }

    fn explanation(&self) -> Option<&Explanation> {
        let explain =
            || Explanation::of(&self.problem, &self.answer, SearchDepth::Any, &self.limits.start());
        self.explanation.get_or_init(explain).as_ref()
    }
}
