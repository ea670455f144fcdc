//! From a focused proof of an encoded formula back to a deduction tree, as the paper's soundness claims go.

use super::{Encoding, EncodingSource};
use crate::kernel::{
    Counter, Counts, Firing, Premises, Proof, Rule, Run, RunStep, StateId, StepId, System,
    SystemTask, shifted, widened,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::FormulaId;

impl Encoding {
    /// The problem about the user's system that the formula stands for.
    pub fn task(&self) -> SystemTask {
        if self.staged.sources.contains(&EncodingSource::Entry) {
            SystemTask::Cover
        } else {
            SystemTask::Comprehensive
        }
    }

    /// The system that `read_back` gives a tree of: the user's own, or as is, its ordinary form.
    pub fn system_read_back<'a>(&'a self, original: &'a System) -> &'a System {
        if self.task() == SystemTask::Cover { original } else { &self.staged.system }
    }

    pub fn read_back(
        &self,
        proof: &Proof,
        original: &System,
        budget: &Budget,
    ) -> Result<Run, Stop> {
        let encoded = Run::check(
            self.encoded_steps(proof, budget)?,
            &self.staged.system,
            SystemTask::Comprehensive,
            budget,
        )?;
        if self.task() != SystemTask::Cover {
            return Ok(encoded);
        }
        Ok(Run::check(
            self.without_scaffold(&encoded, original).ok_or(Stop::Overflow)?,
            original,
            SystemTask::Cover,
            budget,
        )?)
    }

    /// A focus on a rule's formula fires that rule, and a contraction of a counter's atom is an expansion.
    fn encoded_steps(&self, proof: &Proof, budget: &Budget) -> Result<Vec<RunStep>, Stop> {
        let state = |atom: FormulaId| self.states.binary_search(&atom).ok().map(StateId::new);
        let counter = |atom: FormulaId| self.counters.binary_search(&atom).ok().map(Counter::new);
        let mut steps = Vec::new();
        // For each step of the proof, the deductions that it rests on directly.
        let mut below: Vec<Premises> = Vec::with_capacity(proof.steps.len());
        for id in proof.ids() {
            budget.check()?;
            let conclusion = &proof[id].conclusion;
            let premises: Premises =
                proof[id].premises.iter().flat_map(|&premise| below[premise].clone()).collect();
            let principal = proof.principal(id, self.problem.formulas());
            let by = match proof[id].rule {
                Rule::Contract => {
                    counter(principal).map(|counter| Firing::Expand { counter, times: 1 })
                }
                Rule::Focus => Some(
                    self.rules.get(&principal).map_or(Firing::Leaf, |&rule| Firing::Fire(rule)),
                ),
                _ => None,
            };
            let Some((by, state)) = by.zip(state(conclusion.goal)) else {
                below.push(premises);
                continue;
            };
            let vector = conclusion
                .context
                .counts()
                .filter_map(|(atom, n)| Some((counter(atom)?, n as u64)))
                .collect();
            below.push([StepId::new(steps.len())][..].into());
            steps.push(RunStep { state, vector, by, premises });
        }
        Ok(steps)
    }

    /// The first subtree that enters the user's root and never returns to the hub. Its increases and
    /// expansions are left out, and move into a larger root vector. `None` if a count overflows.
    fn without_scaffold(&self, encoded: &Run, original: &System) -> Option<Vec<RunStep>> {
        let mut steps: Vec<RunStep> = Vec::new();
        let mut kept: Vec<Option<StepId>> = Vec::new();
        for step in encoded.steps() {
            let Some(premises) =
                step.premises.iter().map(|&premise| kept[premise]).collect::<Option<Premises>>()
            else {
                kept.push(None);
                continue;
            };
            let source = match step.by {
                Firing::Leaf => None,
                Firing::Expand { .. } => Some(EncodingSource::Filler),
                Firing::Fire(rule) => Some(self.staged.sources[rule]),
                Firing::Repeat { .. } => return None,
            };
            let (by, change) = match source {
                None => (Firing::Leaf, &[][..]),
                Some(EncodingSource::Rule(rule)) => {
                    (Firing::Fire(rule), original.rules[rule].vector())
                }
                Some(EncodingSource::Entry) => {
                    steps.truncate(premises[0].index() + 1);
                    return Some(steps);
                }
                Some(passed) => {
                    kept.push((passed == EncodingSource::Filler).then(|| premises[0]));
                    continue;
                }
            };
            let gathered = premises.iter().flat_map(|&premise| widened(&steps[premise].vector));
            let vector = shifted(
                &Counts::new(),
                gathered.chain(widened(change).map(|(c, amount)| (c, -amount))),
                1,
            )?;
            kept.push(Some(StepId::new(steps.len())));
            steps.push(RunStep { state: step.state, vector, by, premises });
        }
        None
    }
}
