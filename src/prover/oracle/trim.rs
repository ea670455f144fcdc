//! Shortens a witness that was found greedily.
//!
//! Such a witness pays for the same assumption many times over. Going down from the root, each debt is
//! handed to one premise only, and each subtree gives way to the cheapest one that pays what is left to it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::flow::FlowGraph;
use super::witness::{NodeId, Witness};
use crate::kernel::{Counter, Duty, Machine, Onward, PerState, bits};
use crate::support::budget::{Budget, Meter, Stop};

/// How much of each counter a subtree has to pay. Sorted, without zeros.
type Debt = Vec<(Counter, u64)>;

/// A witness that costs no more. If the budget runs out, it is the best so far.
pub fn trim(
    machine: &Machine,
    graph: &FlowGraph,
    mut witness: Witness,
    budget: &Budget,
) -> Witness {
    /// Nobody reads a longer one, trimmed or not.
    const MOST_NODES: usize = 100_000;
    while witness.nodes.len() <= MOST_NODES {
        let trimmer = Trimmer::new(machine, graph, &witness);
        match trimmer.run(&budget.less(witness.bytes)) {
            Ok(shorter)
                if shorter.holds(machine)
                    && costs(machine, &shorter).last() < trimmer.costs.last() =>
            {
                witness = shorter
            }
            _ => break,
        }
    }
    witness
}

fn costs(machine: &Machine, witness: &Witness) -> Vec<u128> {
    let mut costs: Vec<u128> = Vec::with_capacity(witness.nodes.len());
    for node in &witness.nodes {
        let own = machine.rules[node.rule].cost.into();
        costs.push(
            node.premises.iter().fold(own, |sum, &premise| costs[premise].saturating_add(sum)),
        );
    }
    costs
}

struct Trimmer<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    witness: &'a Witness,
    costs: Vec<u128>,
    /// Cheapest first, and among equals premises first, so that no node is replaced by one that contains it.
    rivals: PerState<NodeId>,
}

impl<'a> Trimmer<'a> {
    /// Keeps the work linear in a very long witness.
    const MOST_RIVALS: usize = 256;

    fn new(machine: &'a Machine, graph: &'a FlowGraph, witness: &'a Witness) -> Self {
        let costs = costs(machine, witness);
        let mut order: Vec<_> = (0..costs.len()).map(NodeId::new).collect();
        order.sort_by_key(|&node| costs[node]);
        let by_state =
            order.iter().map(|&node| (machine.rules[witness.nodes[node].rule].from, node));
        Self { machine, graph, witness, rivals: PerState::new(machine.states, by_state), costs }
    }

    fn run(&self, budget: &Budget) -> Result<Witness, Stop> {
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        let mut built: FxHashMap<(NodeId, Debt), NodeId> = FxHashMap::default();
        let mut tree = Vec::new();
        let mut pending = vec![(self.witness.root(), Debt::new())];
        while let Some(task @ (node, debt)) = pending.last() {
            let premises = self.premises(*node, debt, &mut meter)?;
            if let Some(open) = premises.iter().find(|premise| !built.contains_key(premise)) {
                pending.push(open.clone());
                continue;
            }
            bytes += 200 + 16 * debt.len();
            budget.afford(bytes)?;
            tree.push((
                self.witness.nodes[*node].rule,
                premises.iter().map(|premise| built[premise]).collect(),
            ));
            built.insert(task.clone(), NodeId::new(tree.len() - 1));
            pending.pop();
        }
        Witness::replay(self.machine, tree.into_iter(), &budget.less(bytes))
    }

    /// The node that is to stand for each premise, and its share of the debt.
    fn premises(
        &self,
        id: NodeId,
        debt: &Debt,
        meter: &mut Meter,
    ) -> Result<SmallVec<[(NodeId, Debt); 2]>, Stop> {
        let nodes = &self.witness.nodes;
        let node = &self.witness.nodes[id];
        let rule = &self.machine.rules[node.rule];
        let amount = |entries: &[(Counter, u64)], counter| {
            entries.iter().find(|&&(held, _)| held == counter).map_or(0, |&(_, amount)| amount)
        };
        let mut left: BTreeMap<_, _> = debt
            .iter()
            .map(|&(counter, owed)| (counter, owed.saturating_sub(amount(&rule.uses, counter))))
            .collect();
        for &(counter, assumed) in
            rule.assumes.iter().filter(|&&(counter, _)| self.machine.duties[counter] == Duty::Owed)
        {
            let owed = left.entry(counter).or_default();
            *owed = owed.saturating_add(assumed);
        }

        // Each branch of a fork has to pay for all of it, and for whatever the other one needs.
        let forks = matches!(rule.onward, Onward::Fork(_));
        for usage in node.usage.iter().filter(|usage| forks && usage.needed) {
            if self.machine.duties[usage.counter] == Duty::Owed {
                let owed = left.entry(usage.counter).or_default();
                *owed = (*owed).max(1);
            }
        }

        // The premise that can pay for most takes all that it can, so that the other may become trivial.
        let reach = |&premise: &NodeId| {
            left.iter()
                .filter(|&(&c, &owed)| owed > 0 && nodes[premise].usage_of(c).count > 0)
                .count()
        };
        let mut order: SmallVec<[_; 2]> = node.premises.iter().enumerate().collect();
        order.sort_by_key(|(_, premise)| std::cmp::Reverse(reach(premise)));
        let mut shares: SmallVec<[_; 2]> =
            node.premises.iter().map(|&premise| (premise, Debt::new())).collect();
        for (place, &premise) in order {
            let mut share = Debt::new();
            for (&counter, owed) in &mut left {
                let taken = nodes[premise].usage_of(counter).count.min(*owed);
                *owed -= if forks { 0 } else { taken };
                if taken > 0 {
                    share.push((counter, taken));
                }
            }
            let state = rule.premises()[place];
            let in_scope = |counter| {
                bits::has(self.graph.always.at(state), counter)
                    || nodes[premise].usage_of(counter).needed
            };
            let will_do = |&&rival: &&NodeId| {
                share.iter().all(|&(counter, owed)| nodes[rival].usage_of(counter).count >= owed)
                    && nodes[rival]
                        .usage
                        .iter()
                        .all(|usage| !usage.needed || in_scope(usage.counter))
            };
            let mut rivals = self.rivals.at(state).iter().take(Self::MOST_RIVALS);
            meter.spend(16 * (left.len() + rivals.len()))?;
            shares[place] = (rivals.find(will_do).copied().unwrap_or(premise), share);
        }
        Ok(shares)
    }
}
