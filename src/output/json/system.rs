//! The JSON result for one question about a `.bvass` system.
//!
//! It holds the text of the system, so that it can be checked by itself. The evidence for yes is a
//! deduction tree, and that for no is a certificate.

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

/// The result for one question about a system.
#[derive(Debug, Serialize, Deserialize)]
pub struct SystemDocument {
    format: u64,
    /// The question that was asked about the system.
    problem: SystemTask,
    /// The text of a `.bvass` file.
    system: String,
    verdict: SystemVerdict,
    /// Why the verdict is unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    stopped: Option<String>,
    /// The steps of the deduction tree. Premises come before their conclusion, so the root is last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tree: Option<Vec<RunStepRecord>>,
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

/// One step of a deduction tree. A leaf has none of `rule`, `cycle` and `expand`.
#[derive(Debug, Serialize, Deserialize)]
struct RunStepRecord {
    state: String,
    /// The counters that are above zero, by name.
    vector: BTreeMap<String, u64>,
    /// The rule that fires, by its place in the system, from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rule: Option<usize>,
    /// The rules of a loop that is run through `times` times.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cycle: Option<Vec<usize>>,
    /// The counter of which a unit is copied `times` times.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    expand: Option<String>,
    /// How often the cycle or the copying is repeated. The number is left out if it is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    times: Option<u64>,
    premises: Vec<u32>,
}

impl SystemDocument {
    pub fn new(system: &System, task: SystemTask, solution: &Result<SystemSolution, Stop>) -> Self {
        let needs_second_format = system.has_forks() || system.counters.len() > FIRST_MOST_COUNTERS;
        let mut document = Self {
            format: if needs_second_format { SECOND_FORMAT } else { FIRST_FORMAT },
            problem: task,
            system: system.to_string(),
            verdict: SystemVerdict::Unknown,
            stopped: None,
            tree: None,
            certificate: None,
        };
        match solution {
            Ok(SystemSolution::Yes(run)) => {
                document.verdict = SystemVerdict::Yes;
                document.tree =
                    Some(run.steps().iter().map(|step| RunStepRecord::new(step, system)).collect());
            }
            Ok(SystemSolution::No(posed, certificate)) => {
                document.verdict = SystemVerdict::No;
                document.certificate =
                    Some(CertificateRecord::new(certificate, &posed.states, &posed.counters));
            }
            Err(stop) => document.stopped = Some(stop.to_string()),
        }
        document
    }

    /// The result as JSON, on one line.
    pub fn json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Reads the system that the result is about.
    pub fn system(&self) -> Result<System, Rejection> {
        System::read(&self.system)
            .map_err(|error| Rejection::Invalid(format!("its system: {error}")))
    }

    /// Returns the question and whether its answer is yes, if the evidence bears the verdict out.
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

impl RunStepRecord {
    fn new(step: &RunStep, system: &System) -> Self {
        let named = |&(counter, count): &(Counter, u64)| (system.counters[counter].clone(), count);
        let leaf = Self {
            state: system.states[step.state].clone(),
            vector: step.vector.iter().map(named).collect(),
            rule: None,
            cycle: None,
            expand: None,
            times: None,
            premises: step.premises.iter().map(|premise| premise.index() as u32).collect(),
        };
        let unless_once = |times| (times != 1).then_some(times);
        match step.by.clone() {
            Firing::Leaf => leaf,
            Firing::Fire(rule) => Self { rule: Some(rule), ..leaf },
            Firing::Repeat { cycle, times } => {
                Self { cycle: Some(cycle), times: unless_once(times), ..leaf }
            }
            Firing::Expand { counter, times } => Self {
                expand: Some(system.counters[counter].clone()),
                times: unless_once(times),
                ..leaf
            },
        }
    }
}

/// Looks up the names in a tree. Returns `None` if the system lacks one of them.
fn steps(tree: &[RunStepRecord], system: &System) -> Option<Vec<RunStep>> {
    let states: FxHashMap<_, StateId> = system.states.iter().zip(system.state_ids()).collect();
    let counters: FxHashMap<_, Counter> =
        system.counters.iter().zip(system.counter_ids()).collect();
    let step = |record: &RunStepRecord| {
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
