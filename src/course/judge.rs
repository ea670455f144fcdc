//! Gives one answer to one problem its mark.
//!
//! Only the evidence counts: the kernel checks the work against the sheet's own problem, whatever
//! the answer says of its verdict. What is left to decide here is whether work that fails the check
//! is wrong or only unfinished.
//!
//! For the problem `p → p`, a Fitch proof that stops after assuming `p` is incomplete. A finished
//! proof of `q → q` is invalid, though each of its lines is right.

use std::borrow::Cow;

use super::answers::is_marked_unfinished;
use super::{Graded, Help, Mark, Work, WorkKind};
use crate::handwork::{TypedModel, TypedProof, is_blank, is_only_prose, without_prose};
use crate::kernel::{FitchRule, Rejection};
use crate::output::json::{Checked, Fault, Saved};
use crate::prover::decide::Verdict;
use crate::support::budget::Budget;
use crate::syntax::Problem;

/// Grades one answer to a problem. The label is left empty.
pub fn judge_answer(text: &str, problem: &Problem, budget: &Budget) -> Graded {
    if let Err(stop) = budget.check() {
        return Fault::Stopped(stop).into();
    }
    let help = Help::of(text);
    let bare = without_prose(text);
    // The text is copied only if there was prose to remove.
    let has_prose = matches!(bare, Cow::Owned(_));
    let text = &*bare;
    let kind = WorkKind::of(text);
    // This is the word for the kind of answer. A JSON result tells its kind only once it is read.
    let mut answer = match kind {
        None if is_blank(text) => {
            return Graded { help, ..Graded::new(Mark::Incomplete, "it is blank") };
        }
        None if is_only_prose(text) => {
            let cause = "it is only prose; an answer is a proof or a countermodel";
            return Graded { help, ..Graded::new(Mark::Invalid, cause) };
        }
        Some(WorkKind::Countermodel) => "refutation",
        Some(WorkKind::Fitch) => "proof",
        Some(WorkKind::Json) | None => "",
    };
    let graded = match Work::read_for(text, kind, problem, budget) {
        Ok(Work::Saved(result, left)) => {
            if let Saved::Sequent(document) = &result {
                answer = document.kind();
            }
            judge_json(&result, problem, &left)
        }
        Ok(Work::Fitch(proof)) => judge_fitch(text, &proof, budget),
        Ok(Work::Countermodel(model)) => judge_countermodel(text, &model, budget),
        Err(fault) => Err(fault),
    };
    Graded { answer, help, has_prose, ..graded.unwrap_or_else(Graded::from) }
}

fn judge_json(result: &Saved, problem: &Problem, budget: &Budget) -> Result<Graded, Fault> {
    let checked = result.check_for(problem, budget)?;
    if !checked.holds_work() {
        let cause = "it holds no work, and only asks the checker to search";
        return Ok(Graded::new(Mark::Incomplete, cause));
    }
    Ok(match (checked, result) {
        (Checked::Unfinished(_), _) => Graded::new(Mark::Incomplete, "some goals are open"),
        (Checked::OpenTableau(_), _) => {
            let cause = "some branches are open; close them, or give a countermodel";
            Graded::new(Mark::Incomplete, cause)
        }
        (Checked::Refuted(..), Saved::Sequent(document))
            if document.verdict() != Verdict::Unprovable =>
        {
            let claimed = document.verdict();
            let cause = format!("it calls the sequent {claimed}, but its evidence is a refutation");
            Graded::new(Mark::Correct, cause)
        }
        _ => Graded::new(Mark::Correct, ""),
    })
}

fn judge_fitch(text: &str, proof: &TypedProof, budget: &Budget) -> Result<Graded, Fault> {
    let cause = match proof.check(budget) {
        Ok(_) => return Ok(Graded::new(Mark::Correct, "")),
        Err(Rejection::Stopped(stop)) => return Err(Fault::Stopped(stop)),
        Err(Rejection::Invalid(cause)) => cause,
    };
    // If every line is right, the proof is either unfinished or a proof of something else.
    let audit = proof.audit(budget).map_err(Fault::Stopped)?;
    let is_incomplete =
        audit.first_flaw().is_none() && (stops_midway(proof) || is_marked_unfinished(text));
    let mark = if is_incomplete { Mark::Incomplete } else { Mark::Invalid };
    Ok(Graded::new(mark, cause))
}

/// Whether a Fitch proof has a gap, or a last line that does not look like a conclusion.
fn stops_midway(proof: &TypedProof) -> bool {
    let Some(last) = proof.lines.last().map(|typed| &typed.line) else { return true };
    let sequent = proof.problem.sequent();
    let has_gap = proof.lines.iter().any(|typed| typed.line.rule == FitchRule::Open);
    let is_in_subproof = last.depth > 0;
    // With premises, a line outside all subproofs may be just a step on the way to the goal.
    let is_on_the_way = last.formula != sequent.goal && !sequent.hypotheses.is_empty();
    has_gap || is_in_subproof || last.rule == FitchRule::Premise || is_on_the_way
}

/// Gives a typed countermodel its mark. A model that does not refute the sequent is invalid, unless
/// `text` marks it as unfinished.
fn judge_countermodel(text: &str, model: &TypedModel, budget: &Budget) -> Result<Graded, Fault> {
    match model.check_saved(budget) {
        Ok(_) => Ok(Graded::new(Mark::Correct, "")),
        Err(Rejection::Invalid(cause)) if is_marked_unfinished(text) => {
            Ok(Graded::new(Mark::Incomplete, cause))
        }
        Err(rejection) => Err(rejection.into()),
    }
}
