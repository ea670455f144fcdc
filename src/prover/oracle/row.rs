//! Packs facts into rows of words, and applies rules to them.
//!
//! Most counts are 0, 1 or 2, so a *row* stores them in sets of bits, and one machine instruction
//! deals with 64 counters. A row has three such sets. After them comes a whole word for each *wide*
//! counter, which is a counter whose cap is above 2. The *cap* is the largest count that the search
//! keeps for a counter.
//!
//! With the counters a, b and c, of which c is wide, the fact "needs a, pays two a, one b and five
//! c" is this row of four words:
//!
//! ```text
//! needed   paid at least once   paid at least twice   count of c
//! {a}      {a, b, c}            {a, c}                5
//! ```
//!
//! A *goal* of the descent is packed in the same way. It has its scope in the place of the needs,
//! and its *debts*, the assumptions that are still to be paid for, in the place of the counts.
//!
//! The rules here mirror those of kernel/machine/certificate.rs, which checks the results.

use super::flow::FlowGraph;
use super::precision::Precision;
use crate::kernel::{Counter, Fact, OMEGA, Onward, StateId, Transition, bits};

/// The largest count that the sets of a row can hold.
const MOST_IN_SETS: u64 = 2;

/// The entry of `Layout::places` for a counter that has no word of its own.
const NOT_WIDE: u32 = 0;

/// Says where everything is in the rows of one search. All operations on rows go through it.
pub struct Layout {
    /// The number of words in each of the three sets.
    words: usize,
    /// For each counter, the count at which it stops.
    caps: Vec<u64>,
    /// For each counter, the index of its own word in a row, or `NOT_WIDE`.
    places: Vec<u32>,
    /// The wide counters, in the order of their words.
    wide: Vec<Counter>,
    /// The three sets of a row, with every bit that a fact may have.
    tracked: Vec<u64>,
    at_the_cap: AtTheCap,
}

/// What a count that has reached its cap stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtTheCap {
    /// It stands for just the cap, so that a run stands behind every fact.
    Exact,
    /// It stands for ω, so that the facts subsume those of every run.
    Enlarged,
}

impl Layout {
    pub fn new(precision: &Precision, at_the_cap: AtTheCap) -> Self {
        let caps = precision.caps.clone();
        let words = bits::words_for(caps.len());
        let mut wide = Vec::new();
        let mut places = vec![NOT_WIDE; caps.len()];
        let mut tracked = vec![0; 3 * words];
        for counter in (0..caps.len()).map(Counter::new) {
            // Each slice starts at one of the three sets. `scoped` says whether the search keeps
            // track of the need for this counter.
            bits::put(&mut tracked, counter, precision.scoped[counter]);
            bits::put(&mut tracked[words..], counter, caps[counter] >= 1);
            bits::put(&mut tracked[2 * words..], counter, caps[counter] >= 2);
            if caps[counter] > MOST_IN_SETS {
                places[counter] = (3 * words + wide.len()) as u32;
                wide.push(counter);
            }
        }
        Self { words, caps, places, wide, tracked, at_the_cap }
    }

    /// Returns the number of words in a row.
    pub fn stride(&self) -> usize {
        3 * self.words + self.wide.len()
    }

    /// Returns the set of counters that a fact needs, or that a goal has in scope.
    pub fn need<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[..self.words]
    }

    pub fn need_mut<'r>(&self, row: &'r mut [u64]) -> &'r mut [u64] {
        &mut row[..self.words]
    }

    /// Returns the set of counters that a fact pays at least once, or on which a goal has a debt.
    pub fn paid<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[self.words..2 * self.words]
    }

    fn paid_twice<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[2 * self.words..3 * self.words]
    }

    fn wide_counts<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[3 * self.words..]
    }

    /// Returns each wide counter with the index of its word in a row.
    fn wide_places(&self) -> impl Iterator<Item = (Counter, usize)> {
        self.wide.iter().copied().zip(3 * self.words..)
    }

    /// Returns the set of counters whose cap is not 0. Only their assumptions must be paid for.
    pub fn counted(&self) -> &[u64] {
        self.paid(&self.tracked)
    }

    /// Returns the sum of all counts, each taken up to a bound that keeps the sum small.
    pub fn payments(&self, row: &[u64]) -> u64 {
        const MOST_PER_COUNTER: u64 = 1 << 28;
        // Each bit that is set in the two sets of payments stands for one payment.
        let mut sum = u64::from(bits::len(&row[self.words..3 * self.words]));
        for &count in self.wide_counts(row) {
            // The sets have accounted for the first two.
            sum += count.min(MOST_PER_COUNTER).saturating_sub(MOST_IN_SETS);
        }
        sum
    }

    /// Returns how many assumptions of a counter the fact pays for.
    pub fn count(&self, row: &[u64], counter: Counter) -> u64 {
        let place = self.places[counter];
        if place != NOT_WIDE {
            return row[place as usize];
        }
        // Adding the two bits saves a branch in the innermost loops.
        let once = bits::has(self.paid(row), counter);
        let twice = bits::has(self.paid_twice(row), counter);
        u64::from(once) + u64::from(twice)
    }

    /// Sets a count, but to no more than the counter's cap.
    pub fn set_count(&self, row: &mut [u64], counter: Counter, count: u64) {
        let count = count.min(self.caps[counter]);
        bits::put(&mut row[self.words..], counter, count >= 1);
        bits::put(&mut row[2 * self.words..], counter, count >= 2);
        let place = self.places[counter];
        if place != NOT_WIDE {
            row[place as usize] = count;
        }
    }

    pub fn clear_counts(&self, row: &mut [u64]) {
        row[self.words..].fill(0);
    }

    /// Clears the count of every counter outside the set `kept`.
    pub fn keep_counts(&self, row: &mut [u64], kept: &[u64]) {
        for (word, kept) in kept.iter().enumerate() {
            row[self.words + word] &= kept;
            row[2 * self.words + word] &= kept;
        }
        for (counter, place) in self.wide_places() {
            if !bits::has(kept, counter) {
                row[place] = 0;
            }
        }
    }

    /// Does what `keep_counts` does for one word of the set, and looks only at paid counters.
    fn keep_counts_in_word(&self, row: &mut [u64], word: usize, kept: u64) {
        let dropped = row[self.words + word] & !kept;
        for bit in bits::members(&[dropped]) {
            self.set_count(row, Counter::new(64 * word + bit.index()), 0);
        }
    }

    /// Whether `better` needs no more than `worse`, and pays no less.
    #[inline]
    pub fn subsumes(&self, better: &[u64], worse: &[u64]) -> bool {
        for word in 0..self.words {
            let once = self.words + word;
            let extra_needs = better[word] & !worse[word];
            let missing_payments = worse[once] & !better[once];
            if (extra_needs | missing_payments) != 0 {
                return false;
            }
        }
        if !bits::is_subset(self.paid_twice(worse), self.paid_twice(better)) {
            return false;
        }
        let mut wide_counts = self.wide_counts(better).iter().zip(self.wide_counts(worse));
        wide_counts.all(|(better, worse)| better >= worse)
    }

    /// Writes into `row` the fact that a rule makes of the facts `left` and `right`. Returns false
    /// if the rule cannot fire on them. A premise that the rule lacks is passed as the empty fact.
    /// `lasting` is the set of counters that a zero test lets through.
    pub fn fire(
        &self,
        rule: &Transition,
        left: &[u64],
        right: &[u64],
        lasting: &[u64],
        row: &mut [u64],
    ) -> bool {
        // Most failures show before anything is written: neither premise pays for an assumption.
        // A counter with the cap 0 has no count kept, so it is let off.
        let is_paid =
            |counter| bits::has(self.paid(left), counter) || bits::has(self.paid(right), counter);
        if rule.assumes.iter().any(|&(counter, _)| self.caps[counter] > 0 && !is_paid(counter)) {
            return false;
        }
        // Read from the root, a rule uses counters, assumes some, makes its zero test, and goes on
        // to its premises. Facts come from the leaves, so they take these steps in reverse.
        match rule.onward {
            Onward::Leaf | Onward::To(_) | Onward::Split(_) => self.write_sum(left, right, row),
            Onward::Fork(_) => {
                if !self.write_fork(left, right, row) {
                    return false;
                }
            }
            Onward::Absorb => self.write_best(row),
        }
        if rule.zero_test {
            // The run above may need only lasting counters, and what it pays of others is lost.
            if !bits::is_subset(self.need(row), lasting) {
                return false;
            }
            for (word, &lasting) in lasting.iter().enumerate() {
                self.keep_counts_in_word(row, word, lasting);
            }
        }
        // Each assumption meets the need for its counter, and spends payments. Each use adds some.
        for &(counter, amount) in &rule.assumes {
            if !self.discharge(row, counter, amount) {
                return false;
            }
        }
        for &(counter, amount) in &rule.uses {
            // The first set of `tracked` has the counters whose scope is tracked. Only for those
            // does a use leave a need in the first set of the row.
            let is_scope_tracked = bits::has(&self.tracked, counter);
            bits::put(row, counter, is_scope_tracked);
            self.set_count(row, counter, self.count(row, counter).saturating_add(amount));
        }
        true
    }

    /// Accounts for `amount` assumptions of a counter: it is not needed from outside, and that
    /// many payments are spent. Returns false if the fact pays too few.
    fn discharge(&self, row: &mut [u64], counter: Counter, amount: u64) -> bool {
        // The needs are the first set of a row, so this clears the need.
        bits::remove(row, counter);
        let count = self.count(row, counter);
        let cap = self.caps[counter];
        let is_omega = self.at_the_cap == AtTheCap::Enlarged && count == cap;
        if cap == 0 || is_omega {
            return true;
        }
        let Some(rest) = count.checked_sub(amount) else { return false };
        self.set_count(row, counter, rest);
        true
    }

    /// Writes the fact of a split: it needs what either premise needs, and their counts add up.
    fn write_sum(&self, left: &[u64], right: &[u64], row: &mut [u64]) {
        for word in 0..self.words {
            let once = self.words + word;
            let twice = 2 * self.words + word;
            row[word] = left[word] | right[word];
            row[once] = left[once] | right[once];
            let paid_by_both = left[once] & right[once];
            // One payment from each side makes two. The mask keeps a counter with the cap 1 out of
            // the set.
            row[twice] = (left[twice] | right[twice] | paid_by_both) & self.tracked[twice];
        }
        for (counter, place) in self.wide_places() {
            row[place] = self.caps[counter].min(left[place] + right[place]);
        }
    }

    /// Writes the fact of a fork: it needs what either premise needs, and pays what both pay.
    /// Returns false if one premise needs a counted counter that the other cannot pay for.
    fn write_fork(&self, left: &[u64], right: &[u64], row: &mut [u64]) -> bool {
        for word in 0..self.words {
            let once = self.words + word;
            let twice = 2 * self.words + word;
            row[word] = left[word] | right[word];
            row[once] = left[once] & right[once];
            row[twice] = left[twice] & right[twice];
            let needed_but_unpaid = row[word] & self.tracked[once] & !row[once];
            if needed_but_unpaid != 0 {
                return false;
            }
        }
        for place in 3 * self.words..row.len() {
            row[place] = left[place].min(right[place]);
        }
        true
    }

    /// Writes the fact that needs nothing and pays for everything.
    fn write_best(&self, row: &mut [u64]) {
        self.need_mut(row).fill(0);
        row[self.words..3 * self.words].copy_from_slice(&self.tracked[self.words..]);
        for (counter, place) in self.wide_places() {
            row[place] = self.caps[counter];
        }
    }

    /// Drops from a fact at `state` the needs that are always met there, and the counts of counters
    /// that cannot be in scope. Returns false if the fact can be no part of a run from the root.
    pub fn simplify(&self, state: StateId, graph: &FlowGraph, row: &mut [u64]) -> bool {
        let possible = graph.possible.at(state);
        let always = graph.always.at(state);
        let demanded = graph.demanded.at(state);
        for word in 0..self.words {
            let once = self.words + word;
            row[word] &= !always[word];
            let impossible_needs = row[word] & !possible[word];
            // A demanded counter is one that every run from this state has to pay for.
            let unmet_demands = demanded[word] & self.tracked[once] & !row[once];
            if impossible_needs != 0 || unmet_demands != 0 {
                return false;
            }
            self.keep_counts_in_word(row, word, possible[word]);
        }
        true
    }

    /// Returns a fact that subsumes `fact`, and still proves none of the `goals` that `fact` does
    /// not prove. Otherwise it needs nothing, and pays any number of whatever is `payable`. The
    /// rows of the goals come one after another.
    pub fn widened(&self, fact: &[u64], payable: &[u64], goals: &[u64]) -> Vec<u64> {
        let mut widened = fact.to_vec();
        self.write_best(&mut widened);
        // Start from the best fact, but pay only what is payable or what `fact` pays.
        let mut kept = payable.to_vec();
        bits::update(&mut kept, self.paid(fact), |payable, paid| payable | paid);
        self.keep_counts(&mut widened, &kept);
        // A machine without counters has rows of no words, and `chunks` refuses that length.
        for goal in goals.chunks(self.stride().max(1)) {
            if !self.subsumes(&widened, goal) {
                continue;
            }
            // Take over one of the reasons why `fact` does not prove the goal: pay one less than a
            // debt that it cannot meet, or need a counter that it needs and the goal lacks.
            let is_unpaid =
                |&counter: &Counter| self.count(fact, counter) < self.count(goal, counter);
            if let Some(unpaid) = bits::members(self.paid(goal)).find(is_unpaid) {
                self.set_count(&mut widened, unpaid, self.count(goal, unpaid) - 1);
            } else if let Some(out_of_scope) = first_outside(self.need(fact), self.need(goal)) {
                bits::insert(self.need_mut(&mut widened), out_of_scope);
            }
        }
        widened
    }

    /// Raises to ω every count that is larger than in the fact `earlier`.
    pub fn pump(&self, row: &mut [u64], earlier: &[u64]) {
        let paid: Vec<_> = bits::members(self.paid(row)).collect();
        for counter in paid {
            if self.count(row, counter) > self.count(earlier, counter) {
                self.set_count(row, counter, OMEGA);
            }
        }
    }

    /// Returns a row in the checker's form, with ω for each count that is at its cap.
    pub fn unpack(&self, row: &[u64]) -> Fact {
        let with_count = |counter| {
            let count = self.count(row, counter);
            (counter, if count < self.caps[counter] { count } else { OMEGA })
        };
        Fact {
            need: bits::members(self.need(row)).collect(),
            count: bits::members(self.paid(row)).map(with_count).collect(),
        }
    }
}

/// Returns the first counter of `set` that is not in `bound`, or `None` if `set` is a subset.
pub fn first_outside(set: &[u64], bound: &[u64]) -> Option<Counter> {
    for word in 0..set.len() {
        let outside = set[word] & !bound[word];
        if outside != 0 {
            return Some(Counter::new(64 * word + outside.trailing_zeros() as usize));
        }
    }
    None
}
