//! The result for one problem about a `.bvass` system.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::certificate::CertificateRecord;
use super::document::{FIRST_FORMAT, SECOND_FORMAT};
use crate::kernel::{
    Counter, Counts, Firing, Rejection, Run, RunStep, StateId, StepId, System, SystemTask,
    TaskMachine,
};
use crate::prover::derivations::SystemSolution;
use crate::support::budget::{Budget, Stop};

/// A reader of the first format refuses a system with more counters.
const FIRST_MOST_COUNTERS: usize = 10_000;

#[derive(Debug, Serialize, Deserialize)]
pub struct SystemDocument {
    format: u64,
    problem: SystemTask,
    /// The text of a `.bvass` file.
    system: String,
    verdict: SystemVerdict,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    stopped: Option<String>,
    /// Premises before conclusions; the root is last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tree: Option<Vec<StepRecord>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    certificate: Option<CertificateRecord>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SystemVerdict {
    Yes,
    No,
    Unknown,
}

#[derive(Debug, Serialize, Deserialize)]
struct StepRecord {
    state: String,
    vector: BTreeMap<String, u64>,
    /// The rule's place in `system`, from 0. A leaf has none of `rule`, `cycle` and `expand`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rule: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cycle: Option<Vec<usize>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    expand: Option<String>,
    /// For a cycle or an expansion. Left out if 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    times: Option<u64>,
    premises: Vec<u32>,
}

impl SystemDocument {
    pub fn new(system: &System, task: SystemTask, solution: &Result<SystemSolution, Stop>) -> Self {
        let (verdict, stopped, tree, certificate) = match solution {
            Ok(SystemSolution::Yes(run)) => (
                SystemVerdict::Yes,
                None,
                Some(run.steps().iter().map(|step| StepRecord::new(step, system)).collect()),
                None,
            ),
            Ok(SystemSolution::No(posed, certificate)) => {
                let record = CertificateRecord::new(certificate, &posed.states, &posed.counters);
                (SystemVerdict::No, None, None, Some(record))
            }
            Err(stop) => (SystemVerdict::Unknown, Some(stop.to_string()), None, None),
        };
        Self {
            format: if system.has_forks() || system.counters.len() > FIRST_MOST_COUNTERS {
                SECOND_FORMAT
            } else {
                FIRST_FORMAT
            },
            problem: task,
            system: system.to_string(),
            verdict,
            stopped,
            tree,
            certificate,
        }
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub fn system(&self) -> Result<System, Rejection> {
        System::read(&self.system)
            .map_err(|error| Rejection::Invalid(format!("its system: {error}")))
    }

    /// The problem and its answer, if the evidence bears the verdict out.
    pub(super) fn check(&self, budget: &Budget) -> Result<(SystemTask, bool), Rejection> {
        /// A system takes about this many times its text, as rules and then as a machine.
        const GROWTH: usize = 32;
        budget.afford(GROWTH * self.system.len())?;
        let system = self.system()?;
        match (self.verdict, &self.tree, &self.certificate) {
            (SystemVerdict::Yes, Some(tree), _) => {
                let steps = steps(tree, &system)
                    .ok_or(Rejection::Invalid("a step names an unknown state or counter".into()))?;
                Run::check(steps, &system, self.problem, budget).map(|_| (self.problem, true))
            }
            (SystemVerdict::No, _, Some(certificate)) => {
                let TaskMachine { machine, states, counters, .. } =
                    TaskMachine::new(&system, self.problem, budget)?;
                certificate
                    .check(&machine, &states, &counters, budget)
                    .map(|_| (self.problem, false))
            }
            _ => Err(Rejection::Invalid(
                "it has no tree for a yes, and no certificate for a no".into(),
            )),
        }
    }
}

impl StepRecord {
    fn new(step: &RunStep, system: &System) -> Self {
        let (rule, cycle, expand, times) = match step.by.clone() {
            Firing::Leaf => (None, None, None, 1),
            Firing::Fire(rule) => (Some(rule), None, None, 1),
            Firing::Repeat { cycle, times } => (None, Some(cycle), None, times),
            Firing::Expand { counter, times } => {
                (None, None, Some(system.counters[counter].clone()), times)
            }
        };
        Self {
            state: system.states[step.state].clone(),
            vector: step
                .vector
                .iter()
                .map(|&(counter, count)| (system.counters[counter].clone(), count))
                .collect(),
            rule,
            cycle,
            expand,
            times: (times != 1).then_some(times),
            premises: step.premises.iter().map(|premise| premise.index() as u32).collect(),
        }
    }
}

fn steps(tree: &[StepRecord], system: &System) -> Option<Vec<RunStep>> {
    let states: FxHashMap<_, StateId> = system.states.iter().zip(system.state_ids()).collect();
    let counters: FxHashMap<_, Counter> =
        system.counters.iter().zip(system.counter_ids()).collect();
    let step = |record: &StepRecord| {
        let entries = record.vector.iter().filter(|&(_, &count)| count > 0);
        let mut vector: Counts = entries
            .map(|(name, &count)| Some((*counters.get(name)?, count)))
            .collect::<Option<_>>()?;
        vector.sort_unstable();
        let times = record.times.unwrap_or(1);
        let by = match (record.rule, record.cycle.clone(), &record.expand) {
            (Some(rule), ..) => Firing::Fire(rule),
            (_, Some(cycle), _) => Firing::Repeat { cycle, times },
            (.., Some(name)) => Firing::Expand { counter: *counters.get(name)?, times },
            _ => Firing::Leaf,
        };
        let premises =
            record.premises.iter().map(|&premise| StepId::new(premise as usize)).collect();
        Some(RunStep { state: *states.get(&record.state)?, vector, by, premises })
    };
    tree.iter().map(step).collect()
}
