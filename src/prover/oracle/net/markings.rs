//! Sparse markings, indexed so that finding one that covers another looks at few of them.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::moves::covers;
use crate::kernel::{Counter, OMEGA, StateId};
use crate::syntax::id;

id!(MarkingId);

/// Markings, each beside a word that rules most of them out quickly.
type Listed = Vec<(u64, MarkingId)>;

#[derive(Default)]
pub struct Markings {
    tokens: Vec<(Counter, u64)>,
    /// Each marking's state, and where its tokens end.
    ends: Vec<(StateId, usize)>,
    /// Set once another marking is known to cover it.
    beaten: Vec<bool>,
    /// For a state and a counter, the listed markings with a token there. Under no counter, all of them.
    holders: FxHashMap<(StateId, Option<Counter>), Listed>,
    /// Most markings that are covered have been seen before.
    by_hash: FxHashMap<u64, MarkingId>,
    pub work: u64,
}

impl Markings {
    /// With room for vectors that are copied as they grow.
    pub fn bytes(&self) -> usize {
        64 * self.tokens.len() + 128 * (self.ends.len() + self.holders.len())
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn state(&self, id: MarkingId) -> StateId {
        self.ends[id].0
    }

    pub fn tokens(&self, id: MarkingId) -> &[(Counter, u64)] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before].1);
        &self.tokens[start..self.ends[id].1]
    }

    /// Keeps a marking, but does not list it yet.
    pub fn push(&mut self, state: StateId, tokens: &[(Counter, u64)]) -> MarkingId {
        self.tokens.extend_from_slice(tokens);
        self.ends.push((state, self.tokens.len()));
        self.beaten.push(true);
        MarkingId::new(self.ends.len() - 1)
    }

    pub fn list(&mut self, id: MarkingId) {
        let state = self.state(id);
        let tokens = self.tokens(id).to_vec();
        let entry = (digest(&tokens), id);
        for key in [None].into_iter().chain(tokens.iter().map(|&(counter, _)| Some(counter))) {
            self.holders.entry((state, key)).or_default().push(entry);
        }
        self.by_hash.insert(hash((state, &tokens[..])), id);
        self.beaten[id] = false;
        self.work += 64 + 8 * tokens.len() as u64;
    }

    pub fn is_covered(&mut self, state: StateId, tokens: &[(Counter, u64)]) -> bool {
        self.work += 16 + 2 * tokens.len() as u64;
        let same = self.by_hash.get(&hash((state, tokens)));
        same.is_some_and(|&id| self.state(id) == state && self.tokens(id) == tokens)
            || self.scan(state, tokens, None)
    }

    /// Whether a marking has been beaten by a later one, or was never listed.
    pub fn is_beaten(&mut self, id: MarkingId) -> bool {
        if !self.beaten[id] {
            let tokens = self.tokens(id).to_vec();
            self.beaten[id] = self.scan(self.state(id), &tokens, Some(id));
        }
        self.beaten[id]
    }

    fn scan(
        &mut self,
        state: StateId,
        tokens: &[(Counter, u64)],
        after: Option<MarkingId>,
    ) -> bool {
        let Some(mut fewest) = self.holders.get(&(state, None)) else { return false };
        self.work += 4 * tokens.len() as u64;
        for &(counter, _) in tokens {
            match self.holders.get(&(state, Some(counter))) {
                None => return false,
                Some(holders) if holders.len() < fewest.len() => fewest = holders,
                Some(_) => {}
            }
        }
        let wanted = digest(tokens);
        let first = fewest.partition_point(|&(_, id)| Some(id) <= after);
        for (looked_at, &(digest, id)) in fewest[first..].iter().rev().enumerate() {
            if wanted & !digest == 0 && !self.beaten[id] {
                self.work += 4 + tokens.len() as u64;
                if covers(self.tokens(id), tokens) {
                    self.work += looked_at as u64 / 4;
                    return true;
                }
            }
        }
        self.work += (fewest.len() - first) as u64 / 4;
        false
    }
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// A marking covers another only if it has all of the other's bits.
fn digest(tokens: &[(Counter, u64)]) -> u64 {
    let bits = |&(counter, count): &(Counter, u64)| {
        let bit = |shift: usize| 1_u64 << ((counter.index() + shift) % 64);
        bit(0) | if count > 1 { bit(27) } else { 0 } | if count == OMEGA { bit(46) } else { 0 }
    };
    tokens.iter().map(bits).fold(0, |all, bits| all | bits)
}
