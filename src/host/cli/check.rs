//! `germane check`: has the kernel check the work in a file, and prints a line for each piece.
//!
//! The file holds one typed proof or countermodel, any number of JSON results, or an answers file's
//! labelled answers. No sheet is at hand, so each answer is checked against the sequent that it
//! states or ends in. This file has one answer, with a wrong line:
//!
//! ```text
//! == q1
//! 1 | p      hyp
//! 2 p -> q   ->I 1-1
//!
//! q1: rejected: line 2: →I gives the implication from p to p, not p → q
//! ```

use std::path::Path;

use super::args::Common;
use super::console::{CommandError, Console, Exit};
use crate::course::{Answers, Work, WorkKind};
use crate::handwork::Directives;
use crate::host::store::{FileFault, MAX_RESULT_BYTES, read_within};
use crate::kernel::{Proof, ProofKind, Refutation};
use crate::output::json::{Checked, Fault, ResultRow, rows};
use crate::output::{headline, why::counted};

pub fn run(file: &Path, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let text = read_result(file, common)?;
    let mut exits = Vec::new();
    let kind = WorkKind::of(&text);
    // Split typed text at its `==` headers. What stands before the first is the preamble, whose
    // directives give the options that the command line leaves open.
    let answers = if kind == Some(WorkKind::Json) {
        Answers::default()
    } else {
        Answers::read(&text).map_err(|cause| FileFault::new(file, cause))?
    };
    let options = common.flags().over(Directives::of(&answers.preamble));
    // Each piece has a budget of its own, less the memory that the text takes.
    // The pieces are checked one at a time, so `limits(1)` does not divide the memory.
    let start_budget = || common.limits(1).start().less(text.len());
    let check_typed = |text: &str| {
        let budget = start_budget();
        Work::read(text, options, common.dialect(), &budget)?.check(common.flags(), &budget)
    };
    let check_json = |row: Result<ResultRow, Fault>| {
        row?.read(&start_budget())
            .and_then(|(saved, budget_left)| saved.check(common.flags().logic, &budget_left))
    };
    // Each result comes with its label, such as `q1: `, or with none. The iterators are lazy, so
    // each piece is checked only when the one before it has been printed.
    let results: Box<dyn Iterator<Item = _>> = if answers.all().next().is_some() {
        Box::new(answers.all().map(|(label, answer)| (label + ": ", check_typed(answer))))
    } else if kind == Some(WorkKind::Json) {
        Box::new(rows(&text).map(|row| (String::new(), check_json(row))))
    } else if kind.is_none() && text.trim().is_empty() {
        Box::new(std::iter::empty())
    } else {
        Box::new(std::iter::once((String::new(), check_typed(&text))))
    };
    // A piece that cannot be read is reported as an error, and the others are still checked.
    for (label, result) in results {
        let (line, exit) = match result {
            Ok(checked) => (format!("checked: {}", describe(&checked, console)), Exit::Yes),
            Err(fault @ Fault::Rejected(_)) => {
                (format!("rejected: {}", console.charset.fit_schema(&fault.to_string())), Exit::No)
            }
            Err(fault @ Fault::Stopped(_)) => (format!("unknown: {fault}"), Exit::Unknown),
            Err(fault @ Fault::Unreadable(_)) => {
                console
                    .remark("error", &FileFault::new(file, format!("{label}{fault}")).to_string());
                exits.push(Exit::BadInput);
                continue;
            }
        };
        console.print_verdict(&format!("{label}{line}\n"))?;
        exits.push(exit);
    }
    // The exit code is the first of these that some piece has got.
    let gravest = [Exit::BadInput, Exit::No, Exit::Unknown, Exit::Yes]
        .into_iter()
        .find(|exit| exits.contains(exit));
    gravest.ok_or_else(|| FileFault::new(file, "it is empty").into())
}

/// Reads a file with proofs or countermodels. A file that would take more than half the memory is
/// not read to its end, since that would leave no room to check it.
pub fn read_result(file: &Path, common: &Common) -> Result<String, CommandError> {
    read_within(file, MAX_RESULT_BYTES, common.limits(1).bytes / 2)?.map_err(|stop| {
        CommandError::Message(Exit::Unknown, FileFault::new(file, Fault::Stopped(stop)).to_string())
    })
}

/// Says what was established, and by what evidence.
fn describe(checked: &Checked, console: Console) -> String {
    let steps = |proof: &Proof| format!("a proof of {}", counted(proof.steps.len(), "step"));
    let kind = |refutation: &Refutation| match refutation {
        Refutation::Certified(_) => "a certificate",
        Refutation::Modelled(_) => "a countermodel",
        Refutation::Framed(_) => "a frame",
        Refutation::Exhausted(_) => "an exhausted search",
    };
    let (problem, verdict, evidence) = match checked {
        Checked::System(task, yes) => {
            return format!(
                "{}, by {}",
                task.answer(*yes),
                if *yes { "a deduction tree" } else { "an invariant" }
            );
        }
        Checked::Theorem(theorem) => {
            let support = match theorem.evidence() {
                ProofKind::Derivation(proof) => steps(proof),
                ProofKind::Fitch(proof) => {
                    format!("a Fitch proof of {}", counted(proof.lines().len(), "line"))
                }
                ProofKind::Tableau(tableau) => {
                    format!("a tableau of {}", counted(tableau.steps().len(), "step"))
                }
                ProofKind::Valuations(validity) => {
                    format!("every valuation in a chain of {} values", validity.size())
                }
            };
            (theorem.problem(), "provable", support)
        }
        Checked::Unfinished(proof) => (proof.problem(), "unfinished", steps(proof)),
        Checked::OpenTableau(draft) => (&draft.problem, "unfinished", "an open tableau".into()),
        Checked::Refuted(first, others) => {
            let kinds: Vec<_> = [first].into_iter().chain(others).map(kind).collect();
            (first.problem(), "unprovable", kinds.join(" and "))
        }
    };
    format!("{}, by {evidence}", headline(problem, verdict, console.charset))
}
