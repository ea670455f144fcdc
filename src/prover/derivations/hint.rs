//! Reads advice off a finished proof of a goal, for someone who is stuck at that goal.
//!
//! The prover contracts before it focuses, while a person sends a hypothesis both ways at the
//! split. So the advice skips the contractions at the root, and tells of them at the split.
//!
//! For example, the proof of `a → a → b, a ⊩ b` contracts `a`, focuses on `a → a → b`, and gives
//! one `a` to each premise of `→L`. The advice is to focus on `a → a → b`, and to send `a` both
//! ways.

use crate::kernel::{Calculus, Context, Derivation, Judgement, Rule, StepId};
use crate::syntax::{Formula, FormulaId, Formulas};

use super::Move;

/// The next real decision in a proof.
pub struct Advice {
    /// The move of the first step that is no contraction or weakening.
    pub next: Move,
    /// Whether the formula of that move has to be copied by a contraction first.
    pub copy_first: bool,
    /// How to share out the hypotheses, if the move is a split or a focus that leads straight to
    /// one.
    pub split: Option<Shares>,
    /// The proof up to and including that first step, with its premises open.
    pub opening: Derivation,
}

/// A split as it is made by hand: the hypotheses that go left, both ways and right.
pub struct Shares {
    /// What the left premise proves.
    pub goal: FormulaId,
    pub left: Context,
    pub both: Context,
    pub right: Context,
}

impl Shares {
    /// Works the shares out from the premises' contexts, in which `copies` came by contraction.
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
    /// The advice for the conclusion of a finished proof.
    pub fn new(proof: &Derivation, formulas: &Formulas) -> Self {
        let mut step = proof.root;
        let mut copies = Context::default();
        while matches!(proof[step].rule, Rule::Contract | Rule::Weaken)
            && let Some(&premise) = proof[step].premises.first()
        {
            if proof[step].rule == Rule::Contract {
                copies = copies.with(proof.principal(step, formulas));
            }
            step = premise;
        }
        let next = Move::of(proof, step, formulas);
        Self {
            next,
            copy_first: copies.contains(next.formula),
            split: first_split(proof, step, next, &copies.without(next.formula), formulas),
            opening: opened_above(proof, step),
        }
    }
}

/// The split at a step whose move is `next`, or just above it if that move is a focus. `copies` are
/// the hypotheses that were contracted on the way there.
fn first_split(
    proof: &Derivation,
    mut step: StepId,
    next: Move,
    copies: &Context,
    formulas: &Formulas,
) -> Option<Shares> {
    if matches!(next.rule, Rule::Focus | Rule::Derelict) {
        step = *proof[step].premises.first()?;
    }
    let [left, right] = proof[step].premises[..] else { return None };
    if proof[step].rule.forks() {
        return None;
    }
    let left = &proof[left].conclusion;
    let right = &proof[right].conclusion;
    let mut rightward = right.context.clone();
    // In LR→ the right premise also holds the consequent, which is nobody's share.
    if next.rule == Rule::ImpLeft
        && right.focus.is_none()
        && let Formula::Implies(_, consequent) = formulas[next.formula]
    {
        rightward = rightward.without(consequent);
    }
    Some(Shares::new(left.goal, left.context.clone(), rightward, copies))
}

/// The proof with open goals in place of the subproofs above a step.
fn opened_above(proof: &Derivation, step: StepId) -> Derivation {
    let mut opening = proof.clone();
    let open = proof
        .premises(step)
        .map(|premise| opening.push(Rule::Open, premise.clone(), &[]))
        .collect();
    opening.steps[step].premises = open;
    opening.tidied()
}

/// The LR→ proof inside an implicational FR→ proof: the same steps, with the focus forgotten.
pub fn unfocused(proof: &Derivation) -> Derivation {
    let mut plain = Derivation::new(Calculus::Gentzen);
    // For each step of the proof, this has the step that stands for it in `plain`.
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
