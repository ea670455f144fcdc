//! Hands the evidence of a saved result to the kernel.
//!
//! Nothing that the result claims is believed. The sequent is read from its text again, each
//! *record* (a piece of evidence as plain data) is turned into the kernel's input, and only what
//! the kernel accepts counts. If a result has several refutations, every one of them has to be
//! right.
//!
//! Take the saved proof of `a → a`. With its sequent changed to `a -> b`, the kernel rejects it:
//! "the root step does not conclude the sequent". With its verdict changed, this file does: "its
//! verdict is unprovable, but its evidence shows provable".
//!
//! A *dialect* says how a sequent is read: in which logic, with which negation, and whether `t` and
//! `f` are constants.

use std::sync::Arc;

use super::certificate::CertificateRecord;
use super::document::{Document, ExplanationRecord, FIRST_FORMAT};
use super::proof::ProofRecord;
use super::tableau::TableauRecord;
use super::{Fault, Saved};
use crate::handwork::TypedProof;
use crate::kernel::{
    Certified, Compiled, Exhaustion, Judgement, Proof, ProofKind, Refutation, Rejection, Standing,
    SystemTask, Tableau, Theorem, Validity,
};
use crate::prover::decide::Verdict;
use crate::prover::tableau::TableauDraft;
use crate::support::budget::Budget;
use crate::syntax::{
    Brackets, Dialect, Formulas, Logic, Problem, bytes_to_read, read_sequent,
    with_other_equivalence,
};

/// What the checkers accepted.
#[derive(Debug)]
pub enum Checked {
    Theorem(Theorem),
    /// A derivation whose steps are correct, and some of whose goals are open.
    Unfinished(Arc<Proof>),
    /// A tableau whose steps are correct, and which has an open branch.
    OpenTableau(Arc<TableauDraft>),
    /// The first refutation, and any others. An exhausted search comes last.
    Refuted(Refutation, Vec<Refutation>),
    /// A question about a system, and whether its answer is yes.
    System(SystemTask, bool),
}

impl Checked {
    /// The problem that the kernel checked the evidence for. A system has none.
    pub fn problem(&self) -> Option<&Problem> {
        match self {
            Self::Theorem(theorem) => Some(theorem.problem()),
            Self::Unfinished(proof) => Some(proof.problem()),
            Self::OpenTableau(draft) => Some(&draft.problem),
            Self::Refuted(refutation, _) => Some(refutation.problem()),
            Self::System(..) => None,
        }
    }

    /// Whether the evidence shows any work by its author. The size of a Sugihara chain or of an
    /// exhausted search does not, since the checker then does the whole search itself.
    pub fn holds_work(&self) -> bool {
        match self {
            Self::Theorem(theorem) => !matches!(theorem.evidence(), ProofKind::Valuations(_)),
            Self::Refuted(first, _) => !matches!(first, Refutation::Exhausted(_)),
            Self::Unfinished(_) | Self::OpenTableau(_) | Self::System(..) => true,
        }
    }
}

impl Saved {
    /// Accepts only a decided result whose evidence bears out its verdict.
    /// It is checked in `logic` if one is given, and else in its own.
    pub fn check(&self, logic: Option<Logic>, budget: &Budget) -> Result<Checked, Fault> {
        let document = match self {
            Self::System(document) => {
                return Ok(document.check(budget).map(|(task, yes)| Checked::System(task, yes))?);
            }
            Self::Sequent(document) => document,
        };
        let dialect = document.dialect()?;
        let checked = document
            .evidence(Dialect { logic: logic.unwrap_or(dialect.logic), ..dialect }, budget)?;
        // This is the verdict that the evidence shows.
        let shown = match &checked {
            Checked::Unfinished(proof) => {
                // The kernel makes no theorem of an unfinished proof, so this returns its error,
                // which says why.
                Theorem::derived(proof.clone()).map(|_| Verdict::Provable)?
            }
            Checked::OpenTableau(_) => {
                return Err(Fault::Rejected("a branch is still open".into()));
            }
            Checked::Theorem(_) => Verdict::Provable,
            // Only `Refuted` is left, since a system has been dealt with above.
            _ => Verdict::Unprovable,
        };
        if shown == document.verdict() {
            return Ok(checked);
        }
        Err(Fault::Rejected(format!(
            "its verdict is {}, but its evidence shows {shown}",
            document.verdict()
        )))
    }

    /// Checks the evidence as an answer to a problem, whatever the result says of its logic and its
    /// verdict.
    pub fn check_for(&self, problem: &Problem, budget: &Budget) -> Result<Checked, Fault> {
        let Self::Sequent(document) = self else {
            return Err(Fault::Rejected("it is about a system".into()));
        };
        let claimed = document.problem(problem.dialect())?;
        // `A ↔ B` can be read with ∧ or with ∘ between its two implications, and either reading is
        // accepted.
        if claimed.is_same(problem) || claimed.is_same(&with_other_equivalence(problem)) {
            let checked = document.evidence(problem.dialect(), budget)?;
            if checked.problem().is_some_and(|checked| checked.is_same(&claimed)) {
                return Ok(checked);
            }
        }
        Err(Fault::Rejected("it is about another sequent".into()))
    }
}

impl Document {
    /// How the result says that its sequent is to be read.
    pub fn dialect(&self) -> Result<Dialect, Fault> {
        let logic =
            if self.format == FIRST_FORMAT { Some(Logic::R) } else { Logic::named(&self.logic) };
        let logic = logic.ok_or_else(|| {
            Fault::Unreadable(format!("germane knows no logic \"{:.20}\"", self.logic))
        })?;
        Ok(Dialect {
            logic,
            negation: self.negation,
            constants: self.constants.unwrap_or(true),
            brackets: None,
        })
    }

    /// Reads the result's sequent in a dialect.
    pub fn problem(&self, dialect: Dialect) -> Result<Problem, Fault> {
        let mut formulas = Formulas::new(dialect.constants);
        let unreadable =
            |error| Fault::Unreadable(format!("its sequent cannot be read at {error}"));
        let (sequent, turnstile) =
            read_sequent(&self.sequent, &mut formulas).map_err(unreadable)?;
        formulas.brackets = dialect.brackets.unwrap_or(Brackets::Clear);
        Problem::stating(formulas, sequent, turnstile, dialect.negation)
            .in_logic(dialect.logic)
            .map_err(Fault::Unreadable)
    }

    /// The kind of evidence that the result holds, whatever verdict it claims: "proof",
    /// "refutation", or "" for none.
    pub fn kind(&self) -> &'static str {
        let has_proof = self.proof.is_some()
            || self.fitch.is_some()
            || self.chain.is_some()
            || self.tableau.is_some();
        if has_proof {
            "proof"
        } else if self.explanation.is_some() {
            "refutation"
        } else {
            ""
        }
    }

    pub fn has_evidence(&self) -> bool {
        !self.kind().is_empty()
    }

    /// Checks the evidence in the given dialect, whatever the document says of its dialect and its
    /// verdict. Of several kinds of evidence, only the first in the order below is looked at.
    pub fn evidence(&self, dialect: Dialect, budget: &Budget) -> Result<Checked, Fault> {
        budget.afford(bytes_to_read(&self.sequent)).map_err(Fault::Stopped)?;
        let problem = self.problem(dialect)?;
        if let Some(lines) = &self.fitch {
            let proof = TypedProof::read_for(&lines.join("\n"), &problem, budget)?.check(budget)?;
            Ok(Checked::Theorem(Arc::new(proof).into()))
        } else if let Some(record) = &self.tableau {
            check_tableau(record, problem, budget)
        } else if let Some(size) = self.chain {
            check_chain(size, &problem, budget)
        } else if let Some(record) = &self.proof {
            self.check_derivation(record, problem, budget)
        } else if let Some(explanation) = &self.explanation {
            check_explanation(explanation, problem, budget)
        } else {
            Err(Fault::Rejected("it holds neither a proof nor an explanation".into()))
        }
    }

    fn check_derivation(
        &self,
        record: &ProofRecord,
        mut problem: Problem,
        budget: &Budget,
    ) -> Result<Checked, Fault> {
        let derivation = record.derivation(&mut problem.grow(), budget)?;
        let proof = Proof::check(derivation, &Judgement::of(problem.sequent()), &problem, budget)?;
        if self.distribution.is_some_and(|claimed| claimed != proof.uses_distribution()) {
            return Err(Fault::Rejected(
                "it is wrong on whether its proof uses distribution".into(),
            ));
        }
        if proof.standing() == Standing::Unfinished {
            return Ok(Checked::Unfinished(Arc::new(proof)));
        }
        Ok(Checked::Theorem(Theorem::derived(Arc::new(proof))?))
    }
}

fn check_tableau(
    record: &TableauRecord,
    problem: Problem,
    budget: &Budget,
) -> Result<Checked, Fault> {
    // A draft has correct steps, but may have open branches. Only a closed one can become a
    // `Tableau`.
    let draft = record.check(problem, budget)?;
    if !draft.is_closed() {
        return Ok(Checked::OpenTableau(draft.into()));
    }
    let tableau = Tableau::check(draft.steps().into(), &draft.problem, budget)?;
    Ok(Checked::Theorem(tableau.into()))
}

/// Tries every valuation in the Sugihara chain, which has to have the size that the result says.
fn check_chain(size: usize, problem: &Problem, budget: &Budget) -> Result<Checked, Fault> {
    // The outer error means that there is no verdict, and the inner one has a refuting valuation.
    let Ok(validity) = Validity::check(problem, budget)? else {
        return Err(Fault::Rejected(
            "some valuation in the Sugihara chain is not designated".into(),
        ));
    };
    let right_size = validity.size();
    if size != right_size {
        return Err(Fault::Rejected(format!(
            "its chain has to have {right_size} values, not {size}"
        )));
    }
    Ok(Checked::Theorem(validity.into()))
}

/// Checks every refutation and every near miss of an explanation. There has to be a refutation.
fn check_explanation(
    explanation: &ExplanationRecord,
    mut problem: Problem,
    budget: &Budget,
) -> Result<Checked, Fault> {
    let ExplanationRecord { certificate, countermodel, frame, exhausted, near_miss, .. } =
        explanation;
    let mut refutations = Vec::new();
    if let Some(record) = certificate {
        refutations
            .push(check_certificate(record, &problem, budget).map_err(fault_in("certificate"))?);
    }
    if let Some(record) = countermodel {
        refutations.push(record.check(&problem, budget).map_err(fault_in("countermodel"))?);
    }
    if let Some(record) = frame {
        refutations.push(record.check(&problem, budget).map_err(fault_in("frame"))?);
    }
    if let Some(sequents) = *exhausted {
        refutations.push(check_search(sequents, &problem, budget).map_err(fault_in("search"))?);
    }
    if refutations.is_empty() {
        return Err(Fault::Rejected("it has no certificate, no countermodel and no frame".into()));
    }
    if let Some(record) = near_miss {
        check_near_miss(record, &mut problem, budget).map_err(fault_in("near miss"))?;
    }
    if let Some(record) = &explanation.near_miss_by_reductio {
        // Reductio is left out of a problem in which it proves nothing more, but a near miss may
        // still need it.
        let mut classical = problem.with_reductio().unwrap_or(problem);
        check_near_miss(record, &mut classical, budget).map_err(fault_in("near miss"))?;
    }
    Ok(Checked::Refuted(refutations.remove(0), refutations))
}

/// Repeats an exhaustive search, which has to go through as many sequents as the result says.
fn check_search(
    sequents: usize,
    problem: &Problem,
    budget: &Budget,
) -> Result<Refutation, Rejection> {
    let search = Exhaustion::check(problem, budget)?;
    if search.sequents() != sequents {
        return Err(
            format!("the number of its sequents is {}, not {sequents}", search.sequents()).into()
        );
    }
    Ok(Refutation::Exhausted(Arc::new(search)))
}

/// Compiles the problem's machine, and checks the certificate against it.
fn check_certificate(
    record: &CertificateRecord,
    problem: &Problem,
    budget: &Budget,
) -> Result<Refutation, Rejection> {
    let compiled = Compiled::of(problem, budget)?;
    let (states, counters) = compiled.names(problem.formulas(), budget)?;
    let certificate = record.check(compiled.machine(), &states, &counters, budget)?;
    Ok(Refutation::Certified(Arc::new(Certified::new(Arc::new(compiled), certificate)?)))
}

/// Checks that a derivation is a near miss for the problem.
fn check_near_miss(
    record: &ProofRecord,
    problem: &mut Problem,
    budget: &Budget,
) -> Result<(), Rejection> {
    let derivation = record.derivation(&mut problem.grow(), budget)?;
    let proof = Proof::check(derivation, &Judgement::of(problem.sequent()), problem, budget)?;
    Rejection::unless(
        proof.standing() == Standing::NearMiss,
        "it has to be finished, with an idle step",
    )
}

/// Turns a rejection into a fault that names the part of the result that it is about.
fn fault_in(part: &'static str) -> impl Fn(Rejection) -> Fault {
    move |rejection| match rejection {
        Rejection::Invalid(cause) => Fault::Rejected(format!("its {part} is wrong: {cause}")),
        Rejection::Stopped(stop) => Fault::Stopped(stop),
    }
}
