//! What goes wrong where a near miss forks, at `∧R` or `∨L`: both branches have to use the same hypotheses.

use crate::kernel::{Judgement, Proof, Rule, StepId};
use crate::prover::derivations::{OracleEvidence, OracleQuestion};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId};

/// A hypothesis that one branch of a fork uses, and the other does not.
pub struct Uneven {
    pub hypothesis: FormulaId,
    /// The conjunction or the disjunction.
    pub forked: FormulaId,
    /// The branch that uses it: 0 or 1.
    pub used_in: usize,
}

/// A case that has a proof only if a reductio may leave its assumption unused.
pub struct Explosion {
    pub disjunction: FormulaId,
    pub case: FormulaId,
    pub conclusion: FormulaId,
}

/// The first of the candidates that is uneven somewhere.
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
                return Some(Uneven { hypothesis, forked, used_in: usize::from(used[right]) });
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

/// The near miss shows the way by explosion, and the oracle that the case has no other.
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

/// What a step is after and the denial of that, if it gets there by a reductio that never uses the denial.
/// The reductio may stand above the step, or below it.
fn exploding(proof: &Proof, mut step: StepId) -> Option<(Judgement, FormulaId)> {
    let problem = proof.problem();
    let start = &proof[step].conclusion;
    if problem.formulas()[start.goal] == Formula::Falsity {
        let is_assumed = |denial| {
            let assumes =
                |below: StepId| problem.denial(proof[below].conclusion.goal).map(|pair| pair.0);
            proof
                .ids()
                .any(|below| proof[below].rule == Rule::Reductio && assumes(below) == Some(denial))
        };
        let denial =
            start.context.distinct().find(|&held| is_assumed(held) && !uses(proof, held)[step])?;
        let goal = problem.formulas().negated(denial)?;
        let context = start.context.without(denial);
        return (!context.contains(denial))
            .then(|| (Judgement { goal, ..start.under(context) }, denial));
    }
    while matches!(proof[step].rule, Rule::Contract | Rule::Idle | Rule::Weaken | Rule::FusionLeft)
    {
        step = proof[step].premises[0];
    }
    let (denial, _) = problem.denial(start.goal)?;
    let is_idle =
        proof[step].rule == Rule::Reductio && !uses(proof, denial)[proof[step].premises[0]];
    (is_idle && !start.context.contains(denial)).then(|| (start.clone(), denial))
}
