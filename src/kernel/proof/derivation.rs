//! Derivations as flat lists of steps that may share subproofs.

use std::ops::Index;

use smallvec::SmallVec;

use crate::kernel::{Calculus, Context, Judgement, Rule};
use crate::syntax::{Formula, FormulaId, Formulas, id};

id!(StepId);

pub type Premises = SmallVec<[StepId; 2]>;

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
    pub root: StepId,
}

impl Derivation {
    pub fn new(calculus: Calculus) -> Self {
        Self { calculus, ..Self::default() }
    }

    pub fn push(&mut self, rule: Rule, conclusion: Judgement, premises: &[StepId]) -> StepId {
        self.steps.push(Step { rule, conclusion, premises: premises.into() });
        StepId::new(self.steps.len() - 1)
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StepId> + use<> {
        (0..self.steps.len()).map(StepId::new)
    }

    pub fn conclusion(&self) -> &Judgement {
        &self[self.root].conclusion
    }

    /// The conclusions of a step's premises.
    pub fn premises(&self, step: StepId) -> impl Iterator<Item = &Judgement> {
        self[step].premises.iter().map(|&premise| &self[premise].conclusion)
    }

    /// Adds contractions and weakenings below a step until its context is `wanted`, and returns the lowest.
    pub fn restructure(&mut self, mut step: StepId, wanted: &Context) -> StepId {
        let context = &self[step].conclusion.context;
        let surplus = context.minus(wanted);
        let absent = wanted.minus(context);
        let changes = surplus
            .iter()
            .map(|copy| (Rule::Contract, copy))
            .chain(absent.iter().map(|bang| (Rule::Weaken, bang)));
        for (rule, formula) in changes {
            let above = &self[step].conclusion;
            let context = if rule == Rule::Contract {
                above.context.without(formula)
            } else {
                above.context.with(formula)
            };
            step = self.push(rule, above.under(context), &[step]);
        }
        step
    }

    /// Keeps only the steps that the root rests on, with premises before conclusions.
    /// The steps may come in any order, but must not form a cycle.
    pub fn tidied(self) -> Self {
        let mut old: Vec<Option<Step>> = self.steps.into_iter().map(Some).collect();
        let mut renamed = vec![StepId::default(); old.len()];
        let mut steps = Vec::with_capacity(old.len());
        let mut stack = vec![self.root];
        while let Some(&id) = stack.last() {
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

    /// The number of steps once shared subproofs are written out. It saturates.
    pub fn length(&self) -> u128 {
        let mut lengths: Vec<u128> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            lengths.push(
                step.premises.iter().fold(1, |sum, &premise| lengths[premise].saturating_add(sum)),
            );
        }
        lengths[self.root]
    }

    pub fn uses(&self, rule: Rule) -> bool {
        self.steps.iter().any(|step| step.rule == rule)
    }

    pub fn uses_distribution(&self) -> bool {
        self.uses(Rule::DistLeft) || self.uses(Rule::DistRight)
    }

    /// The formula that a correct step is about.
    pub fn principal(&self, id: StepId, formulas: &Formulas) -> FormulaId {
        let Step { rule, conclusion, .. } = &self[id];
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
