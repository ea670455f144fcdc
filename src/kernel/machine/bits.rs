//! Sets of counters as slices of 64-bit words, so that many sets can share one allocation.
//!
//! Counter `n` is bit `n % 64` of word `n / 64`. So the set of the counters 0, 2 and 64 is
//! `[0b101, 0b1]`. A set must have a word for every counter that it is asked about, and two sets
//! that are combined must have the same length.

use crate::kernel::Counter;

/// How many words a set takes in a machine with this many counters.
pub fn words_for(counters: usize) -> usize {
    counters.div_ceil(64)
}

pub fn has(set: &[u64], counter: Counter) -> bool {
    let word = set[counter.index() / 64];
    (word >> (counter.index() % 64)) & 1 == 1
}

/// Inserts the counter if `member` is true, and removes it otherwise.
pub fn put(set: &mut [u64], counter: Counter, member: bool) {
    let word = &mut set[counter.index() / 64];
    let bit = counter.index() % 64;
    let others = *word & !(1 << bit);
    *word = others | (u64::from(member) << bit);
}

pub fn insert(set: &mut [u64], counter: Counter) {
    put(set, counter, true);
}

pub fn remove(set: &mut [u64], counter: Counter) {
    put(set, counter, false);
}

pub fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(small, large)| small & !large == 0)
}

/// The number of counters in the set.
pub fn len(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// Replaces each word of `set` by `operation(word, other word)`, and says whether any changed.
pub fn update(set: &mut [u64], other: &[u64], operation: impl Fn(u64, u64) -> u64) -> bool {
    let mut changes = 0;
    for (word, &other) in set.iter_mut().zip(other) {
        let new = operation(*word, other);
        changes |= *word ^ new;
        *word = new;
    }
    changes != 0
}

/// The counters in the set, in increasing order.
pub fn members(set: &[u64]) -> impl Iterator<Item = Counter> {
    set.iter().enumerate().flat_map(|(place, &word)| {
        // `rest & (rest - 1)` is `rest` without its lowest bit.
        let remaining = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        remaining
            .take_while(|&rest| rest != 0)
            .map(move |rest| Counter::new(place * 64 + rest.trailing_zeros() as usize))
    })
}

/// The set of those counters whose flag is true, given one flag for each counter.
pub fn collect(flags: impl ExactSizeIterator<Item = bool>) -> Vec<u64> {
    let mut set = vec![0; words_for(flags.len())];
    for (index, member) in flags.enumerate() {
        put(&mut set, Counter::new(index), member);
    }
    set
}
