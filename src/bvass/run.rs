//! Deduction trees of a system, and their checker. Only this file can make a `Run`.

use std::collections::BTreeMap;

use super::{Counter, StateId, System, SystemRule, Task};
use crate::budget::{Budget, Meter};
use crate::calculus::{Premises, Refusal, StepId};

/// The counters above zero, sorted.
pub type Counts = Vec<(Counter, u64)>;

/// `counts + times · vector`, unless a counter would fall below zero or pass 64 bits.
pub fn shifted(
    counts: &Counts,
    vector: impl IntoIterator<Item = (Counter, i128)>,
    times: u64,
) -> Option<Counts> {
    let mut sums: BTreeMap<_, _> = counts.iter().copied().collect();
    for (counter, amount) in vector {
        let sum = sums.entry(counter).or_default();
        *sum = amount.checked_mul(times.into())?.checked_add((*sum).into())?.try_into().ok()?;
    }
    Some(sums.into_iter().filter(|&(_, sum)| sum > 0).collect())
}

pub fn widened<T: Copy + Into<i128>>(entries: &[(Counter, T)]) -> impl Iterator<Item = (Counter, i128)> {
    entries.iter().map(|&(counter, amount)| (counter, amount.into()))
}

pub fn count_of(counts: &Counts, counter: Counter) -> u64 {
    counts.binary_search_by_key(&counter, |&(held, _)| held).map_or(0, |place| counts[place].1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Leaf,
    /// A rule of the system, by its index. Only a loop fires more than once in a step.
    Fire {
        rule: usize,
        times: u64,
    },
    Expand {
        counter: Counter,
        times: u64,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunStep {
    pub state: StateId,
    pub vector: Counts,
    pub by: Move,
    pub premises: Premises,
}

/// A checked deduction tree with shared subtrees. Premises come before conclusions, and the root is last.
#[derive(Clone, Debug)]
pub struct Run {
    steps: Vec<RunStep>,
}

impl Run {
    pub fn check(steps: Vec<RunStep>, system: &System, task: Task, budget: &Budget) -> Result<Self, Refusal> {
        let invalid = |cause: String| Err(Refusal::Invalid(cause));
        let Some(root) = steps.last().filter(|root| root.state == system.root) else {
            return invalid("the last step is not at the root state".into());
        };
        if task.is_expansive() && !root.vector.is_empty() {
            return invalid("the root vector is not zero".into());
        }
        let mut meter = Meter::new(budget);
        let mut in_tree = vec![false; steps.len()];
        let mut fired = vec![false; system.rules.len()];
        in_tree[steps.len() - 1] = true;
        for (index, step) in steps.iter().enumerate().rev() {
            meter.spend(32 + 16 * step.vector.len())?;
            let premises: Option<Vec<_>> =
                step.premises.iter().map(|p| steps[..index].get(p.index())).collect();
            if !premises.is_some_and(|premises| follows(step, &premises, system, task)) {
                return invalid(format!("step {index} does not follow from its premises"));
            }
            if in_tree[index] {
                step.premises.iter().for_each(|&premise| in_tree[premise] = true);
                if let Move::Fire { rule, .. } = step.by {
                    fired[rule] = true;
                }
            }
        }
        match fired.iter().position(|&fired| !fired) {
            Some(rule) if task == Task::Comprehensive => invalid(format!("rule {} is never used", rule + 1)),
            _ => Ok(Self { steps }),
        }
    }

    pub fn steps(&self) -> &Vec<RunStep> {
        &self.steps
    }

    pub fn root(&self) -> StepId {
        StepId::new(self.steps.len() - 1)
    }
}

fn follows(step: &RunStep, premises: &[&RunStep], system: &System, task: Task) -> bool {
    let RunStep { state, vector, .. } = step;
    match (step.by, premises) {
        (Move::Leaf, []) => *state == system.leaf && vector.is_empty(),
        (Move::Expand { counter, times }, [premise]) => {
            task.is_expansive()
                && premise.state == *state
                && count_of(vector, counter) > 0
                && shifted(vector, [(counter, 1)], times).as_ref() == Some(&premise.vector)
        }
        (Move::Fire { rule, times }, _) => match (system.rules.get(rule), premises) {
            (Some(SystemRule::Unary { from, vector: change, to }), [premise]) => {
                (*from, *to) == (*state, premise.state)
                    && (times == 1 || (times > 1 && from == to))
                    && shifted(vector, widened(change), times).as_ref() == Some(&premise.vector)
            }
            (Some(&SystemRule::Split { from, left, right }), [one, other]) => {
                (from, left, right, times) == (*state, one.state, other.state, 1)
                    && shifted(&one.vector, widened(&other.vector), 1).as_ref() == Some(vector)
            }
            _ => false,
        },
        _ => false,
    }
}
