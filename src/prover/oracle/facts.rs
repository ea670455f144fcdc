//! Stores every fact that a search has kept, with the rule and the premises that it came from.
//!
//! A fact is packed into a *row*, a fixed number of machine words. Premises are stored before their
//! conclusions. Once the root has a fact, following the premises back from it gives the witness.

use super::witness::{NodeId, Witness};
use crate::kernel::{Machine, RuleId};
use crate::support::budget::{Budget, Stop};
use crate::syntax::id;

id!(
    /// The index of a fact in `Facts`.
    FactId
);

/// The fact that needs nothing and pays nothing. It stands in for a premise that a rule lacks.
pub const EMPTY_FACT: FactId = FactId::new(0);

/// A rule, and the facts of its premises that it is applied to.
#[derive(Clone, Copy)]
pub struct FactOrigin {
    pub rule: RuleId,
    pub premises: [FactId; 2],
}

impl FactOrigin {
    pub fn without_premises(rule: RuleId) -> Self {
        Self { rule, premises: [EMPTY_FACT; 2] }
    }
}

/// An arena of facts. None is ever removed, since a witness may rest on a fact that a better one
/// has replaced.
pub struct Facts {
    /// The number of words in one row.
    stride: usize,
    /// The rows of all facts, one after another. See `Layout` for what a row holds.
    rows: Vec<u64>,
    origins: Vec<FactOrigin>,
}

impl Facts {
    /// Returns an arena that holds only `EMPTY_FACT`.
    pub fn new(stride: usize) -> Self {
        let never_read = FactOrigin::without_premises(RuleId::default());
        Self { stride, rows: vec![0; stride], origins: vec![never_read] }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// Estimates the memory held, with room for vectors that are copied as they grow.
    pub fn bytes(&self) -> usize {
        self.len() * (12 * self.stride + 2 * size_of::<FactOrigin>())
    }

    pub fn row(&self, fact: FactId) -> &[u64] {
        &self.rows[fact.index() * self.stride..][..self.stride]
    }

    pub fn origin(&self, fact: FactId) -> FactOrigin {
        self.origins[fact]
    }

    pub fn push(&mut self, row: &[u64], origin: FactOrigin) -> FactId {
        self.rows.extend_from_slice(row);
        self.origins.push(origin);
        FactId::new(self.len() - 1)
    }

    /// Replays the tree of rules behind the fact `root`. The witness may turn out not to hold.
    pub fn witness(
        &self,
        machine: &Machine,
        root: FactId,
        budget: &Budget,
    ) -> Result<Witness, Stop> {
        let tree = self.facts_behind(root);
        let node = |&fact: &FactId| {
            let FactOrigin { rule, premises } = self.origins[fact];
            // `EMPTY_FACT` is not in the tree, so the premises that the rule lacks drop out.
            let places = premises.iter().filter_map(|premise| tree.binary_search(premise).ok());
            (rule, places.map(NodeId::new).collect())
        };
        Witness::replay(machine, tree.iter().map(node), budget)
    }

    /// Returns `root` and every fact that it rests on, except `EMPTY_FACT`, in ascending order.
    fn facts_behind(&self, root: FactId) -> Vec<FactId> {
        let mut is_used = vec![false; root.index() + 1];
        is_used[root] = true;
        let mut tree = Vec::new();
        for fact in (1..=root.index()).rev().map(FactId::new) {
            if is_used[fact] {
                for &premise in &self.origins[fact].premises {
                    is_used[premise] = true;
                }
                tree.push(fact);
            }
        }
        tree.reverse();
        tree
    }
}
