//! What holds at each state in every run from the root, read off the rules without any search.

use std::collections::VecDeque;

use super::{Duty, Machine, PerState, RuleId, StateId, Transition, bits};
use crate::budget::{Budget, Meter, Stop};

/// One set of counters for each state.
#[derive(Clone, Debug)]
pub struct Sets {
    words: usize,
    rows: Vec<u64>,
}

impl Sets {
    fn new(machine: &Machine) -> Self {
        let words = bits::words_for(machine.duties.len());
        Self { words, rows: vec![0; words * machine.states] }
    }

    pub fn at(&self, state: StateId) -> &[u64] {
        &self.rows[state.index() * self.words..][..self.words]
    }

    fn at_mut(&mut self, state: StateId) -> &mut [u64] {
        &mut self.rows[state.index() * self.words..][..self.words]
    }
}

#[derive(Clone, Debug)]
pub struct Scopes {
    /// Assumed on some path from the root. No other counter can be needed, or be worth counting.
    pub possible: Sets,
    /// Assumed on every path from the root, so never worth recording as needed.
    pub always: Sets,
    /// Owed on every path, and beyond the reach of every other branch: a run from here must pay these.
    pub demanded: Sets,
    /// The rules that some path from the root can fire.
    pub live: Vec<RuleId>,
    /// For each state, the live rules that have it as a premise, with its place among their premises.
    pub parents: PerState<(RuleId, u8)>,
    /// The counters that pass a zero test.
    pub reusable: Vec<u64>,
}

impl Scopes {
    pub fn bytes(machine: &Machine) -> usize {
        machine.bytes() + 4 * machine.states * bits::words_for(machine.duties.len()) * size_of::<u64>()
    }

    pub fn new(machine: &Machine, budget: &Budget) -> Result<Self, Stop> {
        budget.afford(Self::bytes(machine))?;
        let reusable = bits::collect(machine.duties.iter().map(|&duty| duty == Duty::Reusable));
        let enter = |scope: &mut [u64], rule: &Transition| {
            rule.assumes.iter().for_each(|&(counter, _)| bits::put(scope, counter, true));
            if rule.zero_test {
                bits::update(scope, &reusable, |held, reusable| held & reusable);
            }
        };
        let fires = |scope: &[u64], rule: &Transition| {
            !machine.scoped || rule.uses.iter().all(|&(counter, _)| bits::has(scope, counter))
        };
        let leaving = |rules: &[RuleId]| {
            PerState::new(machine.states, rules.iter().map(|&id| (machine.rules[id].from, id)))
        };

        let mut live: Vec<RuleId> = machine.rule_ids().collect();
        let mut flow = Flow { machine, leaving: leaving(&live), meter: Meter::new(budget) };
        let (possible, reached) = flow.downward(Meet::Some, |scope, rule, _| {
            let fired = fires(scope, rule);
            enter(scope, rule);
            fired
        })?;
        live.retain(|&id| {
            let rule = &machine.rules[id];
            reached[rule.from] && fires(possible.at(rule.from), rule)
        });
        flow.leaving = leaving(&live);
        let places = |&id: &RuleId| {
            machine.rules[id].premises.iter().zip(0..).map(move |(&state, side)| (state, (id, side)))
        };
        let parents = PerState::new(machine.states, live.iter().flat_map(places));

        let (always, _) = flow.downward(Meet::Every, |scope, rule, _| {
            enter(scope, rule);
            true
        })?;
        let payable = flow.payable(&live, &parents)?;
        let (demanded, _) = flow.downward(Meet::Every, |owed, rule, side| {
            rule.uses.iter().for_each(|&(counter, _)| bits::put(owed, counter, false));
            for &(counter, _) in &rule.assumes {
                bits::put(owed, counter, machine.duties[counter] == Duty::Owed);
            }
            if let [left, right] = rule.premises[..] {
                bits::update(owed, payable.at([right, left][side]), |owed, payable| owed & !payable);
            }
            true
        })?;
        Ok(Self { possible, always, demanded, live, parents, reusable })
    }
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
        let mut set = vec![0; sets.words];
        reached[Machine::ROOT] = true;
        queue.push(Machine::ROOT);
        while let Some(state) = queue.pop() {
            for rule in self.leaving.at(state).iter().map(|&id| &self.machine.rules[id]) {
                for (side, &premise) in rule.premises.iter().enumerate() {
                    self.meter.spend(1 + sets.words + rule.assumes.len())?;
                    set.copy_from_slice(sets.at(state));
                    if !pass(&mut set, rule, side) {
                        continue;
                    }
                    let first = !std::mem::replace(&mut reached[premise], true);
                    let joins = first || meet == Meet::Some;
                    if bits::update(
                        sets.at_mut(premise),
                        &set,
                        |old, new| if joins { old | new } else { old & new },
                    ) || first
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
            rule.uses.iter().for_each(|&(counter, _)| bits::put(sets.at_mut(rule.from), counter, true));
            queue.push(rule.from);
        }
        let mut set = vec![0; sets.words];
        while let Some(state) = queue.pop() {
            set.copy_from_slice(sets.at(state));
            for &(id, _) in parents.at(state) {
                self.meter.spend(1 + sets.words)?;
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
