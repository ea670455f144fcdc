//! The result for one sequent.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::certificate::CertificateRecord;
use super::proof::ProofRecord;
use crate::budget::{Budget, Stop};
use crate::explain::{Answer, Change, Explanation, Reason, Verdict, model_name};
use crate::kernel::{Countermodel, Proof, Refutation, Standing, Table, Tables, Value};
use crate::syntax::{Charset, Negation, Problem};

pub(super) const FORMAT: u64 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub struct Document {
    pub(super) format: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub(super) sequent: String,
    #[serde(default)]
    logic: String,
    #[serde(default)]
    pub(super) negation: Negation,
    /// Present, and false, only where `t` and `f` are plain atoms.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) constants: Option<bool>,
    verdict: Verdict,
    /// Why the verdict is unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    stopped: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) proof: Option<ProofRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) explanation: Option<ExplanationRecord>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ExplanationRecord {
    reason: Option<Reason>,
    sentence: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    core: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near_miss: Option<ProofRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    repairs: Vec<RepairRecord>,
    pub countermodel: Option<ModelRecord>,
    /// With no countermodel, the largest size that the search finished.
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<usize>,
    pub certificate: Option<CertificateRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct RepairRecord {
    change: String,
    hypotheses: Vec<String>,
    sequent: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct ModelRecord {
    pub size: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    designated: Vec<Value>,
    implication: Table,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fusion: Option<Table>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bang: Option<Vec<Value>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    t: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    f: Option<Value>,
    pub valuation: BTreeMap<String, Value>,
}

impl Document {
    fn bare(problem: &Problem, verdict: Verdict) -> Self {
        Self {
            format: FORMAT,
            label: None,
            sequent: problem.text(Charset::Ascii),
            logic: problem.logic().name(Charset::Ascii).into(),
            negation: problem.negation,
            constants: (!problem.formulas.has_constants()).then_some(false),
            verdict,
            stopped: None,
            seconds: None,
            proof: None,
            explanation: None,
        }
    }

    /// A proof, finished or not.
    pub fn of_proof(proof: &Proof, budget: &Budget) -> Result<Self, Stop> {
        let problem = proof.problem();
        let verdict =
            if proof.standing() == Standing::Complete { Verdict::Provable } else { Verdict::Unknown };
        Ok(Self {
            proof: Some(ProofRecord::new(proof, &problem.formulas, budget)?),
            ..Self::bare(problem, verdict)
        })
    }

    pub fn of_stop(problem: &Problem, stop: Stop) -> Self {
        Self { stopped: Some(stop.to_string()), ..Self::bare(problem, Verdict::Unknown) }
    }

    /// Fails if the evidence is too large to write out within the budget.
    pub fn of_answer(
        problem: &Problem,
        answer: &Answer,
        explanation: Option<&Explanation>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let refutation = match answer {
            Answer::Provable(theorem) => return Self::of_proof(theorem.proof(), budget),
            Answer::Unknown(stop) => return Ok(Self::of_stop(problem, *stop)),
            Answer::Unprovable(refutation) => refutation,
        };
        let mut record =
            explanation.map(|known| ExplanationRecord::new(problem, known, budget)).unwrap_or_default();
        match refutation {
            Refutation::Certified(certified) => match certified.compiled().names(&problem.formulas, budget) {
                Ok((states, counters)) => {
                    record.certificate =
                        Some(CertificateRecord::new(certified.certificate(), &states, &counters))
                }
                Err(stop) if record.countermodel.is_none() => return Err(stop),
                Err(_) => {}
            },
            Refutation::Modelled(model) => {
                _ = record.countermodel.get_or_insert_with(|| ModelRecord::new(problem, model))
            }
        }
        Ok(Self { explanation: Some(record), ..Self::bare(problem, Verdict::Unprovable) })
    }

    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// On one line.
    pub fn json(&self) -> String {
        // Serialising fails only for maps whose keys are not strings, and there are none.
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl ExplanationRecord {
    fn new(problem: &Problem, Explanation { diagnosis, search }: &Explanation, budget: &Budget) -> Self {
        let texts =
            |formulas: &[_]| formulas.iter().map(|&id| problem.formulas.text(id, Charset::Ascii)).collect();
        let repairs = diagnosis.repairs.iter().map(|repair| RepairRecord {
            change: if repair.change == Change::Drop { "drop" } else { "bang" }.into(),
            hypotheses: texts(&repair.hypotheses),
            sequent: repair.problem.text(Charset::Ascii),
        });
        Self {
            reason: diagnosis.reason,
            sentence: Charset::Ascii.fit(&diagnosis.sentence).into_owned(),
            core: texts(&diagnosis.core),
            near_miss: diagnosis
                .near_miss
                .as_ref()
                .and_then(|proof| ProofRecord::new(proof, &problem.formulas, budget).ok()),
            repairs: repairs.collect(),
            countermodel: search.model.as_ref().map(|model| ModelRecord::new(problem, model)),
            searched_to: search.model.is_none().then_some(search.searched),
            certificate: None,
        }
    }
}

impl ModelRecord {
    fn new(problem: &Problem, model: &Countermodel) -> Self {
        let Tables { designated, implication, fusion, truth, falsity, bang } = model.algebra().tables();
        let valuation =
            problem.atoms().map(|atom| (problem.formulas.text(atom, Charset::Ascii), model.value(atom)));
        let features = problem.features;
        Self {
            size: implication.len(),
            name: model_name(model.algebra()).map(String::from),
            designated,
            implication,
            fusion: fusion.filter(|_| features.fusion),
            bang,
            t: truth.filter(|_| features.truth),
            f: falsity,
            valuation: valuation.collect(),
        }
    }

    pub fn tables(&self) -> Tables {
        Tables {
            designated: self.designated.clone(),
            implication: self.implication.clone(),
            fusion: self.fusion.clone(),
            truth: self.t,
            falsity: self.f,
            bang: self.bang.clone(),
        }
    }
}
