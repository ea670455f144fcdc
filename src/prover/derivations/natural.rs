//! Gentzen's translation of a Fitch proof into LR→ with cut. `focusing.rs` takes it on from there.
//!
//! Each line becomes a sequent, whose hypotheses are the assumptions that the line's indices name.
//! An assumption is an identity, `→I` is `→R`, and `→E` is a cut against an `→L`:
//!
//! ```text
//! 1  a → b  {1}    premise    a → b ⊢ a → b   identity
//! 2  a      {2}    premise    a ⊢ a           identity
//! 3  b      {1,2}  →E 1, 2    a → b, a ⊢ b    cut of 1 against →L on 2 and b ⊢ b
//! ```

use crate::kernel::{
    Calculus, Cite, Context, Derivation, FitchProof, FitchRule, Judgement, Proof, Rule, Step,
    StepId,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId, Problem};

/// The checked LR→ form of a Fitch proof, or `None` if the proof has anything but atoms and
/// implications and their rules. `problem` must have the proof's arena.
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
    // This has the formula that each index stands for, since indices count the assumptions.
    let assumed: Vec<_> =
        lines.iter().filter(|line| line.rule.is_assumption()).map(|line| line.formula).collect();
    let mut out = Derivation::new(Calculus::Gentzen);
    // This has the step for each line so far. Lines and indices are numbered from 1.
    let mut done = Vec::<StepId>::new();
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
                // The implication and its antecedent may be cited in either order.
                if formulas[lines[major - 1].formula]
                    != Formula::Implies(lines[minor - 1].formula, line.formula)
                {
                    std::mem::swap(&mut major, &mut minor);
                }
                let conclusion = Judgement::new(context, line.formula);
                modus_ponens(&mut out, done[major - 1], done[minor - 1], &conclusion)
            }
            _ => return Ok(None),
        });
    }
    // The last line's step is the root, and `tidied` drops the steps that it does not rest on.
    let derivation = Derivation { root: *done.last().ok_or(Stop::Refused)?, ..out }.tidied();
    Ok(Some(Proof::check(derivation, &Judgement::of(problem.sequent()), problem, budget)?))
}

/// Adds the axiom `A ⊢ A`.
fn identity(out: &mut Derivation, formula: FormulaId) -> StepId {
    out.push(Rule::Identity, Judgement::new(Context::from_iter([formula]), formula), &[])
}

/// From `Γ ⊢ A → B` and `Δ ⊢ A`, derives `conclusion`. That is `Γ, Δ ⊢ B`, with one copy of each
/// assumption on which both rest.
fn modus_ponens(
    out: &mut Derivation,
    major: StepId,
    minor: StepId,
    conclusion: &Judgement,
) -> StepId {
    let implication = out[major].conclusion.goal;
    let result = identity(out, conclusion.goal);
    let given = out[minor].conclusion.context.clone();
    let applied =
        out.push(Rule::ImpLeft, conclusion.under(given.with(implication)), &[minor, result]);
    let mut context = given.plus(&out[major].conclusion.context);
    let mut step = out.push(Rule::Cut, conclusion.under(context.clone()), &[major, applied]);
    for shared in context.minus(&conclusion.context).iter() {
        context = context.without(shared);
        step = out.push(Rule::Contract, conclusion.under(context.clone()), &[step]);
    }
    step
}
