//! The facts of a certificate, and whether one of them covers another.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::kernel::Counter;
use crate::support::budget::{Meter, Stop};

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
        self.count
            .binary_search_by_key(&counter, |&(held, _)| held)
            .map_or(0, |place| self.count[place].1)
    }

    pub(super) fn len(&self) -> usize {
        4 + self.need.len() + self.count.len()
    }

    pub(super) fn is_well_formed(&self, counters: usize) -> bool {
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
    pub(super) fn plus(&self, other: &Self) -> Self {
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

/// The facts of one state, arranged to answer `covers` quickly.
pub(super) struct KnownFacts<'a> {
    facts: &'a [Fact],
    /// Only where there are many facts.
    index: Option<Box<Index<'a>>>,
}

#[derive(Default)]
struct Index<'a> {
    exact: FxHashSet<&'a Fact>,
    digests: Vec<u128>,
    /// For each counter, the places of the facts that count some of it.
    payers: FxHashMap<Counter, Vec<usize>>,
}

impl<'a> KnownFacts<'a> {
    const FEW: usize = 8;

    pub fn new(facts: &'a [Fact], meter: &mut Meter) -> Result<Self, Stop> {
        if facts.len() <= Self::FEW {
            return Ok(Self { facts, index: None });
        }
        let mut index = Index::default();
        for (place, fact) in facts.iter().enumerate() {
            meter.spend(8 * fact.len())?;
            index.exact.insert(fact);
            index.digests.push(fact.digest());
            for &(counter, _) in &fact.count {
                index.payers.entry(counter).or_default().push(place);
            }
        }
        Ok(Self { facts, index: Some(Box::new(index)) })
    }

    /// About what `covers` takes for each entry of a fact.
    pub fn cost(&self) -> usize {
        1 + self.facts.len() / 64
    }

    /// Places that include every fact that pays all of these counters. `None` stands for all places.
    pub fn might_pay(&self, counters: impl Iterator<Item = Counter>) -> Option<&[usize]> {
        let payers = &self.index.as_ref()?.payers;
        counters
            .map(|counter| payers.get(&counter).map_or(&[][..], Vec::as_slice))
            .min_by_key(|places| places.len())
    }

    pub fn covers(&self, fact: &Fact) -> bool {
        let Some(index) = &self.index else {
            return self.facts.iter().any(|held| held.covers(fact));
        };
        if index.exact.contains(fact) {
            return true;
        }
        let digest = fact.digest();
        let covers =
            |place: usize| digest & !index.digests[place] == 0 && self.facts[place].covers(fact);
        match self.might_pay(fact.count.iter().map(|&(counter, _)| counter)) {
            Some(places) => places.iter().copied().any(covers),
            None => (0..self.facts.len()).any(covers),
        }
    }
}
