//! Solves a user's system, and turns the witness into a deduction tree with every vector written
//! out.
//!
//! The witness says which rule fires at each node, and how much of each counter the subtree there
//! uses. For *coverability*, where the root may have any vector, that usage is the node's vector.
//! In the *expansive* tasks the root's vector is zero, and a node may *expand*, which is to raise a
//! counter that is not zero. There the vectors are worked out from the root on, and a node expands
//! where its premises need more than it has.
//!
//! For example, take the rules `q -> r : x+1`, `r -> s + s` and `s -> l : x-1`. The node for `r`
//! gets `x = 1`, but each of its two premises needs 1. So it expands to `x = 2` and then splits.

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

/// The checked answer to a task.
#[derive(Clone, Debug)]
pub enum SystemSolution {
    /// This deduction tree solves the task.
    Yes(Run),
    /// The task's machine has no run, as the certificate shows.
    No(Arc<TaskMachine>, Certificate),
}

/// Asks the oracle about a task, and has the kernel check the answer.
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

/// Proves the formula that encodes a system, and reads the deduction tree back from the proof.
/// Returns `None` if the formula is unprovable.
pub fn read_back(
    encoding: &Encoding,
    system: &System,
    budget: &Budget,
) -> Result<Option<Run>, Stop> {
    let problem = &encoding.problem;
    let proof = prove(problem, &Judgement::of(problem.sequent()), Effort::Evidence, budget)?;
    proof.map(|proof| encoding.read_back(&proof, system, budget)).transpose()
}

/// A node of the witness, and the vector with which the tree reaches it.
type NodeWithVector = (NodeId, Counts);

/// Writes a witness of the task's machine as steps of the system.
struct Deducer<'a> {
    system: &'a System,
    task: SystemTask,
    /// The machine that was built from the system and the task.
    posed: &'a TaskMachine,
    witness: &'a Witness,
}

impl Deducer<'_> {
    /// The steps of the tree, with premises before conclusions. Equal subtrees are shared.
    fn steps(&self, budget: &Budget) -> Result<Vec<RunStep>, Stop> {
        // The machine has a start state of its own, whose rule leads to the system's root.
        let root = self.witness.nodes[self.witness.root()].premises[0];
        let root_vector = if self.task.is_expansive() { Counts::new() } else { self.usage(root) };
        let mut pending = vec![(root, root_vector)];
        let mut known: FxHashMap<NodeWithVector, StepId> = FxHashMap::default();
        let mut steps = Vec::<RunStep>::new();
        let mut bytes = self.witness.bytes;
        while let Some(goal @ (node, vector)) = pending.last() {
            budget.afford(bytes)?;
            let (expanded, premises) = self.premises(*node, vector).ok_or(Stop::Overflow)?;
            // A node stays on the stack until all its premises have steps.
            if let Some(open) = premises.iter().find(|premise| !known.contains_key(premise)) {
                pending.push(open.clone());
                continue;
            }
            let rule = self.witness.nodes[*node].rule;
            // The start state comes first, so the system's states are shifted by one.
            let state = StateId::new(self.posed.machine.rules[rule].from.index() - 1);
            // `moves` says what each rule of the machine does in a deduction tree.
            let by = self.posed.moves[rule].clone();
            let premises: Premises = premises.iter().map(|premise| known[premise]).collect();
            // The node adds one step for its rule, and one for each counter that it expands.
            let steps_before = steps.len();
            // An estimate: a growing list may hold twice its steps, and a count takes 16 bytes. Two
            // steps more are charged for the node's entries in `known` and `pending`.
            let bytes_per_step = 2 * size_of::<RunStep>() + 16 * expanded.len();
            steps.push(RunStep { state, vector: expanded.clone(), by, premises });
            push_expansions(&mut steps, state, expanded, vector);
            bytes += (2 + steps.len() - steps_before) * bytes_per_step;
            known.insert(goal.clone(), StepId::new(steps.len() - 1));
            pending.pop();
        }
        Ok(steps)
    }

    /// Whether a counter is the system's, and not one that the machine has added for the task.
    fn is_own(&self, counter: Counter) -> bool {
        counter.index() < self.system.counters.len()
    }

    /// How much of the system's own counters a node's subtree uses in all.
    fn usage(&self, node: NodeId) -> Counts {
        let own = self.witness.nodes[node].usage.iter().filter(|usage| self.is_own(usage.counter));
        own.map(|usage| (usage.counter, usage.count)).collect()
    }

    /// For a node that is reached with `vector`, returns the vector at which its rule fires, after
    /// any expansions, and its premises. Each premise comes with its *share*, the vector that it
    /// starts with. `None` means that a count overflows, or that the shares do not add up, which
    /// would be a fault in the witness.
    fn premises(&self, node: NodeId, vector: &Counts) -> Option<(Counts, Vec<NodeWithVector>)> {
        let node = &self.witness.nodes[node];
        let Transition { uses, assumes, onward, .. } = &self.posed.machine.rules[node.rule];
        // A fork gives each premise the whole vector, and expands nothing.
        if let Onward::Fork(_) = onward {
            let premises = node.premises.iter().map(|&premise| (premise, vector.clone())).collect();
            return Some((vector.clone(), premises));
        }
        // `change` is what the rule does to each counter: it adds `assumes`, and takes `uses`.
        // `widened` makes amounts signed.
        let negated = |(counter, amount): (Counter, i128)| (counter, -amount);
        let taken = widened(uses).filter(|&(counter, _)| self.is_own(counter));
        let change: Vec<_> = widened(assumes).chain(taken.map(negated)).collect();
        let mut shares: Vec<_> =
            node.premises.iter().map(|&premise| (premise, self.usage(premise))).collect();
        if self.task.is_expansive() {
            self.lower_shares(&mut shares, vector, &change, assumes)?;
        }
        // The rule fires at the sum of the shares, less its own change. `shifted` adds those up.
        let total = shares.iter().flat_map(|(_, share)| widened(share));
        let summands = total.chain(change.into_iter().map(negated));
        let once = 1;
        let before = shifted(&Counts::new(), summands, once)?;
        // Only an expansion can make up for a difference between that and the node's vector.
        if !self.task.is_expansive() && before != *vector {
            return None;
        }
        Some((before, shares))
    }

    /// Lowers each share from all that its premise uses to what it gets here, since a premise can
    /// expand for itself later. `change` is the rule's whole effect, and `added` its increments.
    /// `None` means that a count overflows.
    ///
    /// Say that a split has `x = 3`, and that its premises use 4 and 2 of `x`:
    ///
    /// ```text
    ///                                         left   right   rest
    /// each gets the `least` that will do       1      1       1
    /// the rest goes where there is `room`      2      1       0
    /// ```
    ///
    /// With `x = 1` the rest would be below zero. The shares then stay at 1 each, and the node has
    /// to expand.
    fn lower_shares(
        &self,
        shares: &mut [NodeWithVector],
        vector: &Counts,
        change: &[(Counter, i128)],
        added: &[(Counter, u64)],
    ) -> Option<()> {
        // A premise gets at least what the rule adds, which for a split is nothing. It also gets
        // one unit of a counter that is *needed*, which means that the subtree uses it before any
        // rule there has raised it. A counter at zero could not be expanded.
        let least = |premise: NodeId, counter| {
            let added =
                added.iter().find(|&&(held, _)| held == counter).map_or(0, |&(_, amount)| amount);
            let is_needed = self.witness.nodes[premise].usage_of(counter).needed;
            i128::from(if is_needed { added.max(1) } else { added })
        };
        // `rest` is what each counter holds after the rule, less the least shares.
        let mut rest: FxHashMap<Counter, i128> = widened(vector).collect();
        for &(counter, amount) in change {
            *rest.entry(counter).or_default() += amount;
        }
        for (premise, share) in shares.iter() {
            for &(counter, _) in share {
                *rest.entry(counter).or_default() -= least(*premise, counter);
            }
        }
        // What is left over goes to the first premises that have room for it.
        for (premise, share) in shares {
            for (counter, count) in share.iter_mut() {
                let rest = rest.entry(*counter).or_default();
                let least = least(*premise, *counter);
                let room = i128::from(*count) - least;
                let taken = (*rest).min(room).max(0);
                *rest -= taken;
                *count = (least + taken).try_into().ok()?;
            }
            share.retain(|&(_, count)| count > 0);
        }
        Some(())
    }
}

/// Below the last step, whose vector is `expanded`, adds one expansion for each counter that is
/// lower in `vector`.
fn push_expansions(
    steps: &mut Vec<RunStep>,
    state: StateId,
    mut expanded: Counts,
    vector: &Counts,
) {
    for place in 0..expanded.len() {
        let (counter, count) = expanded[place];
        let times = count.saturating_sub(count_of(vector, counter));
        if times > 0 {
            expanded[place].1 -= times;
            let premises = Premises::from_slice(&[StepId::new(steps.len() - 1)]);
            let by = Firing::Expand { counter, times };
            steps.push(RunStep { state, vector: expanded.clone(), by, premises });
        }
    }
}
