//! Finds what goes wrong where a near miss forks, at `∧R` or `∨L`. Both branches of a fork have to
//! use the same hypotheses, and two ways to fail at that are worth a sentence of their own:
//!
//! - A hypothesis is *uneven* if one branch uses it and the other does not. In `a → b → a ∧ b`, `a`
//!   serves only the left half.
//! - A case *explodes* if it reaches the goal only through a contradiction. In `(p ∨ q) ∧ ¬p → q`,
//!   the case `p` assumes `¬q` for a reductio, and then gets `f` without it.

use crate::kernel::{Judgement, Proof, Rule, StepId};
use crate::prover::derivations::{OracleEvidence, OracleQuestion};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId};

/// A hypothesis that one branch of a fork uses, and the other does not.
pub struct Uneven {
    pub hypothesis: FormulaId,
    /// The conjunction or the disjunction at which the proof forks.
    pub forked: FormulaId,
    /// The branch that uses the hypothesis: 0 for the left, and 1 for the right.
    pub used_in: usize,
}

/// A case that has a proof only if a reductio may leave its assumption unused.
pub struct Explosion {
    pub disjunction: FormulaId,
    pub case: FormulaId,
    pub conclusion: FormulaId,
}

/// The first of the candidates that is uneven at some fork of the near miss.
pub fn uneven(near_miss: &Proof, candidates: &[FormulaId]) -> Option<Uneven> {
    for &hypothesis in candidates {
        let used = uses(near_miss, hypothesis);
        for step in near_miss.ids().filter(|&step| near_miss[step].rule.forks()) {
            let [left, right] = [0, 1].map(|side| near_miss[step].premises[side]);
            let both_have = [left, right]
                .iter()
                .all(|&side| near_miss[side].conclusion.context.contains(hypothesis));
            if both_have && used[left] != used[right] {
                let forked = near_miss.principal(step, near_miss.problem().formulas());
                let used_in = if used[left] { 0 } else { 1 };
                return Some(Uneven { hypothesis, forked, used_in });
            }
        }
    }
    None
}

/// For each step, whether it has the hypothesis and its subproof uses that.
fn uses(proof: &Proof, hypothesis: FormulaId) -> Vec<bool> {
    let mut used: Vec<bool> = Vec::with_capacity(proof.steps.len());
    for id in proof.ids() {
        let step = &proof[id];
        let takes_it = match step.rule {
            // These use up whatever is there.
            Rule::TopRight | Rule::ZeroLeft => true,
            Rule::Focus | Rule::Derelict | Rule::FusionLeft | Rule::TruthLeft | Rule::OrLeft => {
                proof.principal(id, proof.problem().formulas()) == hypothesis
            }
            _ => false,
        };
        let is_used_above = step.premises.iter().any(|&premise| used[premise]);
        used.push(step.conclusion.context.contains(hypothesis) && (takes_it || is_used_above));
    }
    used
}

/// A case of the near miss that explodes, and that has no other proof.
pub fn explosion(near_miss: &Proof, budget: &Budget) -> Result<Option<Explosion>, Stop> {
    const MOST_TRIED: usize = 8;
    let problem = near_miss.problem();
    for step in
        near_miss.ids().filter(|&step| near_miss[step].rule == Rule::OrLeft).take(MOST_TRIED)
    {
        let disjunction = near_miss.principal(step, problem.formulas());
        for (case, &premise) in
            problem.formulas()[disjunction].parts().zip(&near_miss[step].premises)
        {
            let Some((goal, denial)) = exploding(near_miss, premise) else { continue };
            // The near miss shows only that explosion is one way. The oracle says whether there is
            // another, in which the denial has to be used and all else may be idle.
            let question = OracleQuestion::new(problem, &goal, budget)?;
            let lenient = question
                .excusing(|counter| question.compiled.hypotheses[counter] == denial, budget)?;
            if let OracleEvidence::Certificate(_) = lenient.decide(budget)? {
                return Ok(Some(Explosion { disjunction, case, conclusion: goal.goal }));
            }
        }
    }
    Ok(None)
}

/// If a step gets its goal by a reductio that never uses the denial, returns the judgement that the
/// reductio is meant to prove, and that denial.
fn exploding(proof: &Proof, step: StepId) -> Option<(Judgement, FormulaId)> {
    if proof.problem().formulas()[proof[step].conclusion.goal] == Formula::Falsity {
        idle_reductio_below(proof, step)
    } else {
        idle_reductio_above(proof, step)
    }
}

/// Like `exploding`, for a step with the goal `f` that stands inside the reductio.
fn idle_reductio_below(proof: &Proof, step: StepId) -> Option<(Judgement, FormulaId)> {
    let problem = proof.problem();
    let start = &proof[step].conclusion;
    let is_assumed_by_reductio = |held| {
        let mut reductios = proof.steps.iter().filter(|step| step.rule == Rule::Reductio);
        reductios.any(|step| {
            problem.denial(step.conclusion.goal).is_some_and(|(denial, _)| denial == held)
        })
    };
    let denial = start
        .context
        .distinct()
        .find(|&held| is_assumed_by_reductio(held) && !uses(proof, held)[step])?;
    let goal = problem.formulas().negated(denial)?;
    let context = start.context.without(denial);
    // With a second copy, the denial is a hypothesis in its own right.
    if context.contains(denial) {
        return None;
    }
    Some((Judgement { goal, ..start.under(context) }, denial))
}

/// Like `exploding`, for a step whose own proof is the reductio, once its hypotheses are in order.
fn idle_reductio_above(proof: &Proof, mut step: StepId) -> Option<(Judgement, FormulaId)> {
    let start = &proof[step].conclusion;
    while matches!(proof[step].rule, Rule::Contract | Rule::Idle | Rule::Weaken | Rule::FusionLeft)
    {
        step = proof[step].premises[0];
    }
    let (denial, _) = proof.problem().denial(start.goal)?;
    if proof[step].rule != Rule::Reductio || start.context.contains(denial) {
        return None;
    }
    let is_used = uses(proof, denial)[proof[step].premises[0]];
    if is_used { None } else { Some((start.clone(), denial)) }
}
