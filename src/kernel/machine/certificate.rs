//! The certificate checker. It verifies that a machine has no run, without searching for one.
//!
//! It is given some facts for each state. A fact says which counters a run from there needs in
//! scope, and counts how many assumptions of each the run pays for. One fact *covers* another if it
//! needs no more and counts no less. The checker checks two things:
//!
//! 1. The facts are *closed* under the rules. Whenever a rule is applied to facts of its premises,
//!    the result is covered by a fact of the rule's own state.
//! 2. Every fact at the root needs some counter.
//!
//! Acceptance guarantees that the machine has no run from the root. Each rule gives a better result
//! from better facts, so by 1 and induction from the leaves, every part of such a run is covered by
//! a fact of the state where that part starts. A whole run starts with nothing in scope, so it
//! needs nothing, and by 2 no fact covers it. A result that the scopes show to be no part of a run
//! from the root needs no cover. The scopes are verified first, so they are not taken on trust.
//!
//! The certificate for `a → a → a` has one fact:
//!
//! ```text
//! state     its rule                           its facts
//! start     assume a twice, go to "goal a"     none
//! goal a    use a, end the branch              needs nothing, counts a: 1
//! ```
//!
//! The rule of `goal a` gives "needs {a}, counts a: 1". Since `a` is always in scope there, the
//! need is dropped, and the result is covered. The rule of `start` assumes two copies where the
//! fact pays for one, so it gives nothing, and `start` can stay without a fact.
//!
//! The same fact is rejected for `a → a`. There `start` assumes only one copy, so its rule gives a
//! fact that needs nothing. To leave that fact out breaks 1, and to put it in breaks 2.
//!
//! A certificate speaks only of its machine. `Certified` ties it to a sequent.

use std::sync::Arc;

use super::fact::KnownFacts;
pub use super::fact::{Fact, OMEGA};
use crate::kernel::{
    Amounts, Counter, CounterSets, Duty, Machine, Onward, Rejection, Scopes, StateId, Transition,
    bits,
};
use crate::support::budget::{Budget, Meter, Stop};

/// Facts that someone claims are closed under the rules.
#[derive(Clone, Debug, Default)]
pub struct Invariant {
    /// For each counter, whether the facts count it. One that they do not count stands at ω in all
    /// of them, as if any number of its assumptions could be paid for.
    pub counted: Vec<bool>,
    /// The facts of each state.
    pub facts: Vec<Vec<Fact>>,
}

impl Invariant {
    /// Whether it has the machine's numbers of counters and of states, and only well-formed facts.
    fn fits(&self, machine: &Machine) -> bool {
        let counters = machine.duties.len();
        self.counted.len() == counters
            && self.facts.len() == machine.states
            && self.facts.iter().flatten().all(|fact| fact.is_well_formed(counters))
    }
}

/// An invariant that shows that its machine has no run. Only this file can make one.
#[derive(Clone, Debug)]
pub struct Certificate {
    machine: Arc<Machine>,
    invariant: Invariant,
    /// The `demanded` sets of the scopes that it was checked with, which explanations cite.
    demanded: CounterSets,
}

impl Certificate {
    /// Checks that the invariant rules out every run of the machine. `name` gives the name of a
    /// state, for the message if it does not.
    pub fn check(
        invariant: Invariant,
        machine: &Arc<Machine>,
        scopes: &Scopes,
        budget: &Budget,
        name: impl Fn(StateId) -> String,
    ) -> Result<Self, Rejection> {
        Rejection::unless(invariant.fits(machine), "its facts are not about this machine")?;
        let misses_root = invariant.facts[Machine::ROOT].iter().all(|fact| !fact.need.is_empty());
        Rejection::unless(misses_root, "the root has a fact that needs nothing")?;
        let live = scopes.verify(machine, budget)?;

        let mut meter = Meter::new(budget);
        let closure = ClosureCheck::new(&invariant, machine, scopes, &mut meter)?;
        for id in live {
            let rule = &machine.rules[id];
            if !closure.is_closed_under(rule, &mut meter)? {
                let state = name(rule.from);
                let cause =
                    format!("a rule gives \"{state}\" a fact that none of its facts covers");
                return Err(cause.into());
            }
        }
        drop(closure);
        Ok(Self { machine: machine.clone(), invariant, demanded: scopes.demanded.clone() })
    }

    /// Whether it was checked for this very machine. An equal copy does not do. The certificate
    /// shares the machine, so nobody can have changed that since the check.
    pub fn is_for(&self, machine: &Arc<Machine>) -> bool {
        Arc::ptr_eq(&self.machine, machine)
    }

    pub fn invariant(&self) -> &Invariant {
        &self.invariant
    }

    /// The counted counters that a run from this state has to pay for, to be part of a run from the
    /// root. The certificate may leave out facts that do not pay for them.
    pub fn demands(&self, state: StateId) -> impl Iterator<Item = Counter> {
        bits::members(self.demanded.at(state)).filter(|&counter| self.invariant.counted[counter])
    }
}

/// Checks that the facts of an invariant are closed under one rule at a time.
struct ClosureCheck<'a> {
    fact_rules: FactRules<'a>,
    /// The facts of each state.
    facts: &'a [Vec<Fact>],
    /// The same facts, arranged for looking one up.
    known: Vec<KnownFacts<'a>>,
}

impl<'a> ClosureCheck<'a> {
    fn new(
        invariant: &'a Invariant,
        machine: &'a Machine,
        scopes: &'a Scopes,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        // A counter that is not owed has nothing to be paid, whatever the invariant says of it.
        let is_counted =
            |counter: Counter| invariant.counted[counter] && machine.duties[counter] == Duty::Owed;
        let counted = bits::collect(machine.counters().map(is_counted));
        let mut known = Vec::with_capacity(invariant.facts.len());
        for facts in &invariant.facts {
            known.push(KnownFacts::new(facts, meter)?);
        }
        let fact_rules = FactRules { machine, scopes, counted };
        Ok(Self { fact_rules, facts: &invariant.facts, known })
    }

    /// Whether the rule's state covers all that the rule makes of its premises' facts.
    fn is_closed_under(&self, rule: &Transition, meter: &mut Meter) -> Result<bool, Stop> {
        // A premise that the rule lacks has the one fact that needs and pays nothing.
        let no_premise = [Fact::default()];
        let facts_on = |side: usize| match rule.premises().get(side) {
            Some(premise) => &self.facts[premise.index()][..],
            None => &no_premise[..],
        };
        let lefts = facts_on(0);
        let rights = facts_on(1);
        if let Some(places) = self.shortlist(rule) {
            self.covers_results(rule, places.iter().map(|&place| &lefts[place]), rights, meter)
        } else {
            self.covers_results(rule, lefts.iter(), rights, meter)
        }
    }

    /// The places of the only facts of the first premise that the rule can make anything of. `None`
    /// if all of them have to be tried.
    fn shortlist(&self, rule: &Transition) -> Option<&[usize]> {
        match rule.onward {
            // A lone premise has to pay for all that the rule assumes.
            Onward::To(premise) => {
                let owed = rule
                    .assumes
                    .iter()
                    .filter(|&&(counter, amount)| amount > 0 && self.fact_rules.counts(counter));
                self.known[premise].might_pay(owed.map(|&(counter, _)| counter))
            }
            Onward::Leaf | Onward::Absorb | Onward::Split(_) | Onward::Fork(_) => None,
        }
    }

    /// Whether the rule's state covers what the rule makes of each pair of these facts.
    fn covers_results<'f>(
        &self,
        rule: &Transition,
        lefts: impl Iterator<Item = &'f Fact>,
        rights: &[Fact],
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let here = &self.known[rule.from];
        let words = self.fact_rules.counted.len();
        for left in lefts {
            for right in rights {
                meter.spend(words + (left.len() + right.len()) * here.cost())?;
                if let Some(fact) = self.fact_rules.conclude(rule, left, right)
                    && !here.covers(&fact)
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// What each rule of a machine does to facts. Facts flow from the leaves to the root, so the parts
/// of a rule come in reverse: going onward, the zero test, the assumptions, and last the uses.
/// Throughout, `None` means that the result can be no part of a run from the root.
struct FactRules<'a> {
    machine: &'a Machine,
    scopes: &'a Scopes,
    /// The set of the counters that are owed, and that the invariant counts.
    counted: Vec<u64>,
}

impl FactRules<'_> {
    /// The fact that a rule makes of its premises' facts. For a premise that the rule lacks, the
    /// caller passes the fact that needs and pays nothing.
    fn conclude(&self, rule: &Transition, left: &Fact, right: &Fact) -> Option<Fact> {
        let mut fact = match rule.onward {
            Onward::Leaf | Onward::To(_) => left.clone(),
            Onward::Split(_) => left.plus(right),
            Onward::Fork(_) => self.fork(left, right)?,
            Onward::Absorb => self.absorb(),
        };
        if rule.zero_test {
            fact = self.test_for_zero(fact)?;
        }
        let fact = self.discharge(fact, &rule.assumes)?;
        let fact = self.add_uses(fact, &rule.uses);
        self.simplify(fact, rule.from)
    }

    /// A branch that *absorbs* ends whatever is still owed, as a proof of `⊤` does. So it needs
    /// nothing, and pays for any amount of everything.
    fn absorb(&self) -> Fact {
        let count = bits::members(&self.counted).map(|counter| (counter, OMEGA)).collect();
        Fact { count, ..Fact::default() }
    }

    /// Both branches of a fork get the same vector of counters. So that has to hold what either
    /// needs, and no more than each can pay for. In `a, b ⊢ a ∧ b` the left branch needs `a` and
    /// the right one cannot pay for it, so no vector suits both.
    fn fork(&self, left: &Fact, right: &Fact) -> Option<Fact> {
        let mut fact = left.plus(right);
        for (counter, count) in &mut fact.count {
            *count = left.count_of(*counter).min(right.count_of(*counter));
        }
        let is_unpaid = |&counter: &Counter| self.counts(counter) && fact.count_of(counter) == 0;
        if fact.need.iter().any(is_unpaid) {
            return None;
        }
        Some(fact)
    }

    /// A run behind a zero test can use, and so pay for, only the lasting counters.
    fn test_for_zero(&self, mut fact: Fact) -> Option<Fact> {
        if fact.need.iter().any(|&counter| !self.machine.is_lasting(counter)) {
            return None;
        }
        fact.count.retain(|&mut (counter, _)| self.machine.is_lasting(counter));
        Some(fact)
    }

    /// The run has to pay for what the rule assumes, and has that much less for earlier
    /// assumptions. In return the rule meets its need for those counters.
    fn discharge(&self, mut fact: Fact, assumes: &Amounts) -> Option<Fact> {
        for &(counter, amount) in assumes {
            if self.counts(counter) && fact.count_of(counter) < amount {
                return None;
            }
        }
        let assumed = |counter: Counter| {
            let place = assumes.binary_search_by_key(&counter, |&(held, _)| held).ok()?;
            Some(assumes[place].1)
        };
        fact.need.retain(|&mut counter| assumed(counter).is_none());
        for (counter, count) in &mut fact.count {
            if *count != OMEGA {
                *count = count.saturating_sub(assumed(*counter).unwrap_or(0));
            }
        }
        Some(fact)
    }

    /// Each use pays for one more assumption. If the machine is *scoped*, so that a counter can be
    /// used only after an assumption of it, the use also needs its counter.
    fn add_uses(&self, fact: Fact, uses: &Amounts) -> Fact {
        if uses.is_empty() {
            return fact;
        }
        let mut used = Fact { count: uses[..].into(), ..Fact::default() };
        if self.machine.scoped {
            used.need = uses.iter().map(|&(counter, _)| counter).collect();
        }
        fact.plus(&used)
    }

    /// Drops from a fact what makes no difference at its state, by the scopes. Drops the whole fact
    /// if it needs what cannot be in scope there, or fails to pay for what is demanded.
    fn simplify(&self, mut fact: Fact, state: StateId) -> Option<Fact> {
        let Scopes { possible, always, demanded, .. } = self.scopes;
        let is_possible = |counter| bits::has(possible.at(state), counter);
        fact.need.retain(|&mut counter| !bits::has(always.at(state), counter));
        fact.count.retain(|&mut (counter, count)| {
            count > 0 && self.counts(counter) && is_possible(counter)
        });
        let is_unpaid = |counter| self.counts(counter) && fact.count_of(counter) == 0;
        // Keeping a fact can only make the check stricter. A machine with too many counters for
        // scopes demands nothing, so there the long look at an empty set is skipped.
        if !self.machine.goes_without_scopes() && bits::members(demanded.at(state)).any(is_unpaid) {
            return None;
        }
        if fact.need.iter().any(|&counter| !is_possible(counter)) {
            return None;
        }
        Some(fact)
    }

    /// Whether facts keep a count of the counter. If not, it stands at ω in all of them.
    fn counts(&self, counter: Counter) -> bool {
        bits::has(&self.counted, counter)
    }
}
