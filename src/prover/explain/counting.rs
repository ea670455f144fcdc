//! Reads a certificate as a counting argument, from the leaves of its machine to the rule that
//! fails.
//!
//! A certificate gives each state *facts*, which bound what a run from there needs and can use up.
//! The start has none. We walk the machine from the start, and tell of each state after those that
//! it leads to. Of a state with no facts, we say why each of its rules gives none. All that is
//! worked out from the facts that the kernel has checked.
//!
//! For `a → a → a` there are two steps:
//!
//! ```text
//! goal a   Bounded                                a run uses up at most one a
//! start    Fails: Surplus, assumed 2 and used 1   but a is assumed twice
//! ```

use crate::kernel::{Certified, Counter, Duty, Fact, Machine, Onward, State, StateId, Transition};

/// What the argument says of one state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The state's facts bound what a run from it uses up.
    Bounded,
    /// No run from it is part of a proof, for one of these reasons at each of its rules.
    Fails(Vec<Failure>),
}

/// Why one rule gives no fact.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The rule leads to a state with no facts.
    LeadsTo(StateId),
    /// The rule assumes so many copies, and what follows uses up at most so many.
    Surplus { counter: Counter, assumed: u64, used: u64 },
    /// The rule assumes these. Each can be used up, but not all in one run.
    NotAll(Vec<Counter>),
    /// However the branches of a fork run, one needs one of these, and the other cannot use it up.
    Uneven(Vec<Counter>),
    /// A zero test meets a counter that the run needs.
    Tested(Counter),
    /// A run from here has to use these up, since nothing else can.
    Unpaid(Vec<Counter>),
    /// A run needs one of these in a place where it is not assumed.
    OutOfScope(Vec<Counter>),
}

/// The findings about states, in the order in which they are told. The last is about the start.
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
        for state in telling_order(&leaving, facts) {
            let has_fork = leaving[state].iter().any(|rule| matches!(rule.onward, Onward::Fork(_)));
            if facts[state].is_empty() {
                let mut failures = Vec::new();
                for rule in &leaving[state] {
                    let failure = failure(certified, rule);
                    if !failures.contains(&failure) {
                        failures.push(failure);
                    }
                }
                steps.push((state, Finding::Fails(failures)));
            } else if has_fork || matches!(compiled.states[state], State::Goal(_)) {
                // The other states with facts only pass counts along.
                steps.push((state, Finding::Bounded));
            }
        }
        let is_shortened = steps.len() > Self::MOST_STEPS;
        steps.drain(..steps.len().saturating_sub(Self::MOST_STEPS));
        Self { steps, is_shortened }
    }
}

/// The states that the argument rests on, depth first, each after those that it leads to. `leaving`
/// has the rules of each state.
fn telling_order(leaving: &[Vec<&Transition>], facts: &[Vec<Fact>]) -> Vec<StateId> {
    enum StateVisit {
        Enter(StateId),
        Tell(StateId),
    }
    let mut order = Vec::new();
    let mut is_seen = vec![false; leaving.len()];
    let mut pending = vec![StateVisit::Enter(Machine::ROOT)];
    while let Some(visit) = pending.pop() {
        match visit {
            StateVisit::Tell(state) => order.push(state),
            StateVisit::Enter(state) if is_seen[state] => {}
            StateVisit::Enter(state) => {
                is_seen[state] = true;
                pending.push(StateVisit::Tell(state));
                for rule in leaving[state.index()].iter().rev() {
                    // Where a rule fails by one premise, the other is no part of the story.
                    match dead_premise(rule, facts) {
                        Some(dead) => pending.push(StateVisit::Enter(dead)),
                        None => pending
                            .extend(rule.premises().iter().rev().copied().map(StateVisit::Enter)),
                    }
                }
            }
        }
    }
    order
}

/// The first premise of a rule that has no facts.
fn dead_premise(rule: &Transition, facts: &[Vec<Fact>]) -> Option<StateId> {
    rule.premises().iter().copied().find(|premise| facts[premise.index()].is_empty())
}

/// Whether a counter's assumptions have to be used up, and the certificate keeps count of it.
fn is_counted(certified: &Certified, counter: Counter) -> bool {
    certified.certificate().invariant().counted[counter]
        && certified.compiled().machine().duties[counter] == Duty::Owed
}

/// Why a rule gives no fact. The causes are tried in the order in which the checker asks.
fn failure(certified: &Certified, rule: &Transition) -> Failure {
    let certificate = certified.certificate();
    let facts = &certificate.invariant().facts;
    if let Some(dead) = dead_premise(rule, facts) {
        return Failure::LeadsTo(dead);
    }
    let of_its_kind = match rule.onward {
        Onward::To(next) => step_failure(certified, rule, &facts[next]),
        Onward::Fork([left, right]) => fork_failure(certified, &facts[left], &facts[right]),
        Onward::Leaf | Onward::Absorb | Onward::Split(_) => None,
    };
    if let Some(failure) = of_its_kind {
        return failure;
    }
    let demanded: Vec<_> =
        certificate.demands(rule.from).filter(|&counter| is_counted(certified, counter)).collect();
    if !demanded.is_empty() {
        return Failure::Unpaid(demanded);
    }
    // The only cause left is that something which a run needs from outside is not in scope.
    let is_outer = |counter: &Counter| rule.assumes.iter().all(|(assumed, _)| assumed != counter);
    let mut needed: Vec<_> = rule.uses.iter().map(|&(counter, _)| counter).collect();
    for fact in rule.premises().iter().flat_map(|&premise| &facts[premise]) {
        needed.extend(fact.need.iter().copied().filter(is_outer));
    }
    needed.sort_unstable();
    needed.dedup();
    Failure::OutOfScope(needed)
}

/// The failure of a rule with one premise, if its assumptions or its zero test rule out all the
/// premise's facts. There is at least one of those.
fn step_failure(certified: &Certified, rule: &Transition, facts: &[Fact]) -> Option<Failure> {
    let owed: Vec<_> = rule
        .assumes
        .iter()
        .copied()
        .filter(|&(counter, _)| is_counted(certified, counter))
        .collect();
    for &(counter, assumed) in &owed {
        let used = facts.iter().map(|fact| fact.count_of(counter)).max().unwrap_or(0);
        if used < assumed {
            return Some(Failure::Surplus { counter, assumed, used });
        }
    }
    let uses_all =
        |fact: &Fact| owed.iter().all(|&(counter, assumed)| fact.count_of(counter) >= assumed);
    if !facts.iter().any(uses_all) {
        return Some(Failure::NotAll(owed.into_iter().map(|(counter, _)| counter).collect()));
    }
    let machine = certified.compiled().machine();
    let tested =
        |fact: &Fact| fact.need.iter().copied().find(|&counter| !machine.is_lasting(counter));
    if rule.zero_test && facts.iter().all(|fact| tested(fact).is_some()) {
        return facts.first().and_then(tested).map(Failure::Tested);
    }
    None
}

/// The failure of a fork, if in each pair of its branches' facts one needs a counter that is not
/// used up by both.
fn fork_failure(certified: &Certified, left: &[Fact], right: &[Fact]) -> Option<Failure> {
    let mut uneven = Vec::new();
    for one in left {
        for other in right {
            let is_uneven = |&counter: &Counter| {
                is_counted(certified, counter)
                    && one.count_of(counter).min(other.count_of(counter)) == 0
            };
            uneven.push(one.need.iter().chain(&other.need).copied().find(is_uneven)?);
        }
    }
    uneven.sort_unstable();
    uneven.dedup();
    Some(Failure::Uneven(uneven))
}
