//! Facts packed into rows of words, and what each rule does to them.

use super::flow::FlowGraph;
use super::precision::Precision;
use crate::kernel::{Counter, Fact, OMEGA, Onward, Transition, bits};

/// A row holds three sets of counters: those needed, those paid once, and those paid twice. That is the
/// whole count of most counters; each one whose cap is above 2 also has a word of its own at the end.
pub struct Layout {
    words: usize,
    caps: Vec<u64>,
    /// Where in the row a counter has its own word, or 0.
    places: Vec<u32>,
    wide: Vec<Counter>,
    /// Which bits of the three sets are in use.
    tracked: Vec<u64>,
    /// Whether a count at its cap means ω, so that the facts cover every run, or just the cap, so that a
    /// run backs every fact.
    enlarge: bool,
}

/// What a count that has reached its cap stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtTheCap {
    Exact,
    /// Any number.
    Enlarged,
}

impl Layout {
    pub fn new(precision: &Precision, at_the_cap: AtTheCap) -> Self {
        let enlarge = at_the_cap == AtTheCap::Enlarged;
        let caps = precision.caps.clone();
        let words = bits::words_for(caps.len());
        let wide: Vec<_> =
            (0..caps.len()).map(Counter::new).filter(|&counter| caps[counter] > 2).collect();
        let mut places = vec![0; caps.len()];
        for (&counter, place) in wide.iter().zip(3 * words as u32..) {
            places[counter] = place;
        }
        let mut tracked = vec![0; 3 * words];
        for counter in (0..caps.len()).map(Counter::new) {
            let flags = [precision.scoped[counter], caps[counter] >= 1, caps[counter] >= 2];
            for set in 0..3 {
                bits::put(&mut tracked[set * words..], counter, flags[set]);
            }
        }
        Self { words, caps, places, wide, tracked, enlarge }
    }

    pub fn stride(&self) -> usize {
        3 * self.words + self.wide.len()
    }

    pub fn need<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[..self.words]
    }

    pub fn paid<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[self.words..2 * self.words]
    }

    pub fn paid_twice<'r>(&self, row: &'r [u64]) -> &'r [u64] {
        &row[2 * self.words..3 * self.words]
    }

    pub fn counted(&self) -> &[u64] {
        self.paid(&self.tracked)
    }

    /// The sum of all counts, each taken up to a bound that keeps the sum small.
    pub fn payments(&self, row: &[u64]) -> u64 {
        let (sets, wide) = row[self.words..].split_at(2 * self.words);
        u64::from(bits::len(sets))
            + wide.iter().map(|&count| count.clamp(2, 1 << 28) - 2).sum::<u64>()
    }

    pub fn count(&self, row: &[u64], counter: Counter) -> u64 {
        match self.places[counter] {
            0 => {
                u64::from(bits::has(self.paid(row), counter))
                    + u64::from(bits::has(self.paid_twice(row), counter))
            }
            place => row[place as usize],
        }
    }

    pub fn clear_counts(&self, row: &mut [u64]) {
        row[self.words..].fill(0);
    }

    /// Clears the count of every counter outside the set.
    pub fn keep_counts(&self, row: &mut [u64], kept: &[u64]) {
        for (word, kept) in kept.iter().enumerate() {
            row[self.words + word] &= kept;
            row[2 * self.words + word] &= kept;
        }
        for (&counter, place) in self.wide.iter().zip(3 * self.words..) {
            if !bits::has(kept, counter) {
                row[place] = 0;
            }
        }
    }

    pub fn set_count(&self, row: &mut [u64], counter: Counter, count: u64) {
        let count = count.min(self.caps[counter]);
        bits::put(&mut row[self.words..], counter, count >= 1);
        bits::put(&mut row[2 * self.words..], counter, count >= 2);
        if let place @ 1.. = self.places[counter] {
            row[place as usize] = count;
        }
    }

    /// Whether `better` needs no more than `worse`, and pays no less.
    #[inline]
    pub fn subsumes(&self, better: &[u64], worse: &[u64]) -> bool {
        let words = self.words;
        for (word, once) in (0..words).zip(words..) {
            if (better[word] & !worse[word]) | (worse[once] & !better[once]) != 0 {
                return false;
            }
        }
        bits::is_subset(self.paid_twice(worse), self.paid_twice(better))
            && better[3 * words..]
                .iter()
                .zip(&worse[3 * words..])
                .all(|(better, worse)| better >= worse)
    }

    /// Writes the rule's conclusion into `row`, or returns false if the rule cannot fire on these premises.
    pub fn fire(
        &self,
        rule: &Transition,
        left: &[u64],
        right: &[u64],
        lasting: &[u64],
        row: &mut [u64],
    ) -> bool {
        let paid =
            |counter| bits::has(self.paid(left), counter) || bits::has(self.paid(right), counter);
        if rule.assumes.iter().any(|&(counter, _)| self.caps[counter] > 0 && !paid(counter)) {
            return false;
        }
        match rule.onward {
            Onward::Leaf | Onward::To(_) | Onward::Split(_) => self.add(left, right, row),
            Onward::Fork(_) if self.intersect(left, right, row) => {}
            Onward::Fork(_) => return false,
            Onward::Absorb => self.absorb(row),
        }
        if rule.zero_test {
            if !bits::is_subset(self.need(row), lasting) {
                return false;
            }
            for (word, lasting) in lasting.iter().enumerate() {
                for bit in bits::members(&[row[self.words + word] & !lasting]) {
                    self.set_count(row, Counter::new(64 * word + bit.index()), 0);
                }
            }
        }
        for &(counter, amount) in &rule.assumes {
            bits::remove(row, counter);
            let count = self.count(row, counter);
            let cap = self.caps[counter];
            if cap > 0 && !(self.enlarge && count == cap) {
                let Some(rest) = count.checked_sub(amount) else { return false };
                self.set_count(row, counter, rest);
            }
        }
        for &(counter, amount) in &rule.uses {
            bits::put(row, counter, bits::has(&self.tracked, counter));
            self.set_count(row, counter, self.count(row, counter).saturating_add(amount));
        }
        true
    }

    fn add(&self, left: &[u64], right: &[u64], row: &mut [u64]) {
        let words = self.words;
        for (word, once, twice) in (0..words).map(|word| (word, words + word, 2 * words + word)) {
            row[word] = left[word] | right[word];
            row[once] = left[once] | right[once];
            row[twice] =
                (left[twice] | right[twice] | left[once] & right[once]) & self.tracked[twice];
        }
        for (&counter, place) in self.wide.iter().zip(3 * words..) {
            row[place] = self.caps[counter].min(left[place] + right[place]);
        }
    }

    /// The contexts that both facts prove. Returns false if there is none.
    fn intersect(&self, left: &[u64], right: &[u64], row: &mut [u64]) -> bool {
        let words = self.words;
        for (word, once, twice) in (0..words).map(|word| (word, words + word, 2 * words + word)) {
            row[word] = left[word] | right[word];
            row[once] = left[once] & right[once];
            row[twice] = left[twice] & right[twice];
            if row[word] & self.tracked[once] & !row[once] != 0 {
                return false;
            }
        }
        for place in 3 * words..row.len() {
            row[place] = left[place].min(right[place]);
        }
        true
    }

    /// The fact that needs nothing and pays for everything.
    fn absorb(&self, row: &mut [u64]) {
        row[..self.words].fill(0);
        row[self.words..3 * self.words].copy_from_slice(&self.tracked[self.words..]);
        for (&counter, place) in self.wide.iter().zip(3 * self.words..) {
            row[place] = self.caps[counter];
        }
    }

    /// Drops from a conclusion what its state makes idle. Returns false if no run from the root can use it.
    pub fn settle(&self, rule: &Transition, graph: &FlowGraph, row: &mut [u64]) -> bool {
        let possible = graph.possible.at(rule.from);
        let always = graph.always.at(rule.from);
        let demanded = graph.demanded.at(rule.from);
        let words = self.words;
        for (word, once) in (0..words).zip(words..) {
            row[word] &= !always[word];
            if row[word] & !possible[word] != 0
                || demanded[word] & self.tracked[once] & !row[once] != 0
            {
                return false;
            }
            for bit in bits::members(&[row[once] & !possible[word]]) {
                self.set_count(row, Counter::new(64 * word + bit.index()), 0);
            }
        }
        true
    }

    /// A fact at least as good as this one, which pays whatever is `payable` and needs nothing, except as far as
    /// it takes to miss each of the goals that this one misses.
    pub fn widened(&self, fact: &[u64], payable: &[u64], goals: &[u64]) -> Vec<u64> {
        let mut wide = fact.to_vec();
        self.absorb(&mut wide);
        let mut kept = payable.to_vec();
        bits::update(&mut kept, self.paid(fact), |payable, paid| payable | paid);
        self.keep_counts(&mut wide, &kept);
        for goal in goals.chunks(self.stride().max(1)) {
            if !self.subsumes(&wide, goal) {
                continue;
            }
            let unpaid = |&counter: &Counter| self.count(fact, counter) < self.count(goal, counter);
            if let Some(counter) = bits::members(self.paid(goal)).find(unpaid) {
                self.set_count(&mut wide, counter, self.count(goal, counter) - 1);
            } else if let Some(counter) = first_outside(self.need(fact), self.need(goal)) {
                bits::insert(&mut wide, counter);
            }
        }
        wide
    }

    /// Raises to ω every count that has grown since `earlier`.
    pub fn pump(&self, row: &mut [u64], earlier: &[u64]) {
        for counter in bits::members(self.paid(row)).collect::<Vec<_>>() {
            if self.count(row, counter) > self.count(earlier, counter) {
                self.set_count(row, counter, OMEGA);
            }
        }
    }

    pub fn unpack(&self, row: &[u64]) -> Fact {
        let count = |counter| match self.count(row, counter) {
            count if count < self.caps[counter] => (counter, count),
            _ => (counter, OMEGA),
        };
        Fact {
            need: bits::members(self.need(row)).collect(),
            count: bits::members(self.paid(row)).map(count).collect(),
        }
    }
}

pub fn first_outside(set: &[u64], bound: &[u64]) -> Option<Counter> {
    let word = (0..set.len()).find(|&word| set[word] & !bound[word] != 0)?;
    Some(Counter::new(64 * word + (set[word] & !bound[word]).trailing_zeros() as usize))
}
