//! What a finished proof of a goal can tell someone who is stuck at it.

use crate::kernel::{Calculus, Context, Derivation, Judgement, Rule, StepId};
use crate::syntax::{Formula, FormulaId, Formulas};

use super::Move;

/// The next real decision in a proof.
pub struct Advice {
    /// The first step that is no contraction or weakening.
    pub next: Move,
    /// Whether its own formula has to be copied first.
    pub copy_first: bool,
    /// The first split from there.
    pub split: Option<Shares>,
    /// The proof up to and including that first step, with its premises open.
    pub opening: Derivation,
}

/// A split as it is made by hand, where the copies are still to be made.
pub struct Shares {
    /// What the left premise proves.
    pub goal: FormulaId,
    pub left: Context,
    pub both: Context,
    pub right: Context,
}

impl Shares {
    /// From the premises' contexts, of which `copies` came by contraction.
    fn new(goal: FormulaId, mut left: Context, mut right: Context, copies: &Context) -> Self {
        let mut both = Context::default();
        for copy in copies.iter() {
            if left.contains(copy) && right.contains(copy) {
                left = left.without(copy);
                both = both.with(copy);
                right = right.without(copy);
            } else if let Some(share) =
                [&mut left, &mut right, &mut both].into_iter().find(|share| share.contains(copy))
            {
                // This copy can wait for a later split.
                *share = share.without(copy);
            }
        }
        Self { goal, left, both, right }
    }
}

impl Advice {
    pub fn new(proof: &Derivation, formulas: &Formulas) -> Self {
        let upward = |from| {
            std::iter::successors(Some(from), |&step: &StepId| {
                proof[step].premises.first().copied()
            })
        };
        let is_structural =
            |step: &StepId| matches!(proof[*step].rule, Rule::Contract | Rule::Weaken);
        let step = upward(proof.root).find(|step| !is_structural(step)).unwrap_or(proof.root);
        let next = Move::of(proof, step, formulas);
        let copies: Context = upward(proof.root)
            .take_while(is_structural)
            .filter(|&step| proof[step].rule == Rule::Contract)
            .map(|step| proof.principal(step, formulas))
            .collect();
        let copy_first = copies.contains(next.formula);

        let mut until_next_choice = upward(step)
            .take(if matches!(next.rule, Rule::Focus | Rule::Derelict) { 2 } else { 1 });
        let split =
            until_next_choice.find_map(|step| match proof.premises(step).collect::<Vec<_>>()[..] {
                [left, right] if !proof[step].rule.forks() => {
                    let mut rightward = right.context.clone();
                    // In LR→ the right premise also holds the consequent, which is nobody's share.
                    if let (None, Rule::ImpLeft, Formula::Implies(_, b)) =
                        (right.focus, next.rule, formulas[next.formula])
                    {
                        rightward = rightward.without(b);
                    }
                    Some(Shares::new(
                        left.goal,
                        left.context.clone(),
                        rightward,
                        &copies.without(next.formula),
                    ))
                }
                _ => None,
            });

        let mut opening = proof.clone();
        let open = proof
            .premises(step)
            .map(|premise| opening.push(Rule::Open, premise.clone(), &[]))
            .collect();
        opening.steps[step].premises = open;
        Self { next, copy_first, split, opening: opening.tidied() }
    }
}

/// The LR→ proof inside an implicational FR→ proof: the same steps, with the focus forgotten.
pub fn unfocused(proof: &Derivation) -> Derivation {
    let mut plain = Derivation::new(Calculus::Gentzen);
    let mut image: Vec<StepId> = Vec::with_capacity(proof.steps.len());
    for step in &proof.steps {
        let premises: Vec<_> = step.premises.iter().map(|&premise| image[premise]).collect();
        let conclusion = Judgement::new(step.conclusion.hypotheses(), step.conclusion.goal);
        image.push(match step.rule {
            Rule::Focus => premises[0],
            Rule::Atomic => plain.push(Rule::Identity, conclusion, &[]),
            rule => plain.push(rule, conclusion, &premises),
        });
    }
    Derivation { root: image[proof.root], ..plain }
}
