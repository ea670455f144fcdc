//! Sets of counters as slices of words, so that many can share one allocation.

use crate::kernel::Counter;

pub fn words_for(counters: usize) -> usize {
    counters.div_ceil(64)
}

pub fn has(set: &[u64], counter: Counter) -> bool {
    set[counter.index() / 64] >> (counter.index() % 64) & 1 == 1
}

pub fn put(set: &mut [u64], counter: Counter, member: bool) {
    let word = &mut set[counter.index() / 64];
    let bit = counter.index() % 64;
    *word = *word & !(1 << bit) | u64::from(member) << bit;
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

pub fn len(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// Replaces each word of `set` by `operation(word, other word)`, and says whether any changed.
pub fn update(set: &mut [u64], other: &[u64], operation: impl Fn(u64, u64) -> u64) -> bool {
    let mut changes = 0;
    for (word, &other) in set.iter_mut().zip(other) {
        let new = operation(*word, other);
        changes |= std::mem::replace(word, new) ^ new;
    }
    changes != 0
}

pub fn members(set: &[u64]) -> impl Iterator<Item = Counter> {
    set.iter().enumerate().flat_map(|(place, &word)| {
        let remaining = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        remaining
            .take_while(|&rest| rest != 0)
            .map(move |rest| Counter::new(place * 64 + rest.trailing_zeros() as usize))
    })
}

/// The set of those counters whose flag is true.
pub fn collect(flags: impl ExactSizeIterator<Item = bool>) -> Vec<u64> {
    let mut set = vec![0; words_for(flags.len())];
    for (index, member) in flags.enumerate() {
        put(&mut set, Counter::new(index), member);
    }
    set
}
