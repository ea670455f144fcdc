//! Works out a machine's scopes from its rules, without any search.

use std::collections::VecDeque;
use std::ops::Deref;

use crate::kernel::{
    Duty, Machine, Onward, PerState, RuleId, Scopes, Sets, StateId, Transition, bits,
};
use crate::support::budget::{Budget, Meter, Stop};

/// A machine's scopes, and the ways through it.
#[derive(Clone, Debug)]
pub struct FlowGraph {
    scopes: Scopes,
    /// The rules that some path from the root can fire.
    pub live: Vec<RuleId>,
    /// For each state, the live rules that leave it.
    pub leaving: PerState<RuleId>,
    /// For each state, the live rules that have it as a premise, with its place among their premises.
    pub parents: PerState<(RuleId, u8)>,
}

impl Deref for FlowGraph {
    type Target = Scopes;

    fn deref(&self) -> &Scopes {
        &self.scopes
    }
}

impl FlowGraph {
    pub fn new(machine: &Machine, budget: &Budget) -> Result<Self, Stop> {
        budget.afford(Scopes::bytes(machine))?;
        let mut live: Vec<RuleId> = machine.rule_ids().collect();
        if machine.is_vast() {
            let leaving = leaving(machine, &live);
            let parents = parents(machine, &live);
            return Ok(Self { scopes: Scopes::trivial(machine), live, leaving, parents });
        }
        let owed = bits::collect(machine.duties.iter().map(|&duty| duty == Duty::Owed));
        let enter = |scope: &mut [u64], rule: &Transition| {
            for &(counter, _) in &rule.assumes {
                bits::insert(scope, counter);
            }
            if rule.zero_test {
                bits::update(scope, &machine.lasting, |held, lasting| held & lasting);
            }
        };
        let fires = |scope: &[u64], rule: &Transition| {
            !machine.scoped || rule.uses.iter().all(|&(counter, _)| bits::has(scope, counter))
        };

        let mut flow =
            Flow { machine, leaving: leaving(machine, &live), meter: Meter::new(budget) };
        let (possible, reached) = flow.downward(Meet::Some, |scope, rule, _| {
            let fired = fires(scope, rule);
            enter(scope, rule);
            fired
        })?;
        live.retain(|&id| {
            let rule = &machine.rules[id];
            reached[rule.from] && fires(possible.at(rule.from), rule)
        });
        flow.leaving = leaving(machine, &live);
        let parents = parents(machine, &live);

        let payable = flow.payable(&live, &parents)?;
        let (demanded, _) = flow.downward(Meet::Every, |owed, rule, side| {
            for &(counter, _) in &rule.uses {
                bits::remove(owed, counter);
            }
            for &(counter, _) in &rule.assumes {
                bits::put(owed, counter, machine.duties[counter] == Duty::Owed);
            }
            if let Onward::Split([left, right]) = rule.onward {
                bits::update(owed, payable.at([right, left][side]), |owed, payable| {
                    owed & !payable
                });
            }
            true
        })?;
        let (always, _) = flow.downward(Meet::Every, |scope, rule, side| {
            enter(scope, rule);
            if let Onward::Fork(states) = rule.onward {
                for ((held, owed), sure) in
                    scope.iter_mut().zip(&owed).zip(demanded.at(states[1 - side]))
                {
                    *held &= !owed | sure;
                }
            }
            true
        })?;
        let scopes = Scopes { reached, possible, always, payable, demanded };
        Ok(Self { scopes, live, leaving: flow.leaving, parents })
    }
}

fn leaving(machine: &Machine, rules: &[RuleId]) -> PerState<RuleId> {
    PerState::new(machine.states, rules.iter().map(|&id| (machine.rules[id].from, id)))
}

fn parents(machine: &Machine, rules: &[RuleId]) -> PerState<(RuleId, u8)> {
    let places = |&id: &RuleId| {
        machine.rules[id].premises().iter().zip(0..).map(move |(&state, side)| (state, (id, side)))
    };
    PerState::new(machine.states, rules.iter().flat_map(places))
}

/// Whether a counter has to arrive along some path or along every path.
#[derive(Clone, Copy, PartialEq)]
enum Meet {
    Some,
    Every,
}

struct Flow<'a> {
    machine: &'a Machine,
    leaving: PerState<RuleId>,
    meter: Meter<'a>,
}

impl Flow<'_> {
    /// Spreads sets from the empty set at the root until nothing changes, and says which states it reached.
    /// `pass` turns a state's set into that of a rule's premise, or returns false to block the rule.
    fn downward(
        &mut self,
        meet: Meet,
        pass: impl Fn(&mut [u64], &Transition, usize) -> bool,
    ) -> Result<(Sets, Vec<bool>), Stop> {
        let mut sets = Sets::new(self.machine);
        let mut reached = vec![false; self.machine.states];
        let mut queue = Queue::new(self.machine);
        let mut set = sets.at(Machine::ROOT).to_vec();
        reached[Machine::ROOT] = true;
        queue.push(Machine::ROOT);
        while let Some(state) = queue.pop() {
            for rule in self.leaving.at(state).iter().map(|&id| &self.machine.rules[id]) {
                for (side, &premise) in rule.premises().iter().enumerate() {
                    self.meter.spend(1 + set.len() + rule.assumes.len())?;
                    set.copy_from_slice(sets.at(state));
                    if !pass(&mut set, rule, side) {
                        continue;
                    }
                    let first = !std::mem::replace(&mut reached[premise], true);
                    let joins = first || meet == Meet::Some;
                    if bits::update(sets.at_mut(premise), &set, |old, new| {
                        if joins { old | new } else { old & new }
                    }) || first
                    {
                        queue.push(premise);
                    }
                }
            }
        }
        Ok((sets, reached))
    }

    /// The counters that some rule at or below each state uses.
    fn payable(&mut self, live: &[RuleId], parents: &PerState<(RuleId, u8)>) -> Result<Sets, Stop> {
        let mut sets = Sets::new(self.machine);
        let mut queue = Queue::new(self.machine);
        for rule in live.iter().rev().map(|&id| &self.machine.rules[id]) {
            for &(counter, _) in &rule.uses {
                bits::insert(sets.at_mut(rule.from), counter);
            }
            if rule.onward == Onward::Absorb {
                sets.at_mut(rule.from).fill(u64::MAX);
            }
            queue.push(rule.from);
        }
        let mut set = sets.at(Machine::ROOT).to_vec();
        while let Some(state) = queue.pop() {
            set.copy_from_slice(sets.at(state));
            for &(id, _) in parents.at(state) {
                self.meter.spend(1 + set.len())?;
                let from = self.machine.rules[id].from;
                if bits::update(sets.at_mut(from), &set, |old, new| old | new) {
                    queue.push(from);
                }
            }
        }
        Ok(sets)
    }
}

/// A queue that holds each state at most once.
struct Queue {
    order: VecDeque<StateId>,
    held: Vec<bool>,
}

impl Queue {
    fn new(machine: &Machine) -> Self {
        Self { order: VecDeque::with_capacity(machine.states), held: vec![false; machine.states] }
    }

    fn push(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.held[state], true) {
            self.order.push_back(state);
        }
    }

    fn pop(&mut self) -> Option<StateId> {
        self.order.pop_front().inspect(|&state| self.held[state] = false)
    }
}
