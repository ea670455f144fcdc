//! `germane check`.

use std::path::Path;

use super::args::Common;
use super::console::{Console, Exit, Failure};
use crate::render::{headline, why::counted};
use crate::report::{Checked, Fault, read_all};
use crate::store::{FileFault, MAX_RESULT_BYTES, read_text};

pub fn run(file: &Path, common: &Common, console: Console) -> Result<Exit, Failure> {
    let text = read_text(file, MAX_RESULT_BYTES)?;
    let mut exit = None;
    for saved in read_all(&text) {
        let (line, code) = match saved.and_then(|saved| saved.check(&common.limits(1).start())) {
            Ok(checked) => (format!("checked: {}", describe(&checked, console)), Exit::Yes),
            Err(fault @ Fault::Rejected(_)) => {
                (format!("rejected: {}", console.charset.fit_schema(&fault.to_string())), Exit::No)
            }
            Err(fault @ Fault::Stopped(_)) => (format!("unknown: {fault}"), Exit::Unknown),
            Err(fault @ Fault::Unreadable(_)) => return Err(FileFault::new(file, fault).into()),
        };
        console.print_verdict(&(line + "\n"))?;
        // A rejection outweighs everything else.
        if exit != Some(Exit::No) && (code != Exit::Yes || exit.is_none()) {
            exit = Some(code);
        }
    }
    exit.ok_or_else(|| FileFault::new(file, "it is empty").into())
}

fn describe(checked: &Checked, console: Console) -> String {
    let (problem, verdict, evidence) = match checked {
        Checked::System(task, yes) => {
            return format!(
                "{}, by {}",
                task.answer(*yes),
                if *yes { "a deduction tree" } else { "an invariant" }
            );
        }
        Checked::Proof(problem, proof) => {
            (problem, "provable", format!("a proof of {}", counted(proof.steps.len(), "step")))
        }
        Checked::Refutation { problem, certificate, countermodel } => {
            let parts = [certificate.then_some("a certificate"), countermodel.then_some("a countermodel")];
            (problem, "unprovable", parts.into_iter().flatten().collect::<Vec<_>>().join(" and "))
        }
    };
    format!("{}, by {evidence}", headline(problem, verdict, console.charset))
}
