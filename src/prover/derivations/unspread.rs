//! Drops the case splits that a proof does not need. The machine spreads every disjunction in a conjunction, even
//! where only another conjunct is used.

use rustc_hash::FxHashMap;

use crate::kernel::{Derivation, Judgement, Proof, Rule, StepId};
use crate::support::budget::Budget;
use crate::syntax::{FormulaId, Formulas};

pub fn unspread(mut proof: Proof, budget: &Budget) -> Proof {
    /// Nobody reads a longer one.
    const MOST_STEPS: usize = 300;
    while proof.steps.len() <= MOST_STEPS {
        let problem = proof.problem();
        let splits = proof.ids().rev().filter(|&step| proof[step].rule == Rule::DistLeft);
        let shorter = splits.flat_map(|step| [(step, 0), (step, 1)]).find_map(|(step, side)| {
            let attempt = by_one_case(&proof, step, side, problem.formulas())?;
            Proof::check(attempt, proof.conclusion(), problem, budget).ok()
        });
        let Some(shorter) = shorter else { break };
        proof = shorter;
    }
    proof
}

/// With the proof of one case in the place of the split, and the whole hypothesis in the place of that case.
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
    let mut wholes = FxHashMap::default();
    for _ in 1..formulas.spread_part(whole, case).len() {
        wholes.insert(case, whole);
        (case, whole) = formulas[case]
            .parts()
            .zip(formulas[whole].parts())
            .find(|(one, other)| one != other)?;
    }
    let restored = |formula: FormulaId| wholes.get(&formula).copied().unwrap_or(formula);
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
