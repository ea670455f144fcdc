//! The JSON result for one sequent, and how it is made from an answer.
//!
//! A result has the sequent, how to read it, the verdict, and the evidence for that. It starts like
//! this:
//!
//! ```text
//! {"format":1,"sequent":"a -> a","logic":"R->","negation":"classical","verdict":"provable",…
//! ```
//!
//! Each result gets the earliest format whose readers can check it, so that an older germane reads
//! all that it can.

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

/// The format for R without ∧, ∨ and their units.
pub(super) const FIRST_FORMAT: u64 = 1;
/// The second format adds ∧, ∨ and their units, other logics, and evidence such as frames and Fitch
/// proofs.
pub(super) const SECOND_FORMAT: u64 = 2;
/// The third format adds tableaux, sequents with `⊨`, and logics that are sums or have no Fitch
/// proofs.
const THIRD_FORMAT: u64 = 3;
/// The fourth format adds tableaux that use a postulate about the star where no ¬ occurs.
pub(super) const FOURTH_FORMAT: u64 = 4;

/// The result for one sequent. A field that does not apply is left out of the JSON.
#[derive(Debug, Serialize, Deserialize)]
pub struct Document {
    pub(super) format: u64,
    /// The label of the sequent on its sheet.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub(super) sequent: String,
    /// The name of the logic. In format 1 it names a fragment of R, and readers ignore it.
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
    /// How long the answer took.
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

/// Why a sequent is unprovable. The models, the certificate, the search and the near misses are
/// checked when it is read, and the other fields are only for people.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct ExplanationRecord {
    reason: Option<Reason>,
    sentence: String,
    /// Hypotheses that no proof uses all of. If any one of them may go unused, there is a proof
    /// that uses the others.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    core: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near_miss: Option<ProofRecord>,
    /// A near miss that needs the rule `reductio`. It has a field of its own, since earlier
    /// releases check `near_miss` without that rule.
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
    /// If no matrix was found, the largest size of matrix that was searched through.
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<usize>,
    /// Below R, the logic whose matrices `searched_to` speaks of. The problem's own logic has more
    /// matrices than that one, and the others are not tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_among: Option<String>,
    pub frame: Option<FrameRecord>,
    /// In RW, how many sequents a search went through before it ended with no proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<usize>,
    pub certificate: Option<CertificateRecord>,
}

/// A change to some hypotheses that makes the sequent provable, and the sequent after it.
#[derive(Debug, Serialize, Deserialize)]
struct RepairRecord {
    change: String,
    hypotheses: Vec<String>,
    sequent: String,
}

impl Document {
    /// A result with a verdict and no evidence, in the earliest format that has the problem.
    fn bare(problem: &Problem, verdict: Verdict) -> Self {
        // A consequence is a sequent with `⊨`.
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

    /// The result for a derivation. The verdict is unknown unless that is a whole proof.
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
        // The first format has no cut in a focused proof.
        let has_new_rule = proof.calculus == Calculus::Focused && proof.uses(Rule::Cut);
        Ok(if has_new_rule { document.past_first_format(problem) } else { document })
    }

    pub fn of_theorem(theorem: &Theorem, budget: &Budget) -> Result<Self, Stop> {
        // A Fitch proof or a chain needs at least the second format.
        let bare = || {
            Self::bare(theorem.problem(), Verdict::Provable).past_first_format(theorem.problem())
        };
        Ok(match theorem.evidence() {
            ProofKind::Derivation(proof) => Self::of_proof(proof, budget)?,
            ProofKind::Fitch(proof) => {
                let typed = TypedProof::of_lines(
                    &proof.problem().with_brackets(Brackets::Minimal),
                    proof.lines().iter().cloned(),
                );
                Self { fitch: Some(typed.text().lines().map(String::from).collect()), ..bare() }
            }
            ProofKind::Valuations(validity) => Self { chain: Some(validity.size()), ..bare() },
            ProofKind::Tableau(tableau) => Self::of_tableau(&TableauDraft::of(tableau), budget)?,
        })
    }

    /// The result for a tableau. The verdict is unknown unless that is closed.
    pub fn of_tableau(tableau: &TableauDraft, budget: &Budget) -> Result<Self, Stop> {
        let verdict = if tableau.is_closed() { Verdict::Provable } else { Verdict::Unknown };
        let bare = Self::bare(&tableau.problem, verdict).past_first_format(&tableau.problem);
        // Readers of format 3 take a postulate about the star only where ¬ occurs, and in RM.
        let problem = &tableau.problem;
        let uses_star =
            postulates_of(tableau.steps()).iter().any(|postulate| postulate.law().has_star());
        let is_in_rm = problem.calculi() == Calculi::Valuations;
        let needs_fourth_format = uses_star && !problem.has_classical_negation() && !is_in_rm;
        let format = if needs_fourth_format { FOURTH_FORMAT } else { THIRD_FORMAT };
        Ok(Self { format, tableau: Some(TableauRecord::new(tableau, budget)?), ..bare })
    }

    /// Raises the result to at least the second format, in which `logic` is the logic's own name.
    fn past_first_format(self, problem: &Problem) -> Self {
        Self { format: self.format.max(SECOND_FORMAT), logic: problem.logic().to_string(), ..self }
    }

    /// The result for a problem that was not decided, with the reason.
    pub fn of_stop(problem: &Problem, stop: impl ToString) -> Self {
        Self { stopped: Some(stop.to_string()), ..Self::bare(problem, Verdict::Unknown) }
    }

    /// The result for an answer. Fails if the evidence is too large to write out within the budget.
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
            .map(|explanation| ExplanationRecord::new(problem, explanation, budget))
            .unwrap_or_default();
        record.add_refutation(problem, refutation, budget)?;
        // A reader of the first format needs a certificate or a matrix.
        let needs_later_format = record.certificate.is_none() && record.countermodel.is_none();
        let document =
            Self { explanation: Some(record), ..Self::bare(problem, Verdict::Unprovable) };
        Ok(if needs_later_format { document.past_first_format(problem) } else { document })
    }

    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The result as JSON, on one line.
    pub fn json(&self) -> String {
        // Serialising fails only for maps whose keys are not strings, and there are none.
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl ExplanationRecord {
    /// Adds the evidence that the verdict rests on, unless the explanation has a model of that kind
    /// already.
    fn add_refutation(
        &mut self,
        problem: &Problem,
        refutation: &Refutation,
        budget: &Budget,
    ) -> Result<(), Stop> {
        match refutation {
            // A certificate refers to the machine's states and counters by their names.
            Refutation::Certified(certified) => match certified
                .compiled()
                .names(problem.formulas(), budget)
            {
                Ok((states, counters)) => {
                    self.certificate =
                        Some(CertificateRecord::new(certified.certificate(), &states, &counters));
                }
                // A certificate that is too large can be left out if a model shows the verdict.
                Err(_) if self.countermodel.is_some() || self.frame.is_some() => {}
                Err(stop) => return Err(stop),
            },
            Refutation::Modelled(model) => {
                self.countermodel.get_or_insert_with(|| ModelRecord::new(problem, model));
            }
            Refutation::Framed(frame) => {
                self.frame.get_or_insert_with(|| FrameRecord::new(frame));
            }
            Refutation::Exhausted(_) => {
                // A reader repeats the search and compares the number of sequents, which depends on
                // the order of the formulas in the arena. So the search is run here on the problem
                // as it will be read back from its text.
                let read_back =
                    Document::bare(problem, Verdict::Unprovable).problem(problem.dialect());
                let search = Exhaustion::check(&read_back.map_err(|_| Stop::Refused)?, budget)?;
                self.exhausted = Some(search.sequents());
            }
        }
        Ok(())
    }

    /// Records an explanation, without the refutation. A near miss that is too large for the budget
    /// is left out.
    fn new(
        problem: &Problem,
        Explanation { diagnosis, models }: &Explanation,
        budget: &Budget,
    ) -> Self {
        let texts = |formulas: &[_]| {
            formulas.iter().map(|&id| problem.formulas().text(id, Charset::Ascii)).collect()
        };
        // The list of repairs has only those that change hypotheses.
        let repairs = diagnosis.repairs.iter().filter_map(|repair| {
            // A hypothesis is left out, or is given a `!`, or several are joined by ∧.
            let change = match repair.change {
                RepairKind::Drop => "drop",
                RepairKind::Reuse => "bang",
                RepairKind::Conjoin => "conjoin",
                // These change no hypothesis, but ask with `⊨`, in another order, or in a stronger
                // logic. Each has a field of its own.
                RepairKind::Preserve | RepairKind::Reorder | RepairKind::Strengthen => return None,
            };
            let sequent = repair.problem.text(Charset::Ascii);
            Some(RepairRecord {
                change: change.into(),
                hypotheses: texts(&repair.hypotheses),
                sequent,
            })
        });
        // This gives the provable problem that a repair of the given kind leads to, if there is
        // one.
        let repaired_by = |change| {
            Some(&diagnosis.repairs.iter().find(|repair| repair.change == change)?.problem)
        };
        let record =
            |proof: &Arc<Proof>| ProofRecord::new(proof, proof.problem().formulas(), budget).ok();
        // `near_run` gives the near miss unless that needs a rule which the problem's machine
        // lacks, namely reductio.
        let by_reductio =
            if diagnosis.near_run().is_none() { diagnosis.near_miss.as_ref() } else { None };
        // If no matrix was found, the record says up to which size there is none. Below R it also
        // names the logic whose matrices were tried.
        let searched_another_logic = models.matrix.found.is_none() && problem.is_below_r();
        Self {
            reason: diagnosis.reason,
            sentence: Charset::Ascii.fit(&diagnosis.sentence).into_owned(),
            core: texts(&diagnosis.core),
            near_miss: diagnosis.near_run().and_then(record),
            near_miss_by_reductio: by_reductio.and_then(record),
            repairs: repairs.collect(),
            as_consequence: repaired_by(RepairKind::Preserve)
                .map(|changed| changed.text(Charset::Ascii)),
            reordered: repaired_by(RepairKind::Reorder).map(|changed| changed.text(Charset::Ascii)),
            holds_in: repaired_by(RepairKind::Strengthen)
                .map(|changed| changed.logic().to_string()),
            countermodel: models
                .matrix
                .found
                .as_ref()
                .map(|model| ModelRecord::new(problem, model)),
            searched_to: models.matrix.found.is_none().then_some(models.matrix.searched),
            searched_among: searched_another_logic
                .then(|| format!("matrices of {}", matrix_logic(problem))),
            frame: models.frame.found.as_deref().map(FrameRecord::new),
            exhausted: None,
            certificate: None,
        }
    }
}

/// The name of the logic in format 1, which is the smallest logic of the paper's last theorem that
/// holds the sequent. Apart from `R->` and `R->t`, these are linear logics (LL) with contraction
/// (C): I is intuitionistic, M multiplicative, E with the exponential `!`, and Z with the paper's
/// bottom, which is `f` here.
fn fragment(problem: &Problem) -> &'static str {
    // With a classical negation the logic is not an intuitionistic one.
    if problem.has_reductio() {
        return if problem.features().bang { "MELLC" } else { "MLLC" };
    }
    match problem.features() {
        Features { falsity: true, .. } => "IMELZC",
        Features { bang: true, .. } => "IMELLC",
        Features { fusion: true, .. } => "IMLLC",
        Features { truth: true, .. } => "R->t",
        _ => "R->",
    }
}
