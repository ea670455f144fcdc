//! What holds at each state in every run from the root, and the check that it really does.
//!
//! The *scopes* of a machine are four sets of counters for each state, which `Scopes` describes.
//! They make certificates small, since a fact need not say what they say, and a fact that goes
//! against them can be dropped. The machine of `a → b → a` assumes `a` and `b` and goes to
//! `goal a`, whose only rule uses `a`. At `goal a` the scopes are:
//!
//! ```text
//! possible {a, b}    always {a, b}    payable {a}    demanded {a, b}
//! ```
//!
//! The only fact there pays for `a` and not for `b`, which is demanded. So that fact is dropped,
//! and a certificate with no facts at all refutes the formula. If the scopes left `a` out of
//! `payable`, they would be rejected, since the rule of `goal a` uses it.
//!
//! The *premises* of a rule are the states that it leads to. A machine's `duties` say for each
//! counter whether it is ever owed, so their number is the number of counters.
//!
//! The oracle works the scopes out, and is not trusted. `Scopes::verify` accepts them only if they
//! hold at the root and every rule that can fire keeps them true. By induction on a run, they then
//! hold at each of its steps. `payable` is checked in the other direction, from premises to
//! conclusions, since it speaks of what comes after a state.

use crate::kernel::{Duty, Machine, Onward, Rejection, RuleId, StateId, Transition, bits};
use crate::support::budget::{Budget, Meter};

/// One set of counters for each state, in the form that `bits` works on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CounterSets {
    /// The length of each set in words of 64 bits, with one bit for each counter.
    words: usize,
    /// How far it is in `rows` from one state's set to the next. It is 0 if all states share one
    /// set.
    stride: usize,
    rows: Vec<u64>,
}

impl CounterSets {
    /// An empty set for each state.
    pub fn new(machine: &Machine) -> Self {
        let words = bits::words_for(machine.duties.len());
        Self { words, stride: words, rows: vec![0; words * machine.states] }
    }

    /// One set for all states, every word of which is `word`.
    fn uniform(machine: &Machine, word: u64) -> Self {
        let words = bits::words_for(machine.duties.len());
        Self { words, stride: 0, rows: vec![word; words] }
    }

    pub fn at(&self, state: StateId) -> &[u64] {
        &self.rows[state.index() * self.stride..][..self.words]
    }

    pub fn at_mut(&mut self, state: StateId) -> &mut [u64] {
        &mut self.rows[state.index() * self.stride..][..self.words]
    }

    /// Whether there is a set of the right length for each state of the machine.
    fn fits(&self, machine: &Machine) -> bool {
        self.words == bits::words_for(machine.duties.len())
            && (self.stride == 0 || self.rows.len() == self.words * machine.states)
    }
}

/// What someone claims of a machine's states. `reached`, `possible` and `payable` may have more
/// than is true, and `always` and `demanded` less.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scopes {
    /// For each state, whether some path from the root may get there.
    pub reached: Vec<bool>,
    /// The counters that some path from the root assumes on its way to the state. No other counter
    /// can be needed there, or be worth counting.
    pub possible: CounterSets,
    /// The counters that are in scope on every path to the state, so that a fact there need not
    /// record them as needed. A fork takes an owed counter out, unless its other branch has to pay
    /// for it: in `a, b ⊢ a ∧ b`, it is the need for `a` on the left that obliges the right to pay
    /// for `a` too.
    pub always: CounterSets,
    /// The counters that a run from the state might pay for.
    pub payable: CounterSets,
    /// The counters that are owed on every path to the state, and that no other branch can pay for.
    /// A run from the state has to pay for each of them.
    pub demanded: CounterSets,
}

impl Scopes {
    /// The scopes that claim nothing, and so hold of any machine.
    pub fn trivial(machine: &Machine) -> Self {
        let every_counter = || CounterSets::uniform(machine, u64::MAX);
        let no_counter = || CounterSets::uniform(machine, 0);
        Self {
            reached: vec![true; machine.states],
            possible: every_counter(),
            always: no_counter(),
            payable: every_counter(),
            demanded: no_counter(),
        }
    }

    /// An estimate of the memory that a machine and its scopes take together.
    pub fn bytes(machine: &Machine) -> usize {
        let sets = if machine.goes_without_scopes() { 1 } else { machine.states };
        // There are four sets of counters: `possible`, `always`, `payable` and `demanded`.
        machine.bytes() + 4 * sets * bits::words_for(machine.duties.len()) * size_of::<u64>()
    }

    /// Checks that the scopes hold of the machine. Returns the *live* rules, among which is every
    /// rule that a run from the root can fire.
    pub(super) fn verify(
        &self,
        machine: &Machine,
        budget: &Budget,
    ) -> Result<Vec<RuleId>, Rejection> {
        Rejection::unless(self.fit(machine), "the scopes are those of another machine")?;
        Rejection::unless(self.hold_at_root(), "the scopes do not start from the root")?;
        // Trivial scopes need no check, and with so many counters it would take long.
        if machine.goes_without_scopes() && *self == Self::trivial(machine) {
            return Ok(machine.rule_ids().collect());
        }

        // `lasting` is a set of counters, so it has as many words as any other.
        let words = machine.lasting.len();
        let owed = bits::collect(machine.duties.iter().map(|&duty| duty == Duty::Owed));
        let mut check = ScopeCheck { scopes: self, machine, owed, carried: vec![0; words] };
        let mut meter = Meter::new(budget);
        let mut live = Vec::new();
        for id in machine.rule_ids() {
            let rule = &machine.rules[id];
            // This is a rough estimate of the work, which is a few passes over each set.
            meter.spend(8 + 8 * words + rule.uses.len() + rule.assumes.len())?;
            if check.is_live(rule) {
                Rejection::unless(check.is_kept_by(rule), "a rule leads out of the scopes")?;
                live.push(id);
            }
        }
        Ok(live)
    }

    /// Whether they have the machine's numbers of states and of counters.
    fn fit(&self, machine: &Machine) -> bool {
        let Self { reached, possible, always, payable, demanded } = self;
        [possible, always, payable, demanded].iter().all(|sets| sets.fits(machine))
            && reached.len() == machine.states
    }

    /// A run starts at the root with nothing in scope and nothing owed.
    fn hold_at_root(&self) -> bool {
        self.reached[Machine::ROOT]
            && bits::len(self.always.at(Machine::ROOT)) == 0
            && bits::len(self.demanded.at(Machine::ROOT)) == 0
    }
}

/// Checks scopes against one rule at a time. A `side` is the place of a premise in its rule: 0 for
/// the first and 1 for the second.
struct ScopeCheck<'a> {
    scopes: &'a Scopes,
    machine: &'a Machine,
    /// The counters whose duty is `Owed`.
    owed: Vec<u64>,
    /// Room for a set as a rule hands it to a premise. It is reused, to save allocations.
    carried: Vec<u64>,
}

impl ScopeCheck<'_> {
    /// Whether the rule may fire, as far as the scopes tell.
    fn is_live(&self, rule: &Transition) -> bool {
        let possible = self.scopes.possible.at(rule.from);
        let in_scope = rule.uses.iter().all(|&(counter, _)| bits::has(possible, counter));
        // Only a `scoped` machine forbids a rule to use a counter that has not been assumed.
        self.scopes.reached[rule.from] && (in_scope || !self.machine.scoped)
    }

    /// Whether the scopes of the rule's state and those of its premises agree with the rule.
    fn is_kept_by(&mut self, rule: &Transition) -> bool {
        if !self.keeps_payable(rule) {
            return false;
        }
        rule.premises().iter().enumerate().all(|(side, &premise)| {
            self.scopes.reached[premise]
                && self.keeps_possible(rule, premise)
                && self.keeps_always(rule, side, premise)
                && self.keeps_demanded(rule, side, premise)
        })
    }

    /// All that the rule or its premises can pay for has to be payable at its state.
    fn keeps_payable(&self, rule: &Transition) -> bool {
        let payable = &self.scopes.payable;
        let here = payable.at(rule.from);
        // `Absorb` ends a branch whatever is still owed, so it can pay for every owed counter.
        if rule.onward == Onward::Absorb && !bits::is_subset(&self.owed, here) {
            return false;
        }
        rule.uses.iter().all(|&(counter, _)| bits::has(here, counter))
            && rule.premises().iter().all(|&premise| bits::is_subset(payable.at(premise), here))
    }

    /// All that may be in scope after the rule has to be possible at the premise.
    fn keeps_possible(&mut self, rule: &Transition, premise: StateId) -> bool {
        let possible = &self.scopes.possible;
        self.carry_scope(possible.at(rule.from), rule);
        bits::is_subset(&self.carried, possible.at(premise))
    }

    /// The premise may claim to have always in scope only what is sure to be so after the rule.
    fn keeps_always(&mut self, rule: &Transition, side: usize, premise: StateId) -> bool {
        let Scopes { always, demanded, .. } = self.scopes;
        self.carry_scope(always.at(rule.from), rule);
        if let Onward::Fork(branches) = rule.onward {
            // If this branch needs an owed counter, the other has to pay for it. So the need has to
            // be recorded, unless the other branch is sure to pay anyway.
            let paid_by_other = demanded.at(branches[1 - side]);
            for (word, carried) in self.carried.iter_mut().enumerate() {
                // A counter stays in the set if it is never owed, or if the other branch pays for
                // it.
                *carried &= !self.owed[word] | paid_by_other[word];
            }
        }
        bits::is_subset(always.at(premise), &self.carried)
    }

    /// The premise may demand only what it is sure to owe after the rule.
    fn keeps_demanded(&mut self, rule: &Transition, side: usize, premise: StateId) -> bool {
        let Scopes { payable, demanded, .. } = self.scopes;
        let still_owed = &mut self.carried;
        still_owed.copy_from_slice(demanded.at(rule.from));
        for &(counter, _) in &rule.uses {
            bits::remove(still_owed, counter);
        }
        for &(counter, _) in &rule.assumes {
            // An assumed counter is owed, unless it is of the kind that never is.
            bits::put(still_owed, counter, self.machine.duties[counter] == Duty::Owed);
        }
        match rule.onward {
            // A split may give the other branch whatever that can pay for.
            Onward::Split(branches) => {
                let other_pays = payable.at(branches[1 - side]);
                bits::update(still_owed, other_pays, |owed, paid| owed & !paid);
            }
            Onward::Leaf | Onward::Absorb | Onward::To(_) | Onward::Fork(_) => {}
        }
        bits::is_subset(demanded.at(premise), still_owed)
    }

    /// Sets `carried` to what is in scope after the rule, if `before` is in scope before it.
    fn carry_scope(&mut self, before: &[u64], rule: &Transition) {
        self.carried.copy_from_slice(before);
        for &(counter, _) in &rule.assumes {
            bits::insert(&mut self.carried, counter);
        }
        if rule.zero_test {
            bits::update(&mut self.carried, &self.machine.lasting, |held, lasting| held & lasting);
        }
    }
}
