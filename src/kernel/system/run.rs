//! Deduction trees of a system, and their checker. Only this file can make a `Run`.
//!
//! A tree is a list of steps, each with its state, its counters, what it does, and the earlier
//! steps that it leads to. Here is a tree of a system with the root state `p` and the leaf state
//! `done`. Its rule `q -> r + r` is a split:
//!
//! ```text
//! step  state  counters  by                   premises
//! 0     done             the leaf
//! 1     r      x: 1      r -> done : x-1      0
//! 2     q      x: 2      q -> r + r           1, 1
//! 3     p                p -> q : x+2         2
//! ```
//!
//! If step 2 had `x: 3`, it would be rejected, since its two premises have only 2 between them.
//!
//! The *task* is the question that is asked of the system. `Cover` lets a tree start with any
//! counters. `Reach` and `Comprehensive` are *expansive*: a tree starts with all counters at zero,
//! and may raise any counter that is above zero. `Comprehensive` also asks that every rule fires.
//!
//! Acceptance guarantees that the answer to the task is yes, for the system that was given. Each
//! step is worked out again with exact arithmetic, and may lead only to earlier steps, so the list
//! unfolds into a finite tree. The last step has to be at the root, and to meet what the task asks
//! besides. A `Run` does not keep its system or its task, so whoever holds one has to keep them
//! with it.

use std::collections::BTreeMap;

use crate::kernel::{
    Counter, Premises, Rejection, StateId, StepId, System, SystemRule, SystemTask,
};
use crate::support::budget::{Budget, Meter};

/// The counters that are above zero, each with its value. They are sorted, without repeats.
pub type Counts = Vec<(Counter, u64)>;

/// Returns `counts + times · vector`. `None` if a counter would fall below zero or pass 64 bits.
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
    let mut shifted = Counts::new();
    for (counter, sum) in sums {
        if sum != 0 {
            shifted.push((counter, u64::try_from(sum).ok()?));
        }
    }
    Some(shifted)
}

/// The same entries with 128-bit amounts, as `shifted` takes them.
pub fn widened<T: Copy + Into<i128>>(
    entries: &[(Counter, T)],
) -> impl Iterator<Item = (Counter, i128)> {
    entries.iter().map(|&(counter, amount)| (counter, amount.into()))
}

pub fn count_of(counts: &Counts, counter: Counter) -> u64 {
    counts.binary_search_by_key(&counter, |&(held, _)| held).map_or(0, |place| counts[place].1)
}

/// What a step of a tree does. Rules go by their index in the system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Firing {
    /// The branch ends.
    Leaf,
    /// One rule fires.
    Fire(usize),
    /// A cycle of unary rules, which leads back to the state that it starts from, fires `times`
    /// times.
    Repeat { cycle: Vec<usize>, times: u64 },
    /// A counter that is above zero is raised by `times`. Only the expansive tasks allow this.
    Expand { counter: Counter, times: u64 },
}

impl Firing {
    /// The rules that it fires, in order. Those of a cycle are listed once.
    pub fn rules(&self) -> &[usize] {
        match self {
            Self::Fire(rule) => std::slice::from_ref(rule),
            Self::Repeat { cycle, .. } => cycle,
            Self::Leaf | Self::Expand { .. } => &[],
        }
    }
}

/// A step of a deduction tree that nobody has vouched for yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunStep {
    pub state: StateId,
    /// The counters before the step does what `by` says.
    pub vector: Counts,
    pub by: Firing,
    /// The steps that come next on the way to the leaves.
    pub premises: Premises,
}

/// A checked deduction tree with shared subtrees. Premises come before conclusions, and the root is
/// last.
#[derive(Clone, Debug)]
pub struct Run {
    steps: Vec<RunStep>,
}

impl Run {
    /// Checks that the steps are a tree of the system, of the kind that the task asks for.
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
        for (index, step) in steps.iter().enumerate().rev() {
            meter.spend(work_to_check(step, &steps, system))?;
            // Only earlier steps can be premises, so that the tree has no cycle.
            let earlier = &steps[..index];
            let premises: Option<Vec<_>> =
                step.premises.iter().map(|premise| earlier.get(premise.index())).collect();
            if !premises.is_some_and(|premises| follows(step, &premises, system, task)) {
                return invalid(format!("step {index} does not follow from its premises"));
            }
        }
        if task == SystemTask::Comprehensive
            && let Some(rule) = first_unused_rule(&steps, system)
        {
            return invalid(format!("rule {} is never used", rule + 1));
        }
        Ok(Self { steps })
    }

    pub fn steps(&self) -> &Vec<RunStep> {
        &self.steps
    }

    pub fn root(&self) -> StepId {
        StepId::new(self.steps.len() - 1)
    }
}

/// An estimate of the work that checking a step takes, from the entries that it has to read. The
/// step may name rules and premises that do not exist.
fn work_to_check(step: &RunStep, steps: &[RunStep], system: &System) -> usize {
    const WORK_PER_ENTRY: usize = 32;
    let rules = step.by.rules().iter().filter_map(|&rule| system.rules.get(rule));
    // A rule's vector has an entry for each counter that it changes.
    let in_rules: usize = rules.map(|rule| 1 + rule.vector().len()).sum();
    let premises = step.premises.iter().filter_map(|premise| steps.get(premise.index()));
    let in_premises: usize = premises.map(|premise| premise.vector.len()).sum();
    WORK_PER_ENTRY * (1 + in_rules + in_premises + step.vector.len())
}

/// The first rule that the tree never fires. A step that the root does not lead to is no part of
/// the tree. There has to be a step, and every step has to follow from its premises.
fn first_unused_rule(steps: &[RunStep], system: &System) -> Option<usize> {
    let mut in_tree = vec![false; steps.len()];
    let mut fired = vec![false; system.rules.len()];
    in_tree[steps.len() - 1] = true;
    for (index, step) in steps.iter().enumerate().rev() {
        if in_tree[index] {
            for &premise in &step.premises {
                in_tree[premise] = true;
            }
            for &rule in step.by.rules() {
                fired[rule] = true;
            }
        }
    }
    fired.iter().position(|&fired| !fired)
}

/// Whether doing what the step says leads to exactly these premises.
fn follows(step: &RunStep, premises: &[&RunStep], system: &System, task: SystemTask) -> bool {
    let RunStep { state, vector, .. } = step;
    // A counter that is listed twice would be added up by a split, but read once by other rules.
    if !vector.is_sorted_by(|(one, _), (other, _)| one < other) {
        return false;
    }
    // Whether there is one premise, and it has the state and the counters that were reached.
    let leads_to = |reached: Option<(StateId, Counts)>| {
        let ([premise], Some((state, vector))) = (premises, reached) else { return false };
        state == premise.state && vector == premise.vector
    };
    match step.by {
        Firing::Leaf => premises.is_empty() && *state == system.leaf && vector.is_empty(),
        Firing::Expand { counter, times } => {
            // `shifted` adds `times` times a vector, here one unit of the counter. It gives `None`
            // if a count would fall below zero or overflow.
            let expanded =
                shifted(vector, [(counter, 1)], times).map(|expanded| (*state, expanded));
            task.is_expansive() && count_of(vector, counter) > 0 && leads_to(expanded)
        }
        Firing::Repeat { ref cycle, times } => {
            leads_to(repeat(system, *state, vector, cycle, times))
        }
        Firing::Fire(rule) => match system.rules.get(rule) {
            None => false,
            // A rule with one premise is checked as a path of that one rule.
            Some(SystemRule::Unary { .. }) => leads_to(walk(system, *state, vector, &[rule])),
            // Each premise of a fork has all the counts, and those of a split add up to them.
            Some(&SystemRule::Fork { from, left, right }) => {
                let [one, other] = premises else { return false };
                (from, left, right) == (*state, one.state, other.state)
                    && one.vector == *vector
                    && other.vector == *vector
            }
            Some(&SystemRule::Split { from, left, right }) => {
                let [one, other] = premises else { return false };
                let once = 1;
                let together = shifted(&one.vector, widened(&other.vector), once);
                (from, left, right) == (*state, one.state, other.state)
                    && together.as_ref() == Some(vector)
            }
        },
    }
}

/// The state and the counters after `times` rounds of a cycle. `None` if it is no cycle, if `times`
/// is 0, or if some round cannot fire.
///
/// Every round changes a counter by the same amount, so the counter is lowest in the first round or
/// in the last, and only those two are walked. For `x-3` and then `x+1`, four times from `x: 9`,
/// the first round ends at 7. So the last starts at 3, just gets by, and ends at 1.
fn repeat(
    system: &System,
    state: StateId,
    vector: &Counts,
    cycle: &[usize],
    times: u64,
) -> Option<(StateId, Counts)> {
    let (end, after_first) = walk(system, state, vector, cycle)?;
    if end != state {
        return None;
    }
    let minus_before = widened(vector).map(|(counter, count)| (counter, -count));
    let change_per_round = widened(&after_first).chain(minus_before);
    let before_last = shifted(vector, change_per_round, times.checked_sub(1)?)?;
    walk(system, state, &before_last, cycle)
}

/// The state and the counters after these rules have fired one after another. `None` if one of them
/// is not unary, starts at another state, or takes a counter below zero or past 64 bits.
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
