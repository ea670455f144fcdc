//! Derivations as anyone can build them, before they are checked.
//!
//! A derivation is a flat list of steps, each of which names its premises by their places in the
//! list. Two steps may name the same premise, so a short list can stand for a very large tree. This
//! one derives `a → a`, and its root is step 2:
//!
//! ```text
//! 0   [a] ⊩ a      atomic
//! 1   a ⊩ a        focus, from 0
//! 2   ⊩ a → a      →R, from 1
//! ```

use std::ops::Index;

use smallvec::SmallVec;

use crate::kernel::{Calculus, Context, Judgement, Rule};
use crate::syntax::{Formula, FormulaId, Formulas, id};

id!(StepId);

/// The steps that a step follows from, in the order in which its rule lists them.
pub type Premises = SmallVec<[StepId; 2]>;

/// One inference: a conclusion that is claimed to follow from other steps by a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub rule: Rule,
    pub conclusion: Judgement,
    pub premises: Premises,
}

/// A derivation that nobody has vouched for; `Proof` is the checked kind.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub calculus: Calculus,
    pub steps: Vec<Step>,
    /// The step that concludes the whole derivation.
    pub root: StepId,
}

impl Derivation {
    pub fn new(calculus: Calculus) -> Self {
        Self { calculus, ..Self::default() }
    }

    /// Adds a step and returns its id. The root stays as it is.
    pub fn push(&mut self, rule: Rule, conclusion: Judgement, premises: &[StepId]) -> StepId {
        self.steps.push(Step { rule, conclusion, premises: premises.into() });
        StepId::new(self.steps.len() - 1)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StepId> + use<> {
        (0..self.steps.len()).map(StepId::new)
    }

    /// The conclusion of the root step.
    pub fn conclusion(&self) -> &Judgement {
        &self[self.root].conclusion
    }

    /// The conclusions of a step's premises.
    pub fn premises(&self, step: StepId) -> impl Iterator<Item = &Judgement> {
        self[step].premises.iter().map(|&premise| &self[premise].conclusion)
    }

    /// Adds contractions and weakenings below a step until its context is `wanted`, and returns the
    /// lowest. From `a, a ⊩ c` and the wanted context `a, !b`, it adds `a ⊩ c` and then
    /// `a, !b ⊩ c`. The new steps are correct if only spare copies have to go, and only `!`
    /// formulas have to come.
    pub fn restructure(&mut self, mut step: StepId, wanted: &Context) -> StepId {
        let context = &self[step].conclusion.context;
        let surplus = context.minus(wanted);
        let absent = wanted.minus(context);
        for copy in surplus.iter() {
            let above = &self[step].conclusion;
            step = self.push(Rule::Contract, above.under(above.context.without(copy)), &[step]);
        }
        for bang in absent.iter() {
            let above = &self[step].conclusion;
            step = self.push(Rule::Weaken, above.under(above.context.with(bang)), &[step]);
        }
        step
    }

    /// Keeps only the steps that the root rests on, with premises before conclusions.
    /// The steps may come in any order, but must not form a cycle.
    pub fn tidied(self) -> Self {
        // A step is taken out of `old` once it has its new place, which `renamed` then holds.
        let mut old: Vec<Option<Step>> = self.steps.into_iter().map(Some).collect();
        let mut renamed = vec![StepId::default(); old.len()];
        let mut steps = Vec::with_capacity(old.len());
        let mut stack = vec![self.root];
        while let Some(&id) = stack.last() {
            // A step stays on the stack until all its premises are placed.
            let mut premises = old[id].iter().flat_map(|step| &step.premises);
            if let Some(&unplaced) = premises.find(|&&premise| old[premise].is_some()) {
                stack.push(unplaced);
                continue;
            }
            stack.pop();
            if let Some(mut step) = old[id].take() {
                for premise in &mut step.premises {
                    *premise = renamed[*premise];
                }
                renamed[id] = StepId::new(steps.len());
                steps.push(step);
            }
        }
        Self { calculus: self.calculus, steps, root: renamed[self.root] }
    }

    /// The number of steps once shared subproofs are written out, or `u128::MAX` if that is more.
    /// Premises have to come before their conclusions.
    pub fn length(&self) -> u128 {
        let mut lengths: Vec<u128> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let mut length: u128 = 1;
            for &premise in &step.premises {
                length = length.saturating_add(lengths[premise]);
            }
            lengths.push(length);
        }
        lengths[self.root]
    }

    /// Whether some step has this rule.
    pub fn uses(&self, rule: Rule) -> bool {
        self.steps.iter().any(|step| step.rule == rule)
    }

    pub fn uses_distribution(&self) -> bool {
        self.uses(Rule::DistLeft) || self.uses(Rule::DistRight)
    }

    /// The formula that a correct step is about: the hypothesis that it works on, the lemma of a
    /// cut, or else its goal.
    pub fn principal(&self, id: StepId, formulas: &Formulas) -> FormulaId {
        let Step { rule, conclusion, .. } = &self[id];
        // These are the hypotheses of all premises together.
        let above =
            self.premises(id).fold(Context::default(), |sum, premise| sum.plus(&premise.context));
        let first = self.premises(id).next();
        let lost = |kept: &Context| conclusion.context.minus(kept).iter().next();
        let found = match rule {
            Rule::Atomic | Rule::Release | Rule::AndLeft | Rule::Open => conclusion.focus,
            Rule::ImpLeft => conclusion.focus.or_else(|| lost(&above)),
            Rule::Contract => above.minus(&conclusion.context).iter().next(),
            Rule::Cut => first.map(|lemma| lemma.goal),
            Rule::Focus | Rule::Derelict | Rule::Weaken | Rule::Idle => lost(&above),
            Rule::FusionLeft | Rule::TruthLeft => lost(&above),
            Rule::ImpRight | Rule::FusionRight | Rule::TruthRight | Rule::Promote => None,
            Rule::OrLeft | Rule::DistLeft => first.and_then(|case| lost(&case.context)),
            Rule::ZeroLeft => formulas.find(Formula::Zero),
            Rule::AndRight | Rule::OrRight | Rule::TopRight | Rule::DistRight => None,
            Rule::Reductio | Rule::Identity => None,
        };
        found.unwrap_or(conclusion.goal)
    }
}

impl Index<StepId> for Derivation {
    type Output = Step;

    fn index(&self, id: StepId) -> &Step {
        &self.steps[id]
    }
}
