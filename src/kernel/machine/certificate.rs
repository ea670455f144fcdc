//! The certificate checker: it verifies that a machine has no run, without searching for one.
//!
//! A fact at a state says what a run from that state may look like from outside: which counters it needs in
//! scope, and how many outer assumptions of each it can pay for. If the facts are closed under the rules,
//! every run is covered by one of them; if none lets the root start with an empty scope, there is no run.

use std::sync::Arc;

use super::fact::KnownFacts;
pub use super::fact::{Fact, OMEGA};
use crate::kernel::{
    Amounts, Counter, Duty, Machine, Onward, Rejection, Scopes, Sets, StateId, Transition, bits,
};
use crate::support::budget::{Budget, Meter};

/// Facts that someone claims are closed under the rules.
#[derive(Clone, Debug, Default)]
pub struct Invariant {
    /// For each counter, whether the facts count it. One that they do not stands at ω in all of them.
    pub counted: Vec<bool>,
    /// For each state.
    pub facts: Vec<Vec<Fact>>,
}

/// An invariant that shows that its machine has no run. Only this file can make one.
#[derive(Clone, Debug)]
pub struct Certificate {
    machine: Arc<Machine>,
    invariant: Invariant,
    demanded: Sets,
}

impl Certificate {
    pub fn check(
        invariant: Invariant,
        machine: &Arc<Machine>,
        scopes: &Scopes,
        budget: &Budget,
        name: impl Fn(StateId) -> String,
    ) -> Result<Self, Rejection> {
        let Invariant { counted, facts } = &invariant;
        let fits = (counted.len(), facts.len()) == (machine.duties.len(), machine.states)
            && facts.iter().flatten().all(|fact| fact.is_well_formed(counted.len()));
        Rejection::unless(fits, "its facts are not about this machine")?;
        let misses_root = facts[Machine::ROOT].iter().all(|fact| !fact.need.is_empty());
        Rejection::unless(misses_root, "the root has a fact that needs nothing")?;
        let live = scopes.verify(machine, budget)?;

        let counted = bits::collect(
            machine.counters().map(|c| counted[c] && machine.duties[c] == Duty::Owed),
        );
        let semantics = Semantics { machine, scopes, counted };
        let mut meter = Meter::new(budget);
        let mut known = Vec::with_capacity(facts.len());
        for facts in facts {
            known.push(KnownFacts::new(facts, &mut meter)?);
        }
        let nothing = [Fact::default()];
        for rule in live.iter().map(|&id| &machine.rules[id]) {
            let side =
                |place: usize| rule.premises().get(place).map_or(&nothing[..], |&p| &facts[p]);
            let lefts = match rule.onward {
                // A lone premise has to pay for all that the rule assumes.
                Onward::To(premise) => {
                    let owed = rule
                        .assumes
                        .iter()
                        .filter(|&&(c, amount)| amount > 0 && semantics.counts(c));
                    known[premise].might_pay(owed.map(|&(counter, _)| counter))
                }
                Onward::Leaf | Onward::Absorb | Onward::Split(_) | Onward::Fork(_) => None,
            };
            for place in 0..lefts.map_or(side(0).len(), <[_]>::len) {
                let left = &side(0)[lefts.map_or(place, |places| places[place])];
                for right in side(1) {
                    let here = &known[rule.from];
                    meter.spend(
                        semantics.counted.len() + (left.len() + right.len()) * here.cost(),
                    )?;
                    if semantics.conclude(rule, left, right).is_some_and(|fact| !here.covers(&fact))
                    {
                        let state = name(rule.from);
                        return Err(format!(
                            "a rule gives \"{state}\" a fact that none of its facts covers"
                        )
                        .into());
                    }
                }
            }
        }
        drop(known);
        Ok(Self { machine: machine.clone(), invariant, demanded: scopes.demanded.clone() })
    }

    pub fn is_for(&self, machine: &Arc<Machine>) -> bool {
        Arc::ptr_eq(&self.machine, machine)
    }

    pub fn invariant(&self) -> &Invariant {
        &self.invariant
    }

    /// The counters that a run from this state has to pay to be of any use. Facts that do not are left out.
    pub fn demands(&self, state: StateId) -> impl Iterator<Item = Counter> {
        bits::members(self.demanded.at(state)).filter(|&counter| self.invariant.counted[counter])
    }
}

struct Semantics<'a> {
    machine: &'a Machine,
    scopes: &'a Scopes,
    counted: Vec<u64>,
}

impl Semantics<'_> {
    /// The fact that a rule makes of its premises' facts, unless it can be no part of a run from the root.
    /// A premise that the rule lacks has the fact that needs and pays nothing.
    fn conclude(&self, rule: &Transition, left: &Fact, right: &Fact) -> Option<Fact> {
        let mut fact = match rule.onward {
            Onward::Leaf | Onward::To(_) => left.clone(),
            Onward::Split(_) => left.plus(right),
            Onward::Fork(_) => self.fork(left, right)?,
            Onward::Absorb => Fact {
                count: bits::members(&self.counted).map(|c| (c, OMEGA)).collect(),
                ..Fact::default()
            },
        };
        if rule.zero_test {
            fact = self.test(fact)?;
        }
        let fact = self.assume(fact, &rule.assumes)?;
        self.settle(self.spend(fact, &rule.uses), rule.from)
    }

    /// Both branches get the same vector, so it has to hold what either needs and no more than both can pay.
    fn fork(&self, left: &Fact, right: &Fact) -> Option<Fact> {
        let mut fact = left.plus(right);
        for (counter, count) in &mut fact.count {
            *count = left.count_of(*counter).min(right.count_of(*counter));
        }
        let is_empty =
            fact.need.iter().any(|&counter| self.counts(counter) && fact.count_of(counter) == 0);
        (!is_empty).then_some(fact)
    }

    fn test(&self, mut fact: Fact) -> Option<Fact> {
        fact.count.retain(|&mut (counter, _)| self.machine.outlasts_a_test(counter));
        fact.need.iter().all(|&counter| self.machine.outlasts_a_test(counter)).then_some(fact)
    }

    fn assume(&self, mut fact: Fact, assumes: &Amounts) -> Option<Fact> {
        let assumed = |counter| assumes.binary_search_by_key(&counter, |&(held, _)| held).ok();
        if assumes
            .iter()
            .any(|&(counter, amount)| self.counts(counter) && fact.count_of(counter) < amount)
        {
            return None;
        }
        fact.need.retain(|&mut counter| assumed(counter).is_none());
        for (counter, count) in fact.count.iter_mut().filter(|(_, count)| *count != OMEGA) {
            *count = count.saturating_sub(assumed(*counter).map_or(0, |place| assumes[place].1));
        }
        Some(fact)
    }

    fn spend(&self, fact: Fact, uses: &Amounts) -> Fact {
        if uses.is_empty() {
            return fact;
        }
        let need =
            uses.iter().filter(|_| self.machine.scoped).map(|&(counter, _)| counter).collect();
        fact.plus(&Fact { need, count: uses[..].into() })
    }

    /// Drops from a fact what its state makes idle.
    fn settle(&self, mut fact: Fact, state: StateId) -> Option<Fact> {
        let Scopes { possible, always, demanded, .. } = self.scopes;
        let in_reach = |counter| bits::has(possible.at(state), counter);
        fact.need.retain(|&mut counter| !bits::has(always.at(state), counter));
        fact.count
            .retain(|&mut (counter, count)| count > 0 && self.counts(counter) && in_reach(counter));
        // To keep a fact is always safe, and on a vast machine it saves a long look at an empty set.
        let pays_demands = self.machine.is_vast()
            || bits::members(demanded.at(state)).all(|c| !self.counts(c) || fact.count_of(c) > 0);
        (pays_demands && fact.need.iter().all(|&counter| in_reach(counter))).then_some(fact)
    }

    fn counts(&self, counter: Counter) -> bool {
        bits::has(&self.counted, counter)
    }
}
