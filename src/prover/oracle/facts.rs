//! Every fact that a search has kept, with the rule and the premises that it came from.

use super::witness::{NodeId, Witness};
use crate::kernel::{Machine, RuleId};
use crate::support::budget::{Budget, Stop};
use crate::syntax::id;

id!(FactId);

/// Stands in for a missing premise: it needs nothing and pays nothing.
pub const NOTHING: FactId = FactId::new(0);

#[derive(Clone, Copy)]
pub struct FactOrigin {
    pub rule: RuleId,
    pub premises: [FactId; 2],
}

impl FactOrigin {
    pub fn axiom(rule: RuleId) -> Self {
        Self { rule, premises: [NOTHING; 2] }
    }
}

/// Nothing is ever removed, since a witness may rest on a fact that a better one has replaced.
pub struct Facts {
    stride: usize,
    rows: Vec<u64>,
    origins: Vec<FactOrigin>,
}

impl Facts {
    pub fn new(stride: usize) -> Self {
        Self { stride, rows: vec![0; stride], origins: vec![FactOrigin::axiom(RuleId::default())] }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    /// With room for vectors that are copied as they grow.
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

    /// Replays the tree of facts behind the root's.
    pub fn witness(
        &self,
        machine: &Machine,
        root: FactId,
        budget: &Budget,
    ) -> Result<Witness, Stop> {
        let mut used = vec![false; root.index() + 1];
        used[root] = true;
        let mut tree = Vec::new();
        for fact in (1..=root.index()).rev().map(FactId::new) {
            if used[fact] {
                for &premise in &self.origins[fact].premises {
                    used[premise] = true;
                }
                tree.push(fact);
            }
        }
        tree.reverse();
        let node = |&fact: &FactId| {
            let FactOrigin { rule, premises } = self.origins[fact];
            let places = premises.iter().filter_map(|premise| tree.binary_search(premise).ok());
            (rule, places.map(NodeId::new).collect())
        };
        Witness::replay(machine, tree.iter().map(node), budget)
    }
}
