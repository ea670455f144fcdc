//! A certificate read as a counting argument, from the leaves of its machine to the rule that fails. Each step is
//! worked out from the facts that the kernel has checked.

use crate::kernel::{Certified, Counter, Duty, Fact, Machine, Onward, State, StateId, Transition};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// Its facts bound what a run from it uses up.
    Bounded,
    /// No run from it is part of a proof, for one of these reasons at each of its rules.
    Fails(Vec<Failure>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The rule leads to a state with no facts.
    LeadsTo(StateId),
    /// It assumes so many, and what follows uses up at most so many.
    Surplus { counter: Counter, assumed: u64, used: u64 },
    /// Each of these can be used up, but not all in one run.
    NotAll(Vec<Counter>),
    /// However the branches of a fork run, one needs one of these, and the other cannot use it up.
    Uneven(Vec<Counter>),
    /// A zero test meets a counter that the run needs.
    Tested(Counter),
    /// A run from here has to use these up, since nothing else can.
    Unpaid(Vec<Counter>),
    /// It needs one of these, where that is not assumed.
    OutOfScope(Vec<Counter>),
}

pub struct CountingArgument {
    pub steps: Vec<(StateId, Finding)>,
    /// Whether the first steps are left out.
    pub is_shortened: bool,
}

impl CountingArgument {
    const MOST_STEPS: usize = 60;

    pub fn new(certified: &Certified) -> Self {
        let compiled = certified.compiled();
        let machine = compiled.machine();
        let facts = &certified.certificate().invariant().facts;
        let mut leaving = vec![Vec::new(); machine.states];
        for rule in &machine.rules {
            leaving[rule.from].push(rule);
        }
        let mut steps = Vec::new();
        let mut is_seen = vec![false; machine.states];
        let mut pending = vec![(Machine::ROOT, false)];
        while let Some((state, is_due)) = pending.pop() {
            let has_fork = leaving[state].iter().any(|rule| matches!(rule.onward, Onward::Fork(_)));
            if !is_due && !std::mem::replace(&mut is_seen[state], true) {
                pending.push((state, true));
                // Where a rule fails by one premise, the other is no part of the story.
                for rule in leaving[state].iter().rev() {
                    let dead = rule.premises().iter().find(|&&premise| facts[premise].is_empty());
                    let told = dead.map_or(rule.premises(), std::slice::from_ref);
                    pending.extend(told.iter().rev().map(|&premise| (premise, false)));
                }
            } else if is_due && facts[state].is_empty() {
                let mut failures = Vec::new();
                for failure in leaving[state].iter().map(|rule| failure(certified, rule)) {
                    failures.extend(Some(failure).filter(|failure| !failures.contains(failure)));
                }
                steps.push((state, Finding::Fails(failures)));
            } else if is_due && (has_fork || matches!(compiled.states[state], State::Goal(_))) {
                steps.push((state, Finding::Bounded));
            }
        }
        let is_shortened = steps.len() > Self::MOST_STEPS;
        steps.drain(..steps.len().saturating_sub(Self::MOST_STEPS));
        Self { steps, is_shortened }
    }
}

/// Why a rule gives no fact, in the order in which the checker asks.
fn failure(certified: &Certified, rule: &Transition) -> Failure {
    let machine = certified.compiled().machine();
    let certificate = certified.certificate();
    let facts = &certificate.invariant().facts;
    let is_counted = |counter: Counter| {
        certificate.invariant().counted[counter] && machine.duties[counter] == Duty::Owed
    };
    if let Some(&dead) = rule.premises().iter().find(|&&premise| facts[premise].is_empty()) {
        return Failure::LeadsTo(dead);
    }
    if let Onward::To(next) = rule.onward {
        let owed: Vec<_> =
            rule.assumes.iter().copied().filter(|&(counter, _)| is_counted(counter)).collect();
        for &(counter, assumed) in &owed {
            let used = facts[next].iter().map(|fact| fact.count_of(counter)).max().unwrap_or(0);
            if used < assumed {
                return Failure::Surplus { counter, assumed, used };
            }
        }
        if !facts[next]
            .iter()
            .any(|fact| owed.iter().all(|&(counter, assumed)| fact.count_of(counter) >= assumed))
        {
            return Failure::NotAll(owed.into_iter().map(|(counter, _)| counter).collect());
        }
        let tested = |fact: &Fact| {
            fact.need.iter().copied().find(|&counter| !machine.outlasts_a_test(counter))
        };
        if rule.zero_test
            && let Some(mut all) = facts[next].iter().map(tested).collect::<Option<Vec<_>>>()
        {
            return Failure::Tested(all.swap_remove(0));
        }
    }
    if let Onward::Fork([left, right]) = rule.onward {
        let uneven = |one: &Fact, other: &Fact| {
            let is_lopsided = |&counter: &Counter| {
                is_counted(counter) && one.count_of(counter).min(other.count_of(counter)) == 0
            };
            one.need.iter().chain(&other.need).copied().find(is_lopsided)
        };
        let pairs = facts[left]
            .iter()
            .flat_map(|one| facts[right].iter().map(move |other| uneven(one, other)));
        if let Some(mut all) = pairs.collect::<Option<Vec<_>>>() {
            all.sort_unstable();
            all.dedup();
            return Failure::Uneven(all);
        }
    }
    let demanded: Vec<_> =
        certificate.demands(rule.from).filter(|&counter| is_counted(counter)).collect();
    if !demanded.is_empty() {
        return Failure::Unpaid(demanded);
    }
    let above = rule
        .premises()
        .iter()
        .flat_map(|&premise| &facts[premise])
        .flat_map(|fact| fact.need.iter().copied());
    let is_outer = |counter: &Counter| rule.assumes.iter().all(|(assumed, _)| assumed != counter);
    let mut needed: Vec<_> =
        above.filter(is_outer).chain(rule.uses.iter().map(|&(counter, _)| counter)).collect();
    needed.sort_unstable();
    needed.dedup();
    Failure::OutOfScope(needed)
}
