//! Stores the markings of an exploration, and finds out quickly whether one covers a new marking.
//!
//! A *marking* is a state of a net with a number of tokens on each counter. It *covers* another
//! marking of that state if it has at least as many tokens everywhere.
//!
//! Three things spare most comparisons. A marking that has been seen before is found by its hash.
//! A marking that covers `x:1, y:2` must have a token on `x` and on `y`, so only the holders of the
//! rarer of the two are scanned. And a one-word *digest* of each holder rules out most of those.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::moves::{covers, index_keys};
use crate::kernel::{Counter, OMEGA, StateId};
use crate::syntax::id;

id!(
    /// The index of a marking in `Markings`. A later marking has a larger one.
    MarkingId
);

#[derive(Clone, Copy)]
struct StoredMarking {
    state: StateId,
    /// Where its tokens end in `Markings::tokens`. They start where those of the one before end.
    end: usize,
}

/// An entry of the index.
#[derive(Clone, Copy)]
struct TokenHolder {
    digest: u64,
    id: MarkingId,
}

/// An arena of markings. Only those that have been passed to `add_to_index` can cover others.
#[derive(Default)]
pub struct Markings {
    /// The tokens of all markings, one marking after another.
    tokens: Vec<(Counter, u64)>,
    stored: Vec<StoredMarking>,
    /// For each marking, whether it is outside the index, or a later one is known to cover it.
    superseded: Vec<bool>,
    /// For a state and a counter, the indexed markings with a token there, the oldest first. Under
    /// `None` are all indexed markings of the state.
    holders: FxHashMap<(StateId, Option<Counter>), Vec<TokenHolder>>,
    /// An indexed marking for each hash. Most markings that are covered have been seen before.
    by_hash: FxHashMap<u64, MarkingId>,
    /// The work since the owner last reset it.
    pub work: u64,
}

impl Markings {
    /// Estimates the memory held, with room for vectors that are copied as they grow.
    pub fn bytes(&self) -> usize {
        64 * self.tokens.len() + 128 * (self.stored.len() + self.holders.len())
    }

    pub fn len(&self) -> usize {
        self.stored.len()
    }

    pub fn state(&self, id: MarkingId) -> StateId {
        self.stored[id].state
    }

    pub fn tokens(&self, id: MarkingId) -> &[(Counter, u64)] {
        let start = if id.index() == 0 { 0 } else { self.stored[id.index() - 1].end };
        &self.tokens[start..self.stored[id].end]
    }

    /// Stores a marking, but leaves it out of the index, since the search may be about to raise
    /// some of its counts to ω.
    pub fn push(&mut self, state: StateId, tokens: &[(Counter, u64)]) -> MarkingId {
        self.tokens.extend_from_slice(tokens);
        self.stored.push(StoredMarking { state, end: self.tokens.len() });
        self.superseded.push(true);
        MarkingId::new(self.stored.len() - 1)
    }

    /// Lets the newest marking cover others.
    pub fn add_to_index(&mut self, id: MarkingId) {
        let state = self.state(id);
        let tokens = self.tokens(id).to_vec();
        let holder = TokenHolder { digest: digest(&tokens), id };
        for key in index_keys(&tokens) {
            self.holders.entry((state, key)).or_default().push(holder);
        }
        self.by_hash.insert(hash(state, &tokens), id);
        self.superseded[id] = false;
        self.work += 64 + 8 * tokens.len() as u64;
    }

    /// Whether some indexed marking covers this one.
    pub fn is_covered(&mut self, state: StateId, tokens: &[(Counter, u64)]) -> bool {
        self.work += 16 + 2 * tokens.len() as u64;
        if let Some(&id) = self.by_hash.get(&hash(state, tokens))
            && self.state(id) == state
            && self.tokens(id) == tokens
        {
            return true;
        }
        self.scan_for_cover(state, tokens, None)
    }

    /// Whether a later marking covers this one, or it is outside the index.
    pub fn is_superseded(&mut self, id: MarkingId) -> bool {
        if !self.superseded[id] {
            let tokens = self.tokens(id).to_vec();
            self.superseded[id] = self.scan_for_cover(self.state(id), &tokens, Some(id));
        }
        self.superseded[id]
    }

    /// Whether an indexed marking covers these tokens. With `after`, only later ones are looked at.
    fn scan_for_cover(
        &mut self,
        state: StateId,
        tokens: &[(Counter, u64)],
        after: Option<MarkingId>,
    ) -> bool {
        // A cover is in the list of each of these counters, so the shortest list will do.
        let Some(mut shortest) = self.holders.get(&(state, None)) else { return false };
        self.work += 4 * tokens.len() as u64;
        for &(counter, _) in tokens {
            let Some(holders) = self.holders.get(&(state, Some(counter))) else { return false };
            if holders.len() < shortest.len() {
                shortest = holders;
            }
        }
        let first = match after {
            Some(after) => shortest.partition_point(|holder| holder.id <= after),
            None => 0,
        };
        let candidates = &shortest[first..];
        let wanted = digest(tokens);
        for (looked_at, holder) in candidates.iter().rev().enumerate() {
            if wanted & !holder.digest == 0 && !self.superseded[holder.id] {
                self.work += 4 + tokens.len() as u64;
                if covers(self.tokens(holder.id), tokens) {
                    self.work += looked_at as u64 / 4;
                    return true;
                }
            }
        }
        self.work += candidates.len() as u64 / 4;
        false
    }
}

fn hash(state: StateId, tokens: &[(Counter, u64)]) -> u64 {
    FxBuildHasher.hash_one((state, tokens))
}

/// Returns a word such that a marking covers another only if it has all of the other's bits. Each
/// counter sets one bit if it has a token, a second if it has several, and a third if it has ω.
fn digest(tokens: &[(Counter, u64)]) -> u64 {
    // The offsets only keep the three bits of a counter apart from those of its neighbours.
    const OFFSET_FOR_SEVERAL: usize = 27;
    const OFFSET_FOR_OMEGA: usize = 46;
    let mut digest = 0;
    for &(counter, count) in tokens {
        let bit = |offset: usize| 1_u64 << ((counter.index() + offset) % 64);
        digest |= bit(0);
        if count > 1 {
            digest |= bit(OFFSET_FOR_SEVERAL);
        }
        if count == OMEGA {
            digest |= bit(OFFSET_FOR_OMEGA);
        }
    }
    digest
}
