//! Turns a focused proof of an encoded formula back into a deduction tree, as the paper's proofs of
//! soundness do. `lower.rs` has the encoding.
//!
//! In such a proof the goal is the atom of a state, and the copies of the counters' atoms in the
//! context are the vector. A focus on a rule's hypothesis fires that rule. For example, a focus on
//! `q_q → e_x → q_p`, with two `e_x` in the context, fires `p -> q : x-1` where `x` is 2.
//!
//! That gives a tree of the *staged* system, which is the user's system as `lower.rs` has prepared
//! it: with long vectors unrolled into chains, with rules that increase any counter, and with a
//! *hub* state from which every rule can be fired to no effect. If the question was coverability,
//! which asks for a tree with any vector at the root, those additions are then taken out again. The
//! kernel checks both trees.

use super::{Encoding, EncodingSource};
use crate::kernel::{
    Counter, Counts, Firing, Premises, Proof, Rule, Run, RunStep, StateId, StepId, System,
    SystemTask, shifted, widened,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::FormulaId;

impl Encoding {
    /// Returns the question about the user's system that the formula stands for.
    pub fn task(&self) -> SystemTask {
        if self.staged.sources.contains(&EncodingSource::Entry) {
            SystemTask::Cover
        } else {
            SystemTask::Comprehensive
        }
    }

    /// Returns the system that `read_back` gives a tree of. That is `original` for coverability,
    /// and otherwise its ordinary form.
    pub fn system_read_back<'a>(&'a self, original: &'a System) -> &'a System {
        if self.task() == SystemTask::Cover { original } else { &self.staged.system }
    }

    /// Returns the checked tree that a focused proof of `self.problem` stands for. `original` is
    /// the system that was encoded.
    pub fn read_back(
        &self,
        proof: &Proof,
        original: &System,
        budget: &Budget,
    ) -> Result<Run, Stop> {
        let steps = self.encoded_steps(proof, budget)?;
        let encoded = Run::check(steps, &self.staged.system, SystemTask::Comprehensive, budget)?;
        if self.task() != SystemTask::Cover {
            return Ok(encoded);
        }
        let steps = self.without_scaffold(&encoded, original).ok_or(Stop::Overflow)?;
        Ok(Run::check(steps, original, SystemTask::Cover, budget)?)
    }

    /// Returns the steps of a tree of the staged system, premises first.
    fn encoded_steps(&self, proof: &Proof, budget: &Budget) -> Result<Vec<RunStep>, Stop> {
        // The atoms of the states and of the counters are sorted, and an atom's place is its id.
        let state = |atom: FormulaId| self.states.binary_search(&atom).ok().map(StateId::new);
        let counter = |atom: FormulaId| self.counters.binary_search(&atom).ok().map(Counter::new);
        let mut steps = Vec::new();
        // For each step of the proof, the steps of the tree that it stands for or rests on
        // directly.
        let mut tree_steps: Vec<Premises> = Vec::with_capacity(proof.steps.len());
        for id in proof.ids() {
            budget.check()?;
            let conclusion = &proof[id].conclusion;
            let premises: Premises = proof[id]
                .premises
                .iter()
                .flat_map(|&premise| tree_steps[premise].clone())
                .collect();
            let principal = proof.principal(id, self.problem.formulas());
            let by = match proof[id].rule {
                // To contract a counter's atom is to expand the counter.
                Rule::Contract => {
                    counter(principal).map(|counter| Firing::Expand { counter, times: 1 })
                }
                Rule::Focus => match self.rules.get(&principal) {
                    Some(&rule) => Some(Firing::Fire(rule)),
                    // Where the goal is a state, any other focus is on the leaf's atom.
                    None => Some(Firing::Leaf),
                },
                _ => None,
            };
            let (Some(by), Some(state)) = (by, state(conclusion.goal)) else {
                // This step of the proof is no step of the tree.
                tree_steps.push(premises);
                continue;
            };
            // The vector counts the copies of each counter's atom, and ignores other hypotheses.
            let vector = conclusion
                .context
                .counts()
                .filter_map(|(atom, n)| Some((counter(atom)?, n as u64)))
                .collect();
            tree_steps.push([StepId::new(steps.len())][..].into());
            steps.push(RunStep { state, vector, by, premises });
        }
        Ok(steps)
    }

    /// Returns the first subtree that enters the user's root and never returns to the hub, as a
    /// tree of `original`. Its increases and expansions are left out, so its root has a larger
    /// vector. It is `None` if a count overflows.
    fn without_scaffold(&self, encoded: &Run, original: &System) -> Option<Vec<RunStep>> {
        let mut steps: Vec<RunStep> = Vec::new();
        // For each encoded step, the new step that stands for it, or `None` if it leads to the hub.
        let mut kept: Vec<Option<StepId>> = Vec::new();
        for step in encoded.steps() {
            // The *scaffold* is the rules that were added around the hub. A step that rests on one
            // of them is dropped too.
            let premises: Option<Premises> =
                step.premises.iter().map(|&premise| kept[premise]).collect();
            let Some(premises) = premises else {
                kept.push(None);
                continue;
            };
            // A leaf is kept. For any other step, what counts is where its rule came from.
            let source = match step.by {
                Firing::Leaf => {
                    kept.push(Some(push_step(
                        &mut steps,
                        step.state,
                        Firing::Leaf,
                        &[],
                        premises,
                    )?));
                    continue;
                }
                Firing::Expand { .. } => EncodingSource::Filler,
                Firing::Fire(rule) => self.staged.sources[rule],
                // `encoded_steps` makes none of these.
                Firing::Repeat { .. } => return None,
            };
            match source {
                EncodingSource::Rule(rule) => {
                    // This is the first link of a chain, and stands for the user's whole rule. Its
                    // vector is worked out anew from its premises.
                    let change = original.rules[rule].vector();
                    let id =
                        push_step(&mut steps, step.state, Firing::Fire(rule), change, premises)?;
                    kept.push(Some(id));
                }
                // A later link, an increase or an expansion is skipped: its premise stands for it.
                EncodingSource::Filler => kept.push(Some(premises[0])),
                EncodingSource::Scaffold => kept.push(None),
                // This rule leads from the hub to the user's root.
                EncodingSource::Entry => {
                    // The premise is the root of the result, and a root comes last.
                    steps.truncate(premises[0].index() + 1);
                    return Some(steps);
                }
            }
        }
        None
    }
}

/// Adds a step whose vector is the sum of its premises' vectors, less the `change` that its rule
/// makes. Returns `None` if a count is out of range.
fn push_step(
    steps: &mut Vec<RunStep>,
    state: StateId,
    by: Firing,
    change: &[(Counter, i64)],
    premises: Premises,
) -> Option<StepId> {
    let of_premises = premises.iter().flat_map(|&premise| widened(&steps[premise].vector));
    let undone = widened(change).map(|(counter, amount)| (counter, -amount));
    let vector = shifted(&Counts::new(), of_premises.chain(undone), 1)?;
    steps.push(RunStep { state, vector, by, premises });
    Some(StepId::new(steps.len() - 1))
}
