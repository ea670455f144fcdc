//! The checker for Fitch proofs. Only this file can make a `FitchProof`.

use crate::budget::Budget;
use crate::kernel::{Audit, FitchLine, Ground, Rejection};
use crate::syntax::{Charset, Problem};

/// A finished proof of a problem's sequent, in the problem's logic.
#[derive(Clone, Debug)]
pub struct FitchProof {
    problem: Problem,
    lines: Vec<FitchLine>,
    audit: Audit,
}

impl FitchProof {
    pub fn check(lines: Vec<FitchLine>, problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let audit = Audit::new(&lines, problem, budget)?;
        if let Some(flaw) = audit.first_flaw() {
            return Err(flaw.into());
        }
        concludes(&lines, &audit, problem)?;
        Ok(Self { problem: problem.clone(), lines, audit })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn lines(&self) -> &[FitchLine] {
        &self.lines
    }

    pub fn audit(&self) -> &Audit {
        &self.audit
    }
}

/// Whether correct lines amount to a proof of the sequent, and if not, what they lack.
pub fn concludes(lines: &[FitchLine], audit: &Audit, problem: &Problem) -> Result<(), String> {
    let (Some(last), Some(used), number) = (lines.last(), audit.indices.last(), lines.len()) else {
        return Err("it has no lines".into());
    };
    if let Some(place) = lines.iter().position(|line| line.ground == Ground::Open) {
        return Err(format!("line {}: it is still open", place + 1));
    }
    if let Some(first) = audit.open.last() {
        return Err(format!(
            "line {number}: the proof ends inside the subproof from line {first}, which is never discharged"
        ));
    }
    if last.formula != problem.sequent.goal {
        let goal = problem.formulas.brief(problem.sequent.goal, Charset::Unicode, 60);
        return Err(format!("line {number}: the last line has to be {goal}"));
    }
    let (mut premises, mut given) = (Vec::new(), problem.sequent.hypotheses.clone());
    for (place, line) in lines.iter().enumerate().filter(|(_, line)| line.ground == Ground::Premise) {
        if audit.indices[place].iter().any(|index| used.binary_search(index).is_err()) {
            return Err(format!(
                "line {number}: the last line has to use every premise, and does not use line {}",
                place + 1
            ));
        }
        premises.push(line.formula);
    }
    // Where premises count as antecedents, their order matters.
    if problem.logic.traits().restriction.is_none() {
        premises.sort_unstable();
        given.sort_unstable();
    }
    if premises == given {
        Ok(())
    } else {
        Err(format!("line {number}: the premises are not those of the sequent"))
    }
}
