//! Drops the case splits that a proof does not need.
//!
//! The machine spreads every disjunction in an assumed conjunction, even where only another
//! conjunct is used. So it may prove `a ∧ (b ∨ c) ⊩ a` by the cases `a ∧ b ⊩ a` and `a ∧ c ⊩ a`.
//! The proof of the first case never looks at `b`, and is still right with `b ∨ c` written for it.
//!
//! In this file a *split* is such a step by cases, whose rule is `distL`. We try that replacement
//! for each split and each of its cases, and let the kernel say whether it works.

use rustc_hash::FxHashMap;

use crate::kernel::{Derivation, Judgement, Proof, Rule, StepId};
use crate::support::budget::Budget;
use crate::syntax::{FormulaId, Formulas};

/// Nobody reads a proof with more steps than this, so it is left as it is.
const MOST_STEPS: usize = 300;

/// The proof without the `distL` steps for which one case will do.
pub fn unspread(mut proof: Proof, budget: &Budget) -> Proof {
    while proof.steps.len() <= MOST_STEPS
        && let Some(shorter) = without_one_split(&proof, budget)
    {
        proof = shorter;
    }
    proof
}

/// The proof without the lowest split that it can do without, if there is one.
fn without_one_split(proof: &Proof, budget: &Budget) -> Option<Proof> {
    let problem = proof.problem();
    for split in proof.ids().rev().filter(|&step| proof[step].rule == Rule::DistLeft) {
        for side in [0, 1] {
            if let Some(attempt) = by_one_case(proof, split, side, problem.formulas())
                && let Ok(shorter) = Proof::check(attempt, proof.conclusion(), problem, budget)
            {
                return Some(shorter);
            }
        }
    }
    None
}

/// The derivation with the proof of one case in place of the split, and the whole hypothesis in
/// place of that case. It may well be wrong.
fn by_one_case(
    proof: &Derivation,
    split: StepId,
    side: usize,
    formulas: &Formulas,
) -> Option<Derivation> {
    let premise = proof[split].premises[side];
    let mut whole = proof.principal(split, formulas);
    let rest = proof[split].conclusion.context.without(whole);
    let mut case = proof[premise].conclusion.context.minus(&rest).iter().next()?;
    // Map each conjunction on the way down the case to the one in the same place of the whole.
    let mut wholes = FxHashMap::default();
    for _ in 1..formulas.spread_part(whole, case).len() {
        wholes.insert(case, whole);
        (case, whole) = formulas[case]
            .parts()
            .zip(formulas[whole].parts())
            .find(|(one, other)| one != other)?;
    }
    let restored = |formula: FormulaId| wholes.get(&formula).copied().unwrap_or(formula);
    // Steps may be shared with the rest of the proof, so the change is made in a copy of them all.
    let mut changed = proof.clone();
    let copy = |step: StepId| StepId::new(proof.steps.len() + step.index());
    for step in &proof.steps {
        let Judgement { context, focus, goal } = &step.conclusion;
        let context = context.iter().map(restored).collect();
        let premises: Vec<_> = step.premises.iter().copied().map(copy).collect();
        changed.push(
            step.rule,
            Judgement { context, focus: focus.map(restored), goal: *goal },
            &premises,
        );
    }
    changed.steps[split] = changed[copy(premise)].clone();
    Some(changed.tidied())
}
