//! Reads saved results, and hands their evidence to the checkers. Nothing here searches.

use std::sync::Arc;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::document::{Document, ExplanationRecord, FORMAT};
use super::system::SystemDocument;
use crate::budget::{Budget, Stop};
use crate::bvass::{Compiled, Task};
use crate::calculus::{Algebra, Countermodel, Judgement, Proof, Refusal, Rule, Standing};
use crate::explain::Verdict;
use crate::syntax::{Charset, Dialect, Formulas, Problem, printable, read_sequent};

/// Why a saved result was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It is damaged, from a newer format, or not a result at all.
    #[error("{}", printable(.0))]
    Unreadable(String),
    /// Its evidence does not show what it claims.
    #[error("{}", printable(.0))]
    Rejected(String),
    /// The check itself ran out of time or memory.
    #[error("the check did not finish: {0}")]
    Stopped(Stop),
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Invalid(cause) => Self::Rejected(cause),
            Refusal::Stopped(stop) => Self::Stopped(stop),
        }
    }
}

#[derive(Debug)]
pub enum Saved {
    Sequent(Box<Document>),
    System(Box<SystemDocument>),
}

/// What the checkers accepted.
#[derive(Debug)]
pub enum Checked {
    /// Finished or not.
    Proof(Problem, Arc<Proof>),
    Refutation {
        problem: Problem,
        certificate: bool,
        countermodel: bool,
    },
    System(Task, bool),
}

/// The results in a text: one, or one after another as `batch` prints them.
pub fn read_all(text: &str) -> impl Iterator<Item = Result<Saved, Fault>> {
    #[derive(Deserialize)]
    struct Header {
        format: u64,
        system: Option<IgnoredAny>,
    }
    let damaged =
        |error| Fault::Unreadable(format!("this is not a germane result, or it is damaged: {error}"));
    let mut headers = serde_json::Deserializer::from_str(text).into_iter::<Header>();
    let mut start = 0;
    std::iter::from_fn(move || {
        let header = headers.next()?.map_err(damaged);
        let json = &text[std::mem::replace(&mut start, headers.byte_offset())..start];
        Some(header.and_then(|header| match header {
            Header { format: FORMAT, system: None } => serde_json::from_str(json).map(Saved::Sequent).map_err(damaged),
            Header { format: FORMAT, .. } => serde_json::from_str(json).map(Saved::System).map_err(damaged),
            Header { format, .. } => Err(Fault::Unreadable(format!(
                "it is in format {format}, and this germane reads format {FORMAT}; a newer version may open it"
            ))),
        }))
    })
}

pub fn read_one(text: &str) -> Result<Saved, Fault> {
    let mut results = read_all(text);
    let first = results.next().unwrap_or_else(|| Err(Fault::Unreadable("the file is empty".into())))?;
    match results.next() {
        None => Ok(first),
        Some(_) => Err(Fault::Unreadable("more text follows the first result".into())),
    }
}

impl Saved {
    /// Accepts only a decided result whose evidence bears out its verdict.
    pub fn check(&self, budget: &Budget) -> Result<Checked, Fault> {
        let document = match self {
            Self::System(document) => {
                return Ok(document.check(budget).map(|(task, yes)| Checked::System(task, yes))?);
            }
            Self::Sequent(document) => document,
        };
        let checked = document.evidence(document.dialect(), budget)?;
        let shown = match &checked {
            Checked::Proof(_, proof) if proof.standing() == Standing::Unfinished => {
                let open = proof.steps.iter().filter(|step| step.rule == Rule::Open).count();
                return Err(Fault::Rejected(format!(
                    "the proof is unfinished: its steps are correct, and {open} left open"
                )));
            }
            Checked::Proof(..) => Verdict::Provable,
            _ => Verdict::Unprovable,
        };
        if shown == document.verdict() {
            return Ok(checked);
        }
        Err(Fault::Rejected(format!("its verdict is {}, but its evidence shows {shown}", document.verdict())))
    }
}

impl Document {
    pub fn dialect(&self) -> Dialect {
        Dialect { negation: self.negation, constants: self.constants.unwrap_or(true) }
    }

    pub fn problem(&self, dialect: Dialect) -> Result<Problem, Fault> {
        let mut formulas = Formulas::new(dialect.constants);
        let unreadable = |error| Fault::Unreadable(format!("its sequent cannot be read at {error}"));
        let sequent = read_sequent(&self.sequent, &mut formulas).map_err(unreadable)?;
        Ok(Problem::new(formulas, sequent, dialect.negation))
    }

    pub fn has_evidence(&self) -> bool {
        self.proof.is_some() || self.explanation.is_some()
    }

    /// Checks the evidence in the given dialect, whatever the document says of its dialect and its verdict.
    pub fn evidence(&self, dialect: Dialect, budget: &Budget) -> Result<Checked, Fault> {
        let mut problem = self.problem(dialect)?;
        match (&self.proof, &self.explanation) {
            (Some(record), _) => {
                let derivation = record.derivation(Arc::make_mut(&mut problem.formulas), budget)?;
                let proof = Proof::check(derivation, &Judgement::of(&problem.sequent), &problem, budget)?;
                if proof.standing() == Standing::NearMiss {
                    return Err(Fault::Rejected("an idle step leaves a hypothesis unused".into()));
                }
                Ok(Checked::Proof(problem, Arc::new(proof)))
            }
            (None, Some(explanation)) => refutation(explanation, problem, budget),
            (None, None) => Err(Fault::Rejected("it holds neither a proof nor an explanation".into())),
        }
    }
}

fn refutation(
    explanation: &ExplanationRecord,
    mut problem: Problem,
    budget: &Budget,
) -> Result<Checked, Fault> {
    let ExplanationRecord { certificate, countermodel, near_miss, .. } = explanation;
    let within = |part: &'static str| {
        move |refusal| match refusal {
            Refusal::Invalid(cause) => Fault::Rejected(format!("its {part} is wrong: {cause}")),
            Refusal::Stopped(stop) => Fault::Stopped(stop),
        }
    };
    let judgement = Judgement::of(&problem.sequent);
    if certificate.is_none() && countermodel.is_none() {
        return Err(Fault::Rejected("it has neither a certificate nor a countermodel".into()));
    }
    if let Some(certificate) = certificate {
        let compiled = Compiled::new(&problem, &judgement, budget).map_err(Fault::Stopped)?;
        let (states, counters) = compiled.names(&problem.formulas, budget).map_err(Fault::Stopped)?;
        certificate.check(&compiled.machine, &states, &counters, budget).map_err(within("certificate"))?;
    }
    if let Some(model) = countermodel {
        let value = |atom| model.valuation.get(&problem.formulas.text(atom, Charset::Ascii)).copied();
        let checked = Algebra::check(model.tables()).and_then(|algebra| match algebra.size() == model.size {
            true => Countermodel::check(Arc::new(algebra), value, &problem),
            false => Err("its size is not that of its tables".into()),
        });
        checked.map_err(Refusal::Invalid).map_err(within("countermodel"))?;
    }
    if let Some(near_miss) = near_miss {
        let derivation = near_miss.derivation(Arc::make_mut(&mut problem.formulas), budget);
        derivation
            .and_then(|steps| Proof::check(steps, &judgement, &problem, budget))
            .map_err(within("near miss"))?;
    }
    Ok(Checked::Refutation {
        problem,
        certificate: certificate.is_some(),
        countermodel: countermodel.is_some(),
    })
}
