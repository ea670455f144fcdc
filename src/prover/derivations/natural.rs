//! Gentzen's translation of a Fitch proof into LR→ with cut: each line becomes the sequent from the hypotheses
//! that it rests on.

use crate::kernel::{
    Calculus, Cite, Context, Derivation, FitchProof, FitchRule, Judgement, Proof, Rule, Step,
    StepId,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, Problem};

/// `None` if the proof has anything but atoms and implications. The problem has the proof's arena.
pub fn with_cuts(
    proof: &FitchProof,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    let lines = proof.lines();
    let indices = &proof.audit().indices;
    let formulas = problem.formulas();
    if !formulas.are_implicational(lines.iter().map(|line| line.formula)) {
        return Ok(None);
    }
    let assumed: Vec<_> =
        lines.iter().filter(|line| line.rule.is_assumption()).map(|line| line.formula).collect();
    let mut out = Derivation::new(Calculus::Gentzen);
    let mut done = Vec::<StepId>::new();
    let identity = |out: &mut Derivation, formula| {
        out.push(Rule::Identity, Judgement::new(Context::from_iter([formula]), formula), &[])
    };
    for (line, indices) in lines.iter().zip(indices) {
        let context: Context = indices.iter().map(|index| assumed[index - 1]).collect();
        budget.afford(out.steps.len() * (size_of::<Step>() + context.bytes()))?;
        done.push(match (line.rule, &line.cites[..]) {
            (rule, []) if rule.is_assumption() => identity(&mut out, line.formula),
            (FitchRule::Reiteration | FitchRule::Repetition, &[Cite::Line(same)]) => done[same - 1],
            (FitchRule::ImpliesIntro, &[Cite::Subproof(_, last)]) => {
                out.push(Rule::ImpRight, Judgement::new(context, line.formula), &[done[last - 1]])
            }
            (FitchRule::ImpliesElim, &[Cite::Line(mut major), Cite::Line(mut minor)]) => {
                if formulas[lines[major - 1].formula]
                    != Formula::Implies(lines[minor - 1].formula, line.formula)
                {
                    std::mem::swap(&mut major, &mut minor);
                }
                let lemma = done[major - 1];
                let argument = done[minor - 1];
                let result = identity(&mut out, line.formula);
                let given = out[argument].conclusion.context.clone();
                let applied = Judgement::new(given.with(lines[major - 1].formula), line.formula);
                let user = out.push(Rule::ImpLeft, applied, &[argument, result]);
                let mut both = given.plus(&out[lemma].conclusion.context);
                let mut step =
                    out.push(Rule::Cut, Judgement::new(both.clone(), line.formula), &[lemma, user]);
                for shared in both.minus(&context).iter() {
                    both = both.without(shared);
                    step = out.push(
                        Rule::Contract,
                        Judgement::new(both.clone(), line.formula),
                        &[step],
                    );
                }
                step
            }
            _ => return Ok(None),
        });
    }
    let derivation = Derivation { root: *done.last().ok_or(Stop::Refused)?, ..out }.tidied();
    Ok(Some(Proof::check(derivation, &Judgement::of(problem.sequent()), problem, budget)?))
}
