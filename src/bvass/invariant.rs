//! The certificate checker: it verifies that a machine has no run, without searching for one.
//!
//! A fact at a state says what a run from that state may look like from outside: which counters it needs in
//! scope, and how many outer assumptions of each it can pay for. If the facts are closed under the rules,
//! every run is covered by one of them; if none lets the root start with an empty scope, there is no run.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::scope::Sets;
use super::{Counter, Duty, Machine, Scopes, StateId, Transition, bits};
use crate::budget::{Budget, Meter};
use crate::calculus::Refusal;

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

    fn add(&mut self, counter: Counter, amount: u64) {
        match self.count.binary_search_by_key(&counter, |&(held, _)| held) {
            Ok(place) => self.count[place].1 = self.count[place].1.saturating_add(amount),
            Err(place) => self.count.insert(place, (counter, amount)),
        }
    }

    fn require(&mut self, counter: Counter) {
        if let Err(place) = self.need.binary_search(&counter) {
            self.need.insert(place, counter);
        }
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
    invariant: Invariant,
    demanded: Sets,
}

impl Certificate {
    pub fn check(
        invariant: Invariant,
        machine: &Machine,
        scopes: &Scopes,
        budget: &Budget,
        name: impl Fn(StateId) -> String,
    ) -> Result<Self, Refusal> {
        if invariant.facts[Machine::ROOT].iter().any(|fact| fact.need.is_empty()) {
            return Err(Refusal::Invalid("the root has a fact that needs nothing".into()));
        }
        let counted = machine.counters().map(|c| invariant.counted[c] && machine.duties[c] == Duty::Owed);
        let rules = Semantics { machine, scopes, counted: bits::collect(counted) };
        let mut meter = Meter::new(budget);
        let nothing = [Fact::default()];
        for leaving in
            scopes.live.chunk_by(|&one, &other| machine.rules[one].from == machine.rules[other].from)
        {
            let state = machine.rules[leaving[0]].from;
            let known = Known::new(&invariant.facts[state]);
            for rule in leaving.iter().map(|&id| &machine.rules[id]) {
                let side =
                    |place| rule.premises.get(place).map_or(&nothing[..], |&p: &StateId| &invariant.facts[p]);
                for (left, right) in
                    side(0).iter().flat_map(|left| side(1).iter().map(move |right| (left, right)))
                {
                    meter.spend(8 + left.count.len() + right.count.len() + known.facts.len() / 16)?;
                    if rules.conclude(rule, left, right).is_some_and(|fact| !known.covers(&fact)) {
                        let cause =
                            format!("a rule gives \"{}\" a fact that none of its facts covers", name(state));
                        return Err(Refusal::Invalid(cause));
                    }
                }
            }
        }
        Ok(Self { invariant, demanded: scopes.demanded.clone() })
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
    fn conclude(&self, rule: &Transition, left: &Fact, right: &Fact) -> Option<Fact> {
        let Scopes { possible, always, demanded, reusable, .. } = self.scopes;
        let counted = |counter| bits::has(&self.counted, counter);
        let paid = |counter| left.count_of(counter).saturating_add(right.count_of(counter));
        if rule.assumes.iter().any(|&(counter, amount)| counted(counter) && paid(counter) < amount) {
            return None;
        }

        let mut fact = left.clone();
        right.need.iter().for_each(|&counter| fact.require(counter));
        right.count.iter().for_each(|&(counter, count)| fact.add(counter, count));
        if rule.zero_test {
            if !fact.need.iter().all(|&counter| bits::has(reusable, counter)) {
                return None;
            }
            fact.count.clear();
        }
        for &(counter, amount) in &rule.assumes {
            if let Ok(place) = fact.need.binary_search(&counter) {
                fact.need.remove(place);
            }
            if let Ok(place) = fact.count.binary_search_by_key(&counter, |&(held, _)| held) {
                let count = &mut fact.count[place].1;
                *count = if *count == OMEGA { OMEGA } else { count.saturating_sub(amount) };
            }
        }
        for &(counter, amount) in &rule.uses {
            fact.add(counter, amount);
            if self.machine.scoped {
                fact.require(counter);
            }
        }

        let in_reach = |counter| bits::has(possible.at(rule.from), counter);
        fact.need.retain(|&mut counter| !bits::has(always.at(rule.from), counter));
        fact.count.retain(|&mut (counter, count)| count > 0 && counted(counter) && in_reach(counter));
        let pays_demands = bits::members(demanded.at(rule.from)).all(|c| !counted(c) || fact.count_of(c) > 0);
        (pays_demands && fact.need.iter().all(|&counter| in_reach(counter))).then_some(fact)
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
