//! Deduction trees of a system, and their checker. Only this file can make a `Run`.

use std::collections::BTreeMap;

use crate::kernel::{
    Counter, Premises, Rejection, StateId, StepId, System, SystemRule, SystemTask,
};
use crate::support::budget::{Budget, Meter};

/// The counters above zero, sorted.
pub type Counts = Vec<(Counter, u64)>;

/// `counts + times · vector`, unless a counter would fall below zero or pass 64 bits.
pub fn shifted(
    counts: &Counts,
    vector: impl IntoIterator<Item = (Counter, i128)>,
    times: u64,
) -> Option<Counts> {
    let mut sums: BTreeMap<_, i128> = widened(counts).collect();
    for (counter, amount) in vector {
        let sum = sums.entry(counter).or_default();
        *sum = amount.checked_mul(times.into())?.checked_add(*sum)?;
    }
    sums.into_iter()
        .filter(|&(_, sum)| sum != 0)
        .map(|(counter, sum)| Some((counter, sum.try_into().ok()?)))
        .collect()
}

pub fn widened<T: Copy + Into<i128>>(
    entries: &[(Counter, T)],
) -> impl Iterator<Item = (Counter, i128)> {
    entries.iter().map(|&(counter, amount)| (counter, amount.into()))
}

pub fn count_of(counts: &Counts, counter: Counter) -> u64 {
    counts.binary_search_by_key(&counter, |&(held, _)| held).map_or(0, |place| counts[place].1)
}

/// Rules go by their index in the system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Firing {
    Leaf,
    Fire(usize),
    /// Unary rules that lead back to the state they start from, fired round and round.
    Repeat {
        cycle: Vec<usize>,
        times: u64,
    },
    Expand {
        counter: Counter,
        times: u64,
    },
}

impl Firing {
    pub fn rules(&self) -> &[usize] {
        match self {
            Self::Fire(rule) => std::slice::from_ref(rule),
            Self::Repeat { cycle, .. } => cycle,
            Self::Leaf | Self::Expand { .. } => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunStep {
    pub state: StateId,
    pub vector: Counts,
    pub by: Firing,
    pub premises: Premises,
}

/// A checked deduction tree with shared subtrees. Premises come before conclusions, and the root is last.
#[derive(Clone, Debug)]
pub struct Run {
    steps: Vec<RunStep>,
}

impl Run {
    pub fn check(
        steps: Vec<RunStep>,
        system: &System,
        task: SystemTask,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let invalid = |cause: String| Err(Rejection::Invalid(cause));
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
            let fired_rules = step.by.rules().iter().filter_map(|&rule| system.rules.get(rule));
            let changes: usize = fired_rules.map(|rule| 1 + rule.vector().len()).sum();
            let above = step.premises.iter().filter_map(|premise| steps.get(premise.index()));
            meter.spend(
                32 * (1 + changes + above.chain([step]).map(|at| at.vector.len()).sum::<usize>()),
            )?;
            let premises: Option<Vec<_>> =
                step.premises.iter().map(|p| steps[..index].get(p.index())).collect();
            if !premises.is_some_and(|premises| follows(step, &premises, system, task)) {
                return invalid(format!("step {index} does not follow from its premises"));
            }
            if in_tree[index] {
                for &premise in &step.premises {
                    in_tree[premise] = true;
                }
                for &rule in step.by.rules().iter() {
                    fired[rule] = true;
                }
            }
        }
        match fired.iter().position(|&fired| !fired) {
            Some(rule) if task == SystemTask::Comprehensive => {
                invalid(format!("rule {} is never used", rule + 1))
            }
            Some(_) | None => Ok(Self { steps }),
        }
    }

    pub fn steps(&self) -> &Vec<RunStep> {
        &self.steps
    }

    pub fn root(&self) -> StepId {
        StepId::new(self.steps.len() - 1)
    }
}

fn follows(step: &RunStep, premises: &[&RunStep], system: &System, task: SystemTask) -> bool {
    let RunStep { state, vector, .. } = step;
    let leads_to = |reached: Option<(StateId, Counts)>| {
        let ([premise], Some((state, vector))) = (premises, reached) else { return false };
        (state, &vector) == (premise.state, &premise.vector)
    };
    match step.by {
        Firing::Leaf => premises.is_empty() && *state == system.leaf && vector.is_empty(),
        Firing::Expand { counter, times } => {
            let expanded =
                shifted(vector, [(counter, 1)], times).map(|expanded| (*state, expanded));
            task.is_expansive() && count_of(vector, counter) > 0 && leads_to(expanded)
        }
        Firing::Repeat { ref cycle, times } => {
            leads_to(repeat(system, *state, vector, cycle, times))
        }
        Firing::Fire(rule) => match system.rules.get(rule) {
            None => false,
            Some(SystemRule::Unary { .. }) => leads_to(walk(system, *state, vector, &[rule])),
            Some(&SystemRule::Fork { from, left, right }) => {
                let [one, other] = premises else { return false };
                (from, left, right) == (*state, one.state, other.state)
                    && one.vector == *vector
                    && other.vector == *vector
            }
            Some(&SystemRule::Split { from, left, right }) => {
                let [one, other] = premises else { return false };
                (from, left, right) == (*state, one.state, other.state)
                    && shifted(&one.vector, widened(&other.vector), 1).as_ref() == Some(vector)
            }
        },
    }
}

/// Each counter moves in one direction from round to round, so the first and last rounds are the tightest.
fn repeat(
    system: &System,
    state: StateId,
    vector: &Counts,
    cycle: &[usize],
    times: u64,
) -> Option<(StateId, Counts)> {
    let (_, after) = walk(system, state, vector, cycle).filter(|&(end, _)| end == state)?;
    let gain: Vec<_> =
        widened(&after).chain(widened(vector).map(|(counter, n)| (counter, -n))).collect();
    let before_last = shifted(vector, gain, times.checked_sub(1)?)?;
    walk(system, state, &before_last, cycle)
}

/// Fires unary rules one after another.
fn walk(
    system: &System,
    mut state: StateId,
    vector: &Counts,
    rules: &[usize],
) -> Option<(StateId, Counts)> {
    let mut counts: BTreeMap<_, _> = vector.iter().copied().collect();
    for &rule in rules {
        let SystemRule::Unary { from, vector: change, to } = system.rules.get(rule)? else {
            return None;
        };
        if *from != state {
            return None;
        }
        for &(counter, amount) in change {
            let count = counts.entry(counter).or_default();
            *count = count.checked_add_signed(amount)?;
        }
        state = *to;
    }
    Some((state, counts.into_iter().filter(|&(_, count)| count > 0).collect()))
}
