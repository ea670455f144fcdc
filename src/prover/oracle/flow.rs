//! Works out what holds at each state of a machine in every run, without any search.
//!
//! The result is the machine's `Scopes`, which are four sets of counters for each state. Searches
//! use them to simplify facts and to drop useless ones. Each set is found as in a compiler's
//! data-flow analysis: it is passed along the rules until nothing changes.
//!
//! For `(a -> b) -> a -> a -> b`, with g for `a -> b`, the state `goal a` has these:
//!
//! ```text
//! possible  a, g  in scope on some path from the root
//! always    a, g  in scope on every path
//! payable   a     used by some rule from here on
//! demanded  a     unpaid on every path, and no other branch can pay it
//! ```
//!
//! The checker verifies the sets rule by rule, in kernel/machine/scope.rs.

use std::collections::VecDeque;
use std::ops::Deref;

use crate::kernel::{
    CounterSets, Duty, Machine, Onward, PerState, RuleId, Scopes, StateId, Transition, bits,
};
use crate::support::budget::{Budget, Meter, Stop};

/// A machine's scopes, which it dereferences to, and its rules indexed in both directions.
#[derive(Clone, Debug)]
pub struct FlowGraph {
    scopes: Scopes,
    /// The rules that some path from the root can fire.
    pub live: Vec<RuleId>,
    /// For each state, the live rules that leave it.
    pub leaving: PerState<RuleId>,
    /// For each state, the live rules that have it as a premise.
    pub parents: PerState<ParentRule>,
}

/// A rule that has a given state as a premise.
#[derive(Clone, Copy, Debug, Default)]
pub struct ParentRule {
    pub rule: RuleId,
    /// Which premise the state is: 0 or 1.
    pub side: u8,
}

impl Deref for FlowGraph {
    type Target = Scopes;

    fn deref(&self) -> &Scopes {
        &self.scopes
    }
}

impl FlowGraph {
    /// Analyses a machine. One that is too large for a set at each state gets the trivial scopes.
    pub fn new(machine: &Machine, budget: &Budget) -> Result<Self, Stop> {
        budget.afford(Scopes::bytes(machine))?;
        let mut live: Vec<RuleId> = machine.rule_ids().collect();
        if machine.goes_without_scopes() {
            let leaving = leaving(machine, &live);
            let parents = parents(machine, &live);
            return Ok(Self { scopes: Scopes::trivial(machine), live, leaving, parents });
        }
        let mut flow =
            FlowAnalysis { machine, leaving: leaving(machine, &live), meter: Meter::new(budget) };
        let Propagated { sets: possible, reached } = flow.possible()?;

        // The other analyses see only the rules that can fire.
        live.retain(|&id| {
            let rule = &machine.rules[id];
            reached[rule.from] && can_fire(machine, rule, possible.at(rule.from))
        });
        flow.leaving = leaving(machine, &live);
        let parents = parents(machine, &live);

        let payable = flow.payable(&live, &parents)?;
        let demanded = flow.demanded(&payable)?;
        let always = flow.always(&demanded)?;
        let scopes = Scopes { reached, possible, always, payable, demanded };
        Ok(Self { scopes, live, leaving: flow.leaving, parents })
    }
}

fn leaving(machine: &Machine, rules: &[RuleId]) -> PerState<RuleId> {
    PerState::new(machine.states, rules.iter().map(|&id| (machine.rules[id].from, id)))
}

fn parents(machine: &Machine, rules: &[RuleId]) -> PerState<ParentRule> {
    let entries_of = |&rule: &RuleId| {
        let premises = machine.rules[rule].premises().iter().zip(0..);
        premises.map(move |(&state, side)| (state, ParentRule { rule, side }))
    };
    PerState::new(machine.states, rules.iter().flat_map(entries_of))
}

/// Whether all that a rule uses is in `scope`. A machine that is not `scoped` lets a rule use a
/// counter that was never assumed, so there this is always true.
fn can_fire(machine: &Machine, rule: &Transition, scope: &[u64]) -> bool {
    !machine.scoped || rule.uses.iter().all(|&(counter, _)| bits::has(scope, counter))
}

/// Turns the scope before a rule into the scope of its premises.
fn pass_scope_through(machine: &Machine, rule: &Transition, scope: &mut [u64]) {
    for &(counter, _) in &rule.assumes {
        bits::insert(scope, counter);
    }
    if rule.zero_test {
        bits::update(scope, &machine.lasting, |scope, lasting| scope & lasting);
    }
}

/// Along which paths from the root a counter has to arrive, to be in a state's set.
#[derive(Clone, Copy, PartialEq)]
enum Along {
    SomePath,
    EveryPath,
}

/// The result of passing sets on from the root.
struct Propagated {
    sets: CounterSets,
    /// For each state, whether any set arrived there.
    reached: Vec<bool>,
}

/// What the four analyses share. Each is named after the field of `Scopes` that it computes.
struct FlowAnalysis<'a> {
    machine: &'a Machine,
    /// For each state, the rules that are followed from it.
    leaving: PerState<RuleId>,
    meter: Meter<'a>,
}

impl FlowAnalysis<'_> {
    /// Finds the counters that are in scope on some path from the root, and the states that are
    /// reached.
    fn possible(&mut self) -> Result<Propagated, Stop> {
        let machine = self.machine;
        self.propagate(Along::SomePath, |scope, rule, _| {
            let fires = can_fire(machine, rule, scope);
            pass_scope_through(machine, rule, scope);
            fires
        })
    }

    /// Finds the counters that a run from each state has to pay for, whichever path led there.
    fn demanded(&mut self, payable: &CounterSets) -> Result<CounterSets, Stop> {
        let machine = self.machine;
        let demanded = self.propagate(Along::EveryPath, |unpaid, rule, side| {
            for &(counter, _) in &rule.uses {
                bits::remove(unpaid, counter);
            }
            for &(counter, _) in &rule.assumes {
                bits::put(unpaid, counter, machine.duties[counter] == Duty::Owed);
            }
            if let Onward::Split(branches) = rule.onward {
                // What the other branch might pay is not demanded of this one.
                let other = payable.at(branches[1 - side]);
                bits::update(unpaid, other, |unpaid, payable| unpaid & !payable);
            }
            // Only live rules are followed here, and each of those can fire.
            true
        })?;
        Ok(demanded.sets)
    }

    /// Finds the counters that are in scope on every path from the root.
    fn always(&mut self, demanded: &CounterSets) -> Result<CounterSets, Stop> {
        let machine = self.machine;
        let owed = bits::collect(machine.duties.iter().map(|&duty| duty == Duty::Owed));
        let always = self.propagate(Along::EveryPath, |scope, rule, side| {
            pass_scope_through(machine, rule, scope);
            if let Onward::Fork(branches) = rule.onward {
                // If this branch needs an owed counter, the other has to pay it. Facts leave out a
                // need that is in `always`, so the counter is taken out of this set, unless the
                // other branch is sure to pay anyway.
                let paid_by_other = demanded.at(branches[1 - side]);
                for word in 0..scope.len() {
                    scope[word] &= !owed[word] | paid_by_other[word];
                }
            }
            // Only live rules are followed here, and each of those can fire.
            true
        })?;
        Ok(always.sets)
    }

    /// Passes sets from the root, which has the empty set, towards the leaves until none changes.
    /// `pass(set, rule, side)` turns the set of a rule's state into that of the premise on `side`,
    /// or returns false if the rule cannot fire.
    fn propagate(
        &mut self,
        along: Along,
        pass: impl Fn(&mut [u64], &Transition, usize) -> bool,
    ) -> Result<Propagated, Stop> {
        let mut sets = CounterSets::new(self.machine);
        let mut reached = vec![false; self.machine.states];
        let mut changed = StateQueue::new(self.machine);
        // This buffer holds the set that is being passed on. The copy only gives it its length.
        let mut passed = sets.at(Machine::ROOT).to_vec();
        reached[Machine::ROOT] = true;
        changed.push(Machine::ROOT);
        while let Some(state) = changed.pop() {
            for rule in self.leaving.at(state).iter().map(|&id| &self.machine.rules[id]) {
                for (side, &premise) in rule.premises().iter().enumerate() {
                    self.meter.spend(1 + passed.len() + rule.assumes.len())?;
                    passed.copy_from_slice(sets.at(state));
                    if !pass(&mut passed, rule, side) {
                        continue;
                    }
                    let is_first_path = !reached[premise];
                    reached[premise] = true;
                    // The first path sets the premise's set. Each later one adds to it for
                    // `SomePath`, and narrows it for `EveryPath`.
                    let has_changed = if is_first_path || along == Along::SomePath {
                        bits::update(sets.at_mut(premise), &passed, |old, new| old | new)
                    } else {
                        bits::update(sets.at_mut(premise), &passed, |old, new| old & new)
                    };
                    if has_changed || is_first_path {
                        changed.push(premise);
                    }
                }
            }
        }
        Ok(Propagated { sets, reached })
    }

    /// Finds the counters that some rule from each state on can pay for. Unlike the others, this
    /// analysis passes its sets from the leaves towards the root.
    fn payable(
        &mut self,
        live: &[RuleId],
        parents: &PerState<ParentRule>,
    ) -> Result<CounterSets, Stop> {
        let mut sets = CounterSets::new(self.machine);
        let mut changed = StateQueue::new(self.machine);
        for rule in live.iter().rev().map(|&id| &self.machine.rules[id]) {
            for &(counter, _) in &rule.uses {
                bits::insert(sets.at_mut(rule.from), counter);
            }
            // A leaf that absorbs, as the rule for ⊤ does, pays for every counter.
            if rule.onward == Onward::Absorb {
                sets.at_mut(rule.from).fill(u64::MAX);
            }
            changed.push(rule.from);
        }
        let mut passed = sets.at(Machine::ROOT).to_vec();
        while let Some(state) = changed.pop() {
            passed.copy_from_slice(sets.at(state));
            for parent in parents.at(state) {
                self.meter.spend(1 + passed.len())?;
                let from = self.machine.rules[parent.rule].from;
                if bits::update(sets.at_mut(from), &passed, |old, new| old | new) {
                    changed.push(from);
                }
            }
        }
        Ok(sets)
    }
}

/// A queue that holds each state at most once.
struct StateQueue {
    order: VecDeque<StateId>,
    is_queued: Vec<bool>,
}

impl StateQueue {
    fn new(machine: &Machine) -> Self {
        let states = machine.states;
        Self { order: VecDeque::with_capacity(states), is_queued: vec![false; states] }
    }

    fn push(&mut self, state: StateId) {
        if !self.is_queued[state] {
            self.is_queued[state] = true;
            self.order.push_back(state);
        }
    }

    fn pop(&mut self) -> Option<StateId> {
        let state = self.order.pop_front()?;
        self.is_queued[state] = false;
        Some(state)
    }
}
