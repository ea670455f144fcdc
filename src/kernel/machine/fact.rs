//! The facts of a certificate, and whether one of them covers another.
//!
//! A *fact* sums up a run from some state as the rest of the run sees it. It says which counters
//! the run *needs* to find in scope, and *counts* how many assumptions of each, made before the
//! state, its uses can pay for. A run that uses `a` twice and `b` once, and assumes nothing itself,
//! has the fact "needs {a, b}, counts a: 2, b: 1".
//!
//! One fact *covers* another if it needs no more and counts no less. It then serves wherever the
//! other does, because a use that has no assumption left to pay for can draw on a copy of the
//! hypothesis. So "needs {a}, counts a: 2" covers "needs {a, b}, counts a: 1", but not "needs {a},
//! counts a: 3".

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::kernel::Counter;
use crate::support::budget::{Meter, Stop};

/// The count ω, which has no upper bound.
pub const OMEGA: u64 = u64::MAX;

/// What a run from some state needs in scope, and how much it can pay for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fact {
    /// The counters that have to be in scope. They are sorted, without repeats.
    pub need: SmallVec<[Counter; 4]>,
    /// How many assumptions of each counter the run can pay for. It is sorted by counter, and a
    /// counter that is left out has 0.
    pub count: SmallVec<[(Counter, u64); 2]>,
}

impl Fact {
    pub fn count_of(&self, counter: Counter) -> u64 {
        self.count
            .binary_search_by_key(&counter, |&(held, _)| held)
            .map_or(0, |place| self.count[place].1)
    }

    /// The size of the fact as a measure of work: its entries, and a little for the fact itself.
    pub(super) fn len(&self) -> usize {
        4 + self.need.len() + self.count.len()
    }

    /// Whether both lists are sorted without repeats, and name only the first `counters` counters.
    pub(super) fn is_well_formed(&self, counters: usize) -> bool {
        self.need.is_sorted_by(|one, other| one < other)
            && self.count.is_sorted_by(|one, other| one.0 < other.0)
            && self.need.last().is_none_or(|last| last.index() < counters)
            && self.count.last().is_none_or(|last| last.0.index() < counters)
    }

    /// Whether this fact needs no more than the other, and counts no less.
    fn covers(&self, other: &Self) -> bool {
        self.need.iter().all(|counter| other.need.binary_search(counter).is_ok())
            && other.count.iter().all(|&(counter, count)| self.count_of(counter) >= count)
    }

    /// A summary that rules out most pairs of facts without comparing them: `a` can cover `b` only
    /// if every bit of `b`'s digest is in `a`'s. The upper half has the bits that no needed counter
    /// falls on, and the lower half those that a counted one does.
    fn digest(&self) -> u128 {
        let bit = |counter: Counter| 1_u64 << (counter.index() % 64);
        let needed = self.need.iter().fold(0, |bits, &counter| bits | bit(counter));
        let counted = self.count.iter().fold(0, |bits, &(counter, _)| bits | bit(counter));
        (u128::from(!needed) << 64) | u128::from(counted)
    }

    /// Returns the fact of the two branches of a split together: it needs what either needs, and
    /// counts the sum of their counts.
    pub(super) fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.need.extend_from_slice(&other.need);
        sum.need.sort();
        sum.need.dedup();
        sum.count.extend_from_slice(&other.count);
        sum.count.sort();
        // Two entries for one counter are merged. The sum saturates, so ω stays ω.
        sum.count.dedup_by(|(counter, count), (kept_counter, kept_count)| {
            let is_repeat = counter == kept_counter;
            if is_repeat {
                *kept_count = kept_count.saturating_add(*count);
            }
            is_repeat
        });
        sum
    }
}

/// The facts of one state, arranged to answer `covers` quickly.
pub(super) struct KnownFacts<'a> {
    facts: &'a [Fact],
    /// The index is built only where there are more than `FEW` facts.
    index: Option<Box<FactIndex<'a>>>,
}

/// Three ways to find a covering fact without looking at all the facts of a state.
#[derive(Default)]
struct FactIndex<'a> {
    /// Every fact, so that one which is there as it stands is found at once.
    exact: FxHashSet<&'a Fact>,
    /// The digest of each fact, by its place.
    digests: Vec<u128>,
    /// For each counter, the places of the facts that count some of it.
    payers: FxHashMap<Counter, Vec<usize>>,
}

impl<'a> KnownFacts<'a> {
    /// Up to this many facts, it is quicker to look at each than to build an index.
    const FEW: usize = 8;

    pub fn new(facts: &'a [Fact], meter: &mut Meter) -> Result<Self, Stop> {
        if facts.len() <= Self::FEW {
            return Ok(Self { facts, index: None });
        }
        let mut index = FactIndex::default();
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

    /// An estimate of the work that `covers` does for each entry of the fact that it is given.
    pub fn cost(&self) -> usize {
        1 + self.facts.len() / 64
    }

    /// The places of some facts, among which is every fact that counts all of these counters.
    /// `None` means that any fact might, because there is no index or no counter.
    pub fn might_pay(&self, counters: impl Iterator<Item = Counter>) -> Option<&[usize]> {
        let payers = &self.index.as_ref()?.payers;
        // The list of any one of the counters will do, so the shortest is taken.
        counters
            .map(|counter| payers.get(&counter).map_or(&[][..], Vec::as_slice))
            .min_by_key(|places| places.len())
    }

    /// Whether one of the state's facts covers this one.
    pub fn covers(&self, fact: &Fact) -> bool {
        let Some(index) = &self.index else {
            return self.facts.iter().any(|held| held.covers(fact));
        };
        if index.exact.contains(fact) {
            return true;
        }
        let digest = fact.digest();
        let covers = |place: usize| {
            let may_cover = digest & !index.digests[place] == 0;
            may_cover && self.facts[place].covers(fact)
        };
        match self.might_pay(fact.count.iter().map(|&(counter, _)| counter)) {
            Some(places) => places.iter().copied().any(covers),
            None => (0..self.facts.len()).any(covers),
        }
    }
}
