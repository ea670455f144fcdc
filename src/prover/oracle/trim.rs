//! Shortens a witness that was found greedily.
//!
//! A saturation prefers the facts that pay most, so its witness may pay for one assumption many
//! times over. Trimming goes from the root to the leaves and tracks the *debts*: the assumptions
//! that are still to be paid for. It hands each debt to one premise only. Then it replaces each
//! premise by the cheapest subtree of the witness that has the same state and pays that share.
//!
//! Suppose that `a` and `a -> a` are assumed once, and that both premises of a split prove `a` by
//! applying `a -> a` to `a`. The first premise takes both debts. The second has none left, so it is
//! replaced by its own subtree, which just uses `a`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::flow::FlowGraph;
use super::witness::{NodeId, Witness, WitnessNode};
use crate::kernel::{Counter, Duty, Machine, Onward, PerState, StateId, bits};
use crate::support::budget::{Budget, Meter, Stop};

/// Nobody reads a witness with more nodes than this, trimmed or not.
const MOST_NODES: usize = 100_000;

/// A subtree of the old witness, and what it has to pay in the new one. Each distinct pair becomes
/// one node of the new witness.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ChargedNode {
    node: NodeId,
    /// The debt on each counter, sorted by counter and without zeros.
    debts: Vec<(Counter, u64)>,
}

/// Trims a witness for as long as that makes it cheaper. If the budget runs out, this returns the
/// best witness so far.
pub fn trim(
    machine: &Machine,
    graph: &FlowGraph,
    mut witness: Witness,
    budget: &Budget,
) -> Witness {
    while witness.nodes.len() <= MOST_NODES {
        let trimmer = Trimmer::new(machine, graph, &witness);
        let Ok(trimmed) = trimmer.run(&budget.less(witness.bytes)) else { break };
        // The last cost is that of the root.
        let is_better =
            trimmed.holds(machine) && costs(machine, &trimmed).last() < trimmer.costs.last();
        if !is_better {
            break;
        }
        witness = trimmed;
    }
    witness
}

/// Returns the cost of each node's subtree. A shared subtree counts each time that it occurs.
fn costs(machine: &Machine, witness: &Witness) -> Vec<u128> {
    let mut costs: Vec<u128> = Vec::with_capacity(witness.nodes.len());
    for node in &witness.nodes {
        let mut cost = u128::from(machine.rules[node.rule].cost);
        for &premise in &node.premises {
            cost = cost.saturating_add(costs[premise]);
        }
        costs.push(cost);
    }
    costs
}

/// One pass of trimming over one witness.
struct Trimmer<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    witness: &'a Witness,
    costs: Vec<u128>,
    /// The nodes of each state, the cheapest first. Among equals premises come first, so that no
    /// node is replaced by one that contains it.
    candidates: PerState<NodeId>,
}

impl<'a> Trimmer<'a> {
    /// Only so many replacements are tried for a premise, which keeps the work linear.
    const MOST_CANDIDATES: usize = 256;

    fn new(machine: &'a Machine, graph: &'a FlowGraph, witness: &'a Witness) -> Self {
        let costs = costs(machine, witness);
        let mut by_cost: Vec<_> = (0..costs.len()).map(NodeId::new).collect();
        by_cost.sort_by_key(|&node| costs[node]);
        let with_state = |&node: &NodeId| (machine.rules[witness.nodes[node].rule].from, node);
        let candidates = PerState::new(machine.states, by_cost.iter().map(with_state));
        Self { machine, graph, witness, costs, candidates }
    }

    /// Builds the trimmed tree, premises first, and replays it.
    fn run(&self, budget: &Budget) -> Result<Witness, Stop> {
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        let mut built: FxHashMap<ChargedNode, NodeId> = FxHashMap::default();
        let mut tree = Vec::new();
        let mut pending = vec![ChargedNode { node: self.witness.root(), debts: Vec::new() }];
        while let Some(charged) = pending.last() {
            let premises = self.premises(charged, &mut meter)?;
            if let Some(unbuilt) = premises.iter().find(|premise| !built.contains_key(premise)) {
                pending.push(unbuilt.clone());
                continue;
            }
            bytes += 200 + 16 * charged.debts.len();
            budget.afford(bytes)?;
            let rule = self.witness.nodes[charged.node].rule;
            tree.push((rule, premises.iter().map(|premise| built[premise]).collect()));
            built.insert(charged.clone(), NodeId::new(tree.len() - 1));
            pending.pop();
        }
        Witness::replay(self.machine, tree.into_iter(), &budget.less(bytes))
    }

    /// Returns the subtree that is to stand for each premise of a node, with its share of the
    /// debts.
    fn premises(
        &self,
        charged: &ChargedNode,
        meter: &mut Meter,
    ) -> Result<SmallVec<[ChargedNode; 2]>, Stop> {
        let nodes = &self.witness.nodes;
        let node = &nodes[charged.node];
        let rule = &self.machine.rules[node.rule];
        let is_fork = matches!(rule.onward, Onward::Fork(_));
        let mut remaining = self.debts_after_rule(node, &charged.debts);

        // The premise that can pay on most counters takes all that it can, so that the other one
        // may become trivial.
        let payable_counters = |premise: NodeId| {
            let can_pay = |counter| nodes[premise].usage_of(counter).count > 0;
            remaining.iter().filter(|&(&counter, &debt)| debt > 0 && can_pay(counter)).count()
        };
        let mut sides: SmallVec<[usize; 2]> = (0..node.premises.len()).collect();
        sides.sort_by_key(|&side| Reverse(payable_counters(node.premises[side])));

        let mut premises: SmallVec<[_; 2]> =
            node.premises.iter().map(|&node| ChargedNode { node, debts: Vec::new() }).collect();
        // In that order, each premise takes as much of each remaining debt as its subtree pays.
        for side in sides {
            let premise = &mut premises[side];
            for (&counter, debt) in &mut remaining {
                let share = nodes[premise.node].usage_of(counter).count.min(*debt);
                if share > 0 {
                    premise.debts.push((counter, share));
                }
                // Each branch of a fork has to pay the whole debt.
                if !is_fork {
                    *debt -= share;
                }
            }
            // The candidates are the subtrees at the premise's state, the cheapest first. The first
            // that pays this share, and needs nothing out of scope, takes the premise's place.
            let state = rule.premises()[side];
            let mut candidates = self.candidates.at(state).iter().take(Self::MOST_CANDIDATES);
            meter.spend(16 * (remaining.len() + candidates.len()))?;
            if let Some(&cheapest) = candidates.find(|&&new| self.can_replace(new, premise, state))
            {
                premise.node = cheapest;
            }
        }
        Ok(premises)
    }

    /// Returns the debts that a node's rule leaves for its premises between them.
    fn debts_after_rule(
        &self,
        node: &WitnessNode,
        debts: &[(Counter, u64)],
    ) -> BTreeMap<Counter, u64> {
        let rule = &self.machine.rules[node.rule];
        let is_owed = |counter: Counter| self.machine.duties[counter] == Duty::Owed;
        let mut remaining: BTreeMap<_, _> = debts.iter().copied().collect();
        for (counter, used) in &rule.uses {
            if let Some(debt) = remaining.get_mut(counter) {
                *debt = debt.saturating_sub(*used);
            }
        }
        for &(counter, assumed) in &rule.assumes {
            if is_owed(counter) {
                let debt = remaining.entry(counter).or_default();
                *debt = debt.saturating_add(assumed);
            }
        }
        if let Onward::Fork(_) = rule.onward {
            // Both branches of a fork have the same hypotheses, so each has to use whatever the
            // other branch needs.
            for usage in &node.usage {
                if usage.needed && is_owed(usage.counter) {
                    let debt = remaining.entry(usage.counter).or_default();
                    *debt = (*debt).max(1);
                }
            }
        }
        remaining
    }

    /// Whether the subtree `new` pays the debts of `old`, and needs only what is sure to be in
    /// scope. Both are at `state`.
    fn can_replace(&self, new: NodeId, old: &ChargedNode, state: StateId) -> bool {
        let new = &self.witness.nodes[new];
        let is_in_scope = |counter| {
            bits::has(self.graph.always.at(state), counter)
                || self.witness.nodes[old.node].usage_of(counter).needed
        };
        old.debts.iter().all(|&(counter, debt)| new.usage_of(counter).count >= debt)
            && new.usage.iter().all(|usage| !usage.needed || is_in_scope(usage.counter))
    }
}
