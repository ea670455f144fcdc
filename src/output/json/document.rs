//! The result for one sequent.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::certificate::CertificateRecord;
use super::model::{FrameRecord, ModelRecord};
use super::proof::ProofRecord;
use super::tableau::TableauRecord;
use crate::handwork::TypedProof;
use crate::kernel::{
    Calculus, Exhaustion, Proof, ProofKind, Refutation, Rule, Standing, Theorem, postulates_of,
};
use crate::prover::decide::{Answer, Verdict};
use crate::prover::explain::{Explanation, Reason, RepairKind};
use crate::prover::models::matrix_logic;
use crate::prover::tableau::TableauDraft;
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Brackets, Calculi, Charset, Features, Logic, Negation, Problem};

/// A result gets the earliest format whose readers can check it.
pub(super) const FIRST_FORMAT: u64 = 1;
pub(super) const SECOND_FORMAT: u64 = 2;
const THIRD_FORMAT: u64 = 3;
pub(super) const FOURTH_FORMAT: u64 = 4;

#[derive(Debug, Serialize, Deserialize)]
pub struct Document {
    pub(super) format: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub(super) sequent: String,
    #[serde(default)]
    pub(super) logic: String,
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
    /// Whether a proof in R with ∧ or ∨ uses distribution.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) distribution: Option<bool>,
    /// The lines of a typed Fitch proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) fitch: Option<Vec<String>>,
    /// In RM, the size of the Sugihara chain in which every valuation is designated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) chain: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) tableau: Option<TableauRecord>,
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
    /// Apart from the other, which earlier releases check without `reductio`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near_miss_by_reductio: Option<ProofRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    repairs: Vec<RepairRecord>,
    /// The sequent with `⊨`, if that holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    as_consequence: Option<String>,
    /// The sequent with its premises in an order in which it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    reordered: Option<String>,
    /// A logic with more postulates, in which it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    holds_in: Option<String>,
    pub countermodel: Option<ModelRecord>,
    /// With no countermodel, the largest size that the search finished.
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<usize>,
    /// Below R, whose matrices `searched_to` speaks of. The logic itself has more, and those are not tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_among: Option<String>,
    pub frame: Option<FrameRecord>,
    /// In RW, how many sequents a search went through before it ended with no proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<usize>,
    pub certificate: Option<CertificateRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct RepairRecord {
    change: String,
    hypotheses: Vec<String>,
    sequent: String,
}

impl Document {
    fn bare(problem: &Problem, verdict: Verdict) -> Self {
        let format = if problem.is_consequence()
            || problem.logic().is_sum()
            || !problem.has_fitch_proofs()
        {
            THIRD_FORMAT
        } else if problem.features().additive() || problem.logic() != Logic::R {
            SECOND_FORMAT
        } else {
            FIRST_FORMAT
        };
        Self {
            format,
            label: None,
            sequent: problem.text(Charset::Ascii),
            logic: if format > FIRST_FORMAT {
                problem.logic().to_string()
            } else {
                fragment(problem).into()
            },
            negation: problem.negation(),
            constants: (!problem.formulas().has_constants()).then_some(false),
            verdict,
            stopped: None,
            seconds: None,
            proof: None,
            distribution: None,
            fitch: None,
            chain: None,
            tableau: None,
            explanation: None,
        }
    }

    /// A proof, finished or not.
    pub fn of_proof(proof: &Proof, budget: &Budget) -> Result<Self, Stop> {
        let problem = proof.problem();
        let verdict = if proof.standing() == Standing::Complete {
            Verdict::Provable
        } else {
            Verdict::Unknown
        };
        let distribution = problem.distributes().then(|| proof.uses_distribution());
        let document = Self {
            proof: Some(ProofRecord::new(proof, problem.formulas(), budget)?),
            distribution,
            ..Self::bare(problem, verdict)
        };
        let has_new_rule = proof.calculus == Calculus::Focused && proof.uses(Rule::Cut);
        Ok(if has_new_rule { document.in_new_format(problem) } else { document })
    }

    pub fn of_theorem(theorem: &Theorem, budget: &Budget) -> Result<Self, Stop> {
        let bare =
            || Self::bare(theorem.problem(), Verdict::Provable).in_new_format(theorem.problem());
        Ok(match theorem.support() {
            ProofKind::Derivation(proof) => Self::of_proof(proof, budget)?,
            ProofKind::Fitch(proof) => {
                let script = TypedProof::of_lines(
                    &proof.problem().with_brackets(Brackets::Minimal),
                    proof.lines().iter().cloned(),
                );
                Self { fitch: Some(script.text().lines().map(String::from).collect()), ..bare() }
            }
            ProofKind::Valuations(validity) => Self { chain: Some(validity.size()), ..bare() },
            ProofKind::Tableau(tableau) => Self::of_tableau(&TableauDraft::of(tableau), budget)?,
        })
    }

    /// A tableau, closed or not.
    pub fn of_tableau(tableau: &TableauDraft, budget: &Budget) -> Result<Self, Stop> {
        let verdict = if tableau.is_closed() { Verdict::Provable } else { Verdict::Unknown };
        let bare = Self::bare(&tableau.problem, verdict).in_new_format(&tableau.problem);
        // Readers of format 3 take a postulate about the star only where ¬ occurs, and in RM.
        let problem = &tableau.problem;
        let uses_star =
            postulates_of(tableau.steps()).iter().any(|postulate| postulate.law().has_star());
        let is_new =
            uses_star && !problem.has_reductio() && problem.calculi() != Calculi::Valuations;
        let format = if is_new { FOURTH_FORMAT } else { THIRD_FORMAT };
        Ok(Self { format, tableau: Some(TableauRecord::new(tableau, budget)?), ..bare })
    }

    fn in_new_format(self, problem: &Problem) -> Self {
        Self { format: self.format.max(SECOND_FORMAT), logic: problem.logic().to_string(), ..self }
    }

    pub fn of_stop(problem: &Problem, stop: impl ToString) -> Self {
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
            Answer::Provable(theorem) => return Self::of_theorem(theorem, budget),
            Answer::Unknown(stop) => return Ok(Self::of_stop(problem, *stop)),
            Answer::Unprovable(refutation) => refutation,
        };
        let mut record = explanation
            .map(|known| ExplanationRecord::new(problem, known, budget))
            .unwrap_or_default();
        match refutation {
            Refutation::Certified(certified) => match certified
                .compiled()
                .names(problem.formulas(), budget)
            {
                Ok((states, counters)) => {
                    record.certificate =
                        Some(CertificateRecord::new(certified.certificate(), &states, &counters))
                }
                Err(stop) if record.countermodel.is_none() && record.frame.is_none() => {
                    return Err(stop);
                }
                Err(_) => {}
            },
            Refutation::Modelled(model) => {
                _ = record.countermodel.get_or_insert_with(|| ModelRecord::new(problem, model))
            }
            Refutation::Exhausted(_) => {
                // The count depends on the order of the arena, so it is taken as a reader will take it.
                let read_back = Self::bare(problem, Verdict::Unprovable).problem(problem.dialect());
                let search = Exhaustion::check(&read_back.map_err(|_| Stop::Refused)?, budget)?;
                record.exhausted = Some(search.sequents());
            }
            Refutation::Framed(frame) => {
                _ = record.frame.get_or_insert_with(|| FrameRecord::new(frame))
            }
        }
        let has_only_a_frame = record.certificate.is_none() && record.countermodel.is_none();
        let document =
            Self { explanation: Some(record), ..Self::bare(problem, Verdict::Unprovable) };
        Ok(if has_only_a_frame { document.in_new_format(problem) } else { document })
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
    fn new(
        problem: &Problem,
        Explanation { diagnosis, models }: &Explanation,
        budget: &Budget,
    ) -> Self {
        let texts = |formulas: &[_]| {
            formulas.iter().map(|&id| problem.formulas().text(id, Charset::Ascii)).collect()
        };
        let repairs = diagnosis.repairs.iter().filter_map(|repair| {
            let change = match repair.change {
                RepairKind::Drop => "drop",
                RepairKind::Reuse => "bang",
                RepairKind::Conjoin => "conjoin",
                RepairKind::Preserve | RepairKind::Reorder | RepairKind::Strengthen => return None,
            };
            let sequent = repair.problem.text(Charset::Ascii);
            Some(RepairRecord {
                change: change.into(),
                hypotheses: texts(&repair.hypotheses),
                sequent,
            })
        });
        let after = |change| {
            Some(&diagnosis.repairs.iter().find(|repair| repair.change == change)?.problem)
        };
        let record =
            |proof: &Arc<Proof>| ProofRecord::new(proof, proof.problem().formulas(), budget).ok();
        let by_reductio = diagnosis.near_miss.as_ref().filter(|_| diagnosis.near_run().is_none());
        let is_among_others = models.matrix.found.is_none() && problem.is_below_r();
        Self {
            reason: diagnosis.reason,
            sentence: Charset::Ascii.fit(&diagnosis.sentence).into_owned(),
            core: texts(&diagnosis.core),
            near_miss: diagnosis.near_run().and_then(record),
            near_miss_by_reductio: by_reductio.and_then(record),
            repairs: repairs.collect(),
            as_consequence: after(RepairKind::Preserve).map(|changed| changed.text(Charset::Ascii)),
            reordered: after(RepairKind::Reorder).map(|changed| changed.text(Charset::Ascii)),
            holds_in: after(RepairKind::Strengthen).map(|changed| changed.logic().to_string()),
            countermodel: models
                .matrix
                .found
                .as_ref()
                .map(|model| ModelRecord::new(problem, model)),
            searched_to: models.matrix.found.is_none().then_some(models.matrix.searched),
            searched_among: is_among_others
                .then(|| format!("matrices of {}", matrix_logic(problem))),
            frame: models.frame.found.as_deref().map(FrameRecord::new),
            exhausted: None,
            certificate: None,
        }
    }
}

/// Format 1 names the smallest logic of the paper's last theorem that holds the sequent.
fn fragment(problem: &Problem) -> &'static str {
    match problem.features() {
        Features { bang: true, .. } if problem.has_reductio() => "MELLC",
        _ if problem.has_reductio() => "MLLC",
        Features { falsity: true, .. } => "IMELZC",
        Features { bang: true, .. } => "IMELLC",
        Features { fusion: true, .. } => "IMLLC",
        Features { truth: true, .. } => "R->t",
        _ => "R->",
    }
}
