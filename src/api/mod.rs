//! The library's public functions.

use std::sync::OnceLock;
use std::time::Duration;

use crate::output::json::{Document, Fault, read_one};
use crate::output::{Export, Format, Refused, Subject, View};
use crate::prover::decide::{Answer, Effort, Verdict, answer, by_tableau};
use crate::prover::explain::Explanation;
use crate::prover::models::SearchDepth;
use crate::support::budget::{Limits, Stop};
use crate::syntax::{
    Brackets, Charset, Dialect, Logic, LogicName, Negation, Problem, SyntaxError, read,
};

/// How to read a sequent, and what may be spent on it. Start from the default, and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// For each call. 10 seconds by default.
    pub timeout: Duration,
    /// 2048 by default.
    pub memory_mib: u32,
    /// R by default.
    pub logic: LogicName,
    /// Classical by default, as in R.
    pub negation: Negation,
    /// Whether `t` and `f` are the constants, as they are by default, or plain atoms.
    pub constants: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            memory_mib: 2048,
            logic: LogicName::R,
            negation: Negation::Classical,
            constants: true,
        }
    }
}

impl Options {
    fn limits(&self) -> Limits {
        Limits::of_process(self.timeout, self.memory_mib, 1)
    }

    fn read(&self, sequent: &str) -> Result<Problem, SyntaxError> {
        Ok(read(
            sequent,
            Dialect {
                logic: Logic::of(self.logic),
                negation: self.negation,
                constants: self.constants,
                brackets: Some(Brackets::Minimal),
            },
        )?
        .0)
    }
}

/// Just the verdict. It is checked like that of [`prove`], but the evidence need not be fit to read.
pub fn decide(sequent: &str, options: &Options) -> Result<Verdict, SyntaxError> {
    Ok(answer(&options.read(sequent)?, Effort::Verdict, &options.limits().start()).verdict())
}

/// The verdict and its evidence. At classroom size and with → alone, the proof has a shortest λ-term.
pub fn prove(sequent: &str, options: &Options) -> Result<Outcome, SyntaxError> {
    let problem = options.read(sequent)?;
    let limits = options.limits();
    let answer = answer(&problem, Effort::Evidence, &limits.start());
    Ok(Outcome { problem, answer, limits, explanation: OnceLock::new() })
}

/// Checks that a JSON result's evidence bears out its verdict. Of the options only the limits apply.
pub fn check(json: &str, options: &Options) -> Result<(), Fault> {
    let (saved, budget) = read_one(json, &options.limits().start())?;
    saved.check(None, &budget).map(drop)
}

/// What [`prove`] found. An unprovable sequent is explained on first need, which may take another timeout.
#[derive(Debug)]
pub struct Outcome {
    problem: Problem,
    answer: Answer,
    limits: Limits,
    explanation: OnceLock<Option<Explanation>>,
}

impl Outcome {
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

    /// Why the sequent is unprovable, in plain words, if it is.
    pub fn sentence(&self) -> Option<&str> {
        self.explanation().map(|explanation| explanation.diagnosis.sentence.as_str())
    }

    /// The result as JSON, on one line. Fails if that would pass the memory limit.
    pub fn json(&self) -> Result<String, Stop> {
        Ok(Document::of_answer(
            &self.problem,
            &self.answer,
            self.explanation(),
            &self.limits.for_writing(),
        )?
        .json())
    }

    /// The proof or the explanation, for people to read. A tableau may take another timeout to find.
    pub fn export(&self, view: View, format: Format) -> Result<String, Refused> {
        let mut answer = self.answer.clone();
        if let (Answer::Provable(theorem), View::Tableau) = (&mut answer, view) {
            *theorem = by_tableau(theorem, &self.limits.start())
                .map_err(|cause| Refused(cause.to_string()))?;
        }
        let subject = Subject::of(&answer, self.explanation());
        let subject = subject.map_err(|stop| Refused(format!("the verdict is unknown: {stop}")))?;
        Export {
            problem: &self.problem,
            view,
            part: None,
            format,
            charset: Charset::Unicode,
            width: Export::WIDTH,
            limits: self.limits,
        }
        .write(subject)
    }

    fn explanation(&self) -> Option<&Explanation> {
        self.explanation
            .get_or_init(|| {
                Explanation::of(&self.problem, &self.answer, SearchDepth::Any, &self.limits.start())
            })
            .as_ref()
    }
}
