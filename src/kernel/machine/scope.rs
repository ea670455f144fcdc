//! What holds at each state in every run from the root, and the check that it really does.
//!
//! The oracle works these sets out, and simplifies its facts by them. The certificate checker does the same,
//! but only after it has seen that every rule bears them out.

use crate::kernel::{Duty, Machine, Onward, Rejection, RuleId, StateId, Transition, bits};
use crate::support::budget::{Budget, Meter};

/// One set of counters for each state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sets {
    words: usize,
    /// How far it is from one state's set to the next: 0 if they all share one.
    stride: usize,
    rows: Vec<u64>,
}

impl Sets {
    pub fn new(machine: &Machine) -> Self {
        let words = bits::words_for(machine.duties.len());
        Self { words, stride: words, rows: vec![0; words * machine.states] }
    }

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

    fn fits(&self, machine: &Machine) -> bool {
        self.words == bits::words_for(machine.duties.len())
            && (self.stride == 0 || self.rows.len() == self.words * machine.states)
    }
}

/// What someone claims of a machine's states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scopes {
    /// Whether some path from the root may get here.
    pub reached: Vec<bool>,
    /// Assumed on some path from the root. No other counter can be needed, or be worth counting.
    pub possible: Sets,
    /// Assumed on every path from the root, and not put at risk by a fork since: never worth recording as
    /// needed.
    pub always: Sets,
    /// What a run from here might use up.
    pub payable: Sets,
    /// Owed on every path, and beyond the reach of every other branch: a run from here must pay these.
    pub demanded: Sets,
}

impl Scopes {
    /// The scopes that claim nothing, and so hold of any machine.
    pub fn trivial(machine: &Machine) -> Self {
        let [possible, always, payable, demanded] =
            [!0, 0, !0, 0].map(|word| Sets::uniform(machine, word));
        Self { reached: vec![true; machine.states], possible, always, payable, demanded }
    }

    pub fn bytes(machine: &Machine) -> usize {
        let sets = if machine.is_vast() { 1 } else { machine.states };
        machine.bytes() + 4 * sets * bits::words_for(machine.duties.len()) * size_of::<u64>()
    }

    /// The rules that some path from the root can fire, if no rule leads out of the claimed sets.
    pub(super) fn verify(
        &self,
        machine: &Machine,
        budget: &Budget,
    ) -> Result<Vec<RuleId>, Rejection> {
        let Self { reached, possible, always, payable, demanded } = self;
        let fit = [possible, always, payable, demanded].iter().all(|sets| sets.fits(machine));
        Rejection::unless(
            fit && reached.len() == machine.states,
            "the scopes are those of another machine",
        )?;
        let is_empty = |sets: &Sets| bits::len(sets.at(Machine::ROOT)) == 0;
        let starts = reached[Machine::ROOT] && is_empty(always) && is_empty(demanded);
        Rejection::unless(starts, "the scopes do not start from the root")?;
        if machine.is_vast() && *self == Self::trivial(machine) {
            return Ok(machine.rule_ids().collect());
        }

        let lasting = &machine.lasting;
        let mut meter = Meter::new(budget);
        let mut live = Vec::new();
        let owed = bits::collect(machine.duties.iter().map(|&duty| duty == Duty::Owed));
        let mut scratch = vec![0; lasting.len()];
        for id in machine.rule_ids() {
            let rule = &machine.rules[id];
            meter.spend(8 + 8 * lasting.len() + rule.uses.len() + rule.assumes.len())?;
            let in_scope =
                rule.uses.iter().all(|&(counter, _)| bits::has(possible.at(rule.from), counter));
            if reached[rule.from] && (in_scope || !machine.scoped) {
                let borne_out = self.follows(rule, machine, &owed, &mut scratch);
                Rejection::unless(borne_out, "a rule leads out of the scopes")?;
                live.push(id);
            }
        }
        Ok(live)
    }

    fn follows(&self, rule: &Transition, machine: &Machine, owed: &[u64], set: &mut [u64]) -> bool {
        let after = |before: &Sets, set: &mut [u64]| {
            set.copy_from_slice(before.at(rule.from));
            for &(counter, _) in &rule.assumes {
                bits::insert(set, counter);
            }
            if rule.zero_test {
                bits::update(set, &machine.lasting, |held, lasting| held & lasting);
            }
        };
        let mut holds =
            rule.uses.iter().all(|&(counter, _)| bits::has(self.payable.at(rule.from), counter));
        if rule.onward == Onward::Absorb {
            holds &= bits::is_subset(owed, self.payable.at(rule.from));
        }
        for (side, &premise) in rule.premises().iter().enumerate() {
            holds &= self.reached[premise];
            holds &= bits::is_subset(self.payable.at(premise), self.payable.at(rule.from));
            after(&self.possible, set);
            holds &= bits::is_subset(set, self.possible.at(premise));
            after(&self.always, set);
            if let Onward::Fork(states) = rule.onward {
                // What this branch needs the other has to pay, unless it is sure to do so anyway.
                let sure = self.demanded.at(states[1 - side]);
                for word in 0..set.len() {
                    set[word] &= !owed[word] | sure[word];
                }
            }
            holds &= bits::is_subset(self.always.at(premise), set);
            self.left_to_pay(rule, side, machine, set);
            holds &= bits::is_subset(self.demanded.at(premise), set);
        }
        holds
    }

    /// What the premise on one side is sure to owe.
    fn left_to_pay(&self, rule: &Transition, side: usize, machine: &Machine, owed: &mut [u64]) {
        owed.copy_from_slice(self.demanded.at(rule.from));
        for &(counter, _) in &rule.uses {
            bits::remove(owed, counter);
        }
        for &(counter, _) in &rule.assumes {
            bits::put(owed, counter, machine.duties[counter] == Duty::Owed);
        }
        match rule.onward {
            Onward::Split(states) => {
                bits::update(owed, self.payable.at(states[1 - side]), |owed, payable| {
                    owed & !payable
                });
            }
            Onward::Leaf | Onward::Absorb | Onward::To(_) | Onward::Fork(_) => {}
        }
    }
}
