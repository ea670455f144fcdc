//! Solves a user's system, and turns the witness into a deduction tree with every vector written out.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::question::{Effort, OracleEvidence, confirm, prove};
use crate::kernel::{
    Certificate, Counter, Counts, Firing, Judgement, Onward, Premises, Run, RunStep, StateId,
    StepId, System, SystemTask, TaskMachine, Transition, count_of, shifted, widened,
};
use crate::prover::oracle::{FlowGraph, NodeId, Oracle, Witness};
use crate::prover::paper::Encoding;
use crate::support::budget::{Budget, Stop};

#[derive(Clone, Debug)]
pub enum SystemSolution {
    Yes(Run),
    No(Arc<TaskMachine>, Certificate),
}

pub fn solve(system: &System, task: SystemTask, budget: &Budget) -> Result<SystemSolution, Stop> {
    let posed = TaskMachine::new(system, task, budget)?;
    let machine = &posed.machine;
    let graph = FlowGraph::new(machine, budget)?;
    let outcome = Oracle::new(machine, &graph).decide(budget)?;
    let witness = match confirm(outcome, machine, &graph, budget)? {
        OracleEvidence::Certificate(certificate) => {
            return Ok(SystemSolution::No(Arc::new(posed), certificate));
        }
        OracleEvidence::Witness(found) => Oracle::shorten(machine, &graph, found, budget),
    };
    let steps = Deducer { system, task, posed: &posed, witness: &witness }.steps(budget)?;
    Ok(SystemSolution::Yes(Run::check(steps, system, task, budget)?))
}

/// Proves an encoded formula, and reads the tree back from the proof. `None` if it is unprovable.
pub fn read_back(
    encoding: &Encoding,
    system: &System,
    budget: &Budget,
) -> Result<Option<Run>, Stop> {
    let proof = prove(
        &encoding.problem,
        &Judgement::of(encoding.problem.sequent()),
        Effort::Evidence,
        budget,
    )?;
    proof.map(|proof| encoding.read_back(&proof, system, budget)).transpose()
}

struct Deducer<'a> {
    system: &'a System,
    task: SystemTask,
    posed: &'a TaskMachine,
    witness: &'a Witness,
}

impl Deducer<'_> {
    fn steps(&self, budget: &Budget) -> Result<Vec<RunStep>, Stop> {
        let root = self.witness.nodes[self.witness.root()].premises[0];
        let mut pending =
            vec![(root, if self.task.is_expansive() { Counts::new() } else { self.exact(root) })];
        let mut known: FxHashMap<(NodeId, Counts), StepId> = FxHashMap::default();
        let mut steps = Vec::<RunStep>::new();
        let mut bytes = self.witness.bytes;
        while let Some(goal @ (node, vector)) = pending.last() {
            budget.afford(bytes)?;
            let (mut expanded, premises) = self.premises(*node, vector).ok_or(Stop::Overflow)?;
            if let Some(open) = premises.iter().find(|premise| !known.contains_key(premise)) {
                pending.push(open.clone());
                continue;
            }
            let rule = self.witness.nodes[*node].rule;
            let state = StateId::new(self.posed.machine.rules[rule].from.index() - 1);
            let by = self.posed.moves[rule].clone();
            let premises: Premises = premises.iter().map(|premise| known[premise]).collect();
            let first = steps.len();
            steps.push(RunStep { state, vector: expanded.clone(), by, premises });
            for place in 0..expanded.len() {
                let (counter, count) = expanded[place];
                let times = count.saturating_sub(count_of(vector, counter));
                if times > 0 {
                    expanded[place].1 -= times;
                    let premises = [StepId::new(steps.len() - 1)][..].into();
                    steps.push(RunStep {
                        state,
                        vector: expanded.clone(),
                        by: Firing::Expand { counter, times },
                        premises,
                    });
                }
            }
            bytes += (2 + steps.len() - first) * (2 * size_of::<RunStep>() + 16 * expanded.len());
            known.insert(goal.clone(), StepId::new(steps.len() - 1));
            pending.pop();
        }
        Ok(steps)
    }

    /// What a node's subtree takes in all, of the system's own counters.
    fn exact(&self, node: NodeId) -> Counts {
        let own = self.witness.nodes[node]
            .usage
            .iter()
            .filter(|usage| usage.counter.index() < self.system.counters.len());
        own.map(|usage| (usage.counter, usage.count)).collect()
    }

    /// The vector after the expansions that must come first, and the premises. `None` if a count overflows.
    fn premises(&self, node: NodeId, vector: &Counts) -> Option<(Counts, Vec<(NodeId, Counts)>)> {
        let node = &self.witness.nodes[node];
        let Transition { uses, assumes, onward, .. } = &self.posed.machine.rules[node.rule];
        if let Onward::Fork(_) = onward {
            return Some((
                vector.clone(),
                node.premises.iter().map(|&premise| (premise, vector.clone())).collect(),
            ));
        }
        let taken =
            widened(uses).filter(|(counter, _)| counter.index() < self.system.counters.len());
        let change: Vec<_> =
            widened(assumes).chain(taken.map(|(counter, amount)| (counter, -amount))).collect();
        let mut shares: Vec<_> =
            node.premises.iter().map(|&premise| (premise, self.exact(premise))).collect();
        if self.task.is_expansive() {
            // Each premise keeps what the rule adds and one unit of what it needs, and takes from the rest as
            // far as it has room.
            let least = |premise: NodeId, counter| {
                let added = assumes
                    .iter()
                    .find(|&&(held, _)| held == counter)
                    .map_or(0, |&(_, amount)| amount);
                i128::from(added.max(self.witness.nodes[premise].usage_of(counter).needed.into()))
            };
            let mut rest: FxHashMap<Counter, i128> = widened(vector).collect();
            for &(counter, amount) in change.iter() {
                *rest.entry(counter).or_default() += amount;
            }
            for (premise, share) in &shares {
                for &(counter, _) in share.iter() {
                    *rest.entry(counter).or_default() -= least(*premise, counter);
                }
            }
            for (premise, share) in &mut shares {
                for (counter, count) in share.iter_mut() {
                    let rest = rest.entry(*counter).or_default();
                    let least = least(*premise, *counter);
                    let taken = (*rest).min(i128::from(*count) - least).max(0);
                    *rest -= taken;
                    *count = (least + taken).try_into().ok()?;
                }
                share.retain(|&(_, count)| count > 0);
            }
        }
        let total = shares.iter().flat_map(|(_, share)| widened(share));
        let before = shifted(
            &Counts::new(),
            total.chain(change.into_iter().map(|(counter, n)| (counter, -n))),
            1,
        )?;
        (self.task.is_expansive() || before == *vector).then_some((before, shares))
    }
}
