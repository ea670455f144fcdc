//! The certificate checker: it verifies that a machine has no run, without searching for one.
//!
//! A fact at a state says what a run from that state may look like from outside: which counters it needs in
//! scope, and how many outer assumptions of each it can pay for. If the facts are closed under the rules,
//! every run is covered by one of them; if none lets the root start with an empty scope, there is no run.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::budget::{Budget, Meter};
use crate::kernel::{
    Amounts, Counter, Duty, Machine, Onward, Rejection, Scopes, Sets, StateId, Transition, bits,
};

/// A count with no upper bound.
pub const OMEGA: u64 = u64::MAX;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fact {
    /// Sorted, without repeats.
    pub need: SmallVec<[Counter; 4]>,
    /// Sorted by counter, without zeros.
    pub count: SmallVec<[(Counter, u64); 2]>,
}

impl Fact {
    pub fn count_of(&self, counter: Counter) -> u64 {
        self.count.binary_search_by_key(&counter, |&(held, _)| held).map_or(0, |place| self.count[place].1)
    }

    fn len(&self) -> usize {
        4 + self.need.len() + self.count.len()
    }

    fn is_well_formed(&self, counters: usize) -> bool {
        self.need.is_sorted_by(|one, other| one < other)
            && self.count.is_sorted_by(|one, other| one.0 < other.0)
            && self.need.last().is_none_or(|last| last.index() < counters)
            && self.count.last().is_none_or(|last| last.0.index() < counters)
    }

    fn covers(&self, other: &Self) -> bool {
        self.need.iter().all(|counter| other.need.binary_search(counter).is_ok())
            && other.count.iter().all(|&(counter, count)| self.count_of(counter) >= count)
    }

    /// A digest with `covers(a, b)` only if `b`'s bits are among `a`'s. It saves most comparisons.
    fn digest(&self) -> u128 {
        let bit = |counter: Counter| 1_u64 << (counter.index() % 64);
        let need = self.need.iter().fold(0, |bits, &counter| bits | bit(counter));
        let paid = self.count.iter().fold(0, |bits, &(counter, _)| bits | bit(counter));
        u128::from(!need) << 64 | u128::from(paid)
    }

    /// What two runs need and pay between them.
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.need.extend_from_slice(&other.need);
        sum.need.sort();
        sum.need.dedup();
        sum.count.extend_from_slice(&other.count);
        sum.count.sort();
        sum.count.dedup_by(|later, kept| {
            if later.0 == kept.0 {
                kept.1 = kept.1.saturating_add(later.1);
            }
            later.0 == kept.0
        });
        sum
    }
}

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

        let counted =
            bits::collect(machine.counters().map(|c| counted[c] && machine.duties[c] == Duty::Owed));
        let semantics = Semantics { machine, scopes, counted };
        let (nothing, mut meter) = ([Fact::default()], Meter::new(budget));
        for leaving in live.chunk_by(|&one, &other| machine.rules[one].from == machine.rules[other].from) {
            let state = machine.rules[leaving[0]].from;
            let known = Known::new(&facts[state]);
            for rule in leaving.iter().map(|&id| &machine.rules[id]) {
                let side = |place: usize| rule.premises().get(place).map_or(&nothing[..], |&p| &facts[p]);
                for left in side(0) {
                    for right in side(1) {
                        meter.spend(semantics.counted.len() + (left.len() + right.len()) * known.cost())?;
                        if semantics.conclude(rule, left, right).is_some_and(|fact| !known.covers(&fact)) {
                            let state = name(state);
                            return Err(format!(
                                "a rule gives \"{state}\" a fact that none of its facts covers"
                            )
                            .into());
                        }
                    }
                }
            }
        }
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
            Onward::Absorb => {
                Fact { count: bits::members(&self.counted).map(|c| (c, OMEGA)).collect(), ..Fact::default() }
            }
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
        let is_empty = fact.need.iter().any(|&counter| self.counts(counter) && fact.count_of(counter) == 0);
        (!is_empty).then_some(fact)
    }

    fn test(&self, mut fact: Fact) -> Option<Fact> {
        fact.count.retain(|&mut (counter, _)| bits::has(&self.machine.lasting, counter));
        fact.need.iter().all(|&counter| bits::has(&self.machine.lasting, counter)).then_some(fact)
    }

    fn assume(&self, mut fact: Fact, assumes: &Amounts) -> Option<Fact> {
        let assumed = |counter| assumes.binary_search_by_key(&counter, |&(held, _)| held).ok();
        if assumes.iter().any(|&(counter, amount)| self.counts(counter) && fact.count_of(counter) < amount) {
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
        let need = uses.iter().filter(|_| self.machine.scoped).map(|&(counter, _)| counter).collect();
        fact.plus(&Fact { need, count: uses[..].into() })
    }

    /// Drops from a fact what its state makes idle.
    fn settle(&self, mut fact: Fact, state: StateId) -> Option<Fact> {
        let Scopes { possible, always, demanded, .. } = self.scopes;
        let in_reach = |counter| bits::has(possible.at(state), counter);
        fact.need.retain(|&mut counter| !bits::has(always.at(state), counter));
        fact.count.retain(|&mut (counter, count)| count > 0 && self.counts(counter) && in_reach(counter));
        let pays_demands = bits::members(demanded.at(state)).all(|c| !self.counts(c) || fact.count_of(c) > 0);
        (pays_demands && fact.need.iter().all(|&counter| in_reach(counter))).then_some(fact)
    }

    fn counts(&self, counter: Counter) -> bool {
        bits::has(&self.counted, counter)
    }
}

/// The facts of one state, arranged to answer `covers` quickly.
struct Known<'a> {
    facts: &'a [Fact],
    digests: SmallVec<[u128; 4]>,
    exact: FxHashSet<&'a Fact>,
}

impl<'a> Known<'a> {
    fn new(facts: &'a [Fact]) -> Self {
        let exact = if facts.len() > 32 { facts.iter().collect() } else { FxHashSet::default() };
        Self { facts, digests: facts.iter().map(Fact::digest).collect(), exact }
    }

    /// About what `covers` takes for each entry of a fact.
    fn cost(&self) -> usize {
        1 + self.facts.len() / 64
    }

    fn covers(&self, fact: &Fact) -> bool {
        let digest = fact.digest();
        self.exact.contains(fact)
            || self
                .digests
                .iter()
                .zip(self.facts)
                .any(|(known, held)| digest & !known == 0 && held.covers(fact))
    }
}
