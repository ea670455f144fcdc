//! The checker for Fitch proofs. Only this file can make a `FitchProof`.
//!
//! Acceptance guarantees that the sequent is provable in its problem's logic, because:
//!
//! - the logic has Fitch proofs, and every line follows one of its rules, as E, T and RW narrow
//!   them;
//! - no line is still to be proved, and every subproof is closed;
//! - the premises are the sequent's hypotheses, and the last line is its goal;
//! - the last line has used every premise.
//!
//! The checker makes its own `Audit`, the list of each line's indices and flaw, so a caller cannot
//! hand it a false one.
//!
//! For `p, q ⊢ p`, the lines `p premise`, `q premise` and `p reit 1` are each correct. They are
//! rejected all the same, since the last has only the index of line 1, and so does not use `q`.

use crate::kernel::{Audit, FitchLine, FitchRule, Flaw, Rejection};
use crate::support::budget::Budget;
use crate::syntax::{Charset, Problem};

/// A finished proof of a problem's sequent, in the problem's logic.
#[derive(Clone, Debug)]
pub struct FitchProof {
    problem: Problem,
    lines: Vec<FitchLine>,
    audit: Audit,
}

impl FitchProof {
    /// Checks that the lines prove the problem's sequent, and names the first flaw if they do not.
    pub fn check(
        lines: Vec<FitchLine>,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        if !problem.has_fitch_proofs() {
            let logic = problem.logic();
            let cause = format!("in {logic} a proof of this would be a tableau, not a Fitch proof");
            return Err(cause.into());
        }
        let audit = Audit::new(&lines, problem, budget)?;
        if let Some(flaw) = audit.first_flaw() {
            return Err(flaw.into());
        }
        check_conclusion(&lines, &audit, problem)?;
        Ok(Self { problem: problem.clone(), lines, audit })
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn lines(&self) -> &[FitchLine] {
        &self.lines
    }

    /// The indices and the subproofs of its lines. It has no flaws.
    pub fn audit(&self) -> &Audit {
        &self.audit
    }
}

/// Checks that correct lines amount to a proof of the sequent, and says what they lack if not.
/// `audit` has to be that of these lines.
pub fn check_conclusion(lines: &[FitchLine], audit: &Audit, problem: &Problem) -> Result<(), Flaw> {
    let (Some(last), Some(used)) = (lines.last(), audit.indices.last()) else {
        return Err(Flaw { line: None, cause: "it has no lines".into() });
    };
    let at_the_end = |cause| Err(Flaw { line: Some(lines.len()), cause });
    // The proof has to be finished, and to end in the goal outside every subproof.
    if let Some(place) = lines.iter().position(|line| line.rule == FitchRule::Open) {
        return Err(Flaw { line: Some(place + 1), cause: "it is still open".into() });
    }
    if let Some(first) = audit.open.last() {
        return at_the_end(format!(
            "the proof ends inside the subproof from line {first}, which is never discharged"
        ));
    }
    if last.formula != problem.sequent().goal {
        // The message shows the goal in brief, so that a huge formula does not swamp it.
        let goal = problem.formulas().brief(problem.sequent().goal, Charset::Unicode, 60);
        return at_the_end(format!("the last line has to be {goal}"));
    }
    // The index of each premise has to be among `used`, the sorted indices of the last line.
    let mut premises = Vec::new();
    let mut given = problem.sequent().hypotheses.clone();
    for (place, line) in lines.iter().enumerate() {
        if line.rule != FitchRule::Premise {
            continue;
        }
        if audit.indices[place].iter().any(|index| used.binary_search(index).is_err()) {
            return at_the_end(format!(
                "the last line has to use every premise, and does not use line {}",
                place + 1
            ));
        }
        premises.push(line.formula);
    }
    // Below R, `A, B ⊢ C` stands for `A → B → C`, so there the premises have to be in order.
    if !problem.is_ordered() {
        premises.sort_unstable();
        given.sort_unstable();
    }
    if premises == given {
        Ok(())
    } else {
        at_the_end("the premises are not those of the sequent".into())
    }
}
