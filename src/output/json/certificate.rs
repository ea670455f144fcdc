//! The oracle's invariant as JSON holds it. States and counters go by name, never by the oracle's numbering.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::kernel::{Certificate, Counter, Fact, Invariant, Machine, OMEGA, Rejection, StateId};
use crate::prover::oracle::FlowGraph;
use crate::support::budget::Budget;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct CertificateRecord {
    /// Facts refer to these by index.
    counters: Vec<String>,
    /// The counters that the facts count. Every other one stands at ω in all of them.
    counted: Vec<usize>,
    /// A state that is left out has no facts.
    states: Vec<StateRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct StateRecord {
    state: String,
    facts: Vec<FactRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct FactRecord {
    need: Vec<usize>,
    /// Pairs of a counter and its count, where `null` is ω. A counter that is left out has 0.
    count: Vec<(usize, Option<u64>)>,
}

impl CertificateRecord {
    pub fn new(certificate: &Certificate, states: &[String], counters: &[String]) -> Self {
        let Invariant { counted, facts } = certificate.invariant();
        let record = |fact: &Fact| FactRecord {
            need: fact.need.iter().map(|counter| counter.index()).collect(),
            count: fact
                .count
                .iter()
                .map(|&(counter, n)| (counter.index(), Some(n).filter(|&n| n != OMEGA)))
                .collect(),
        };
        let inhabited = states.iter().zip(facts).filter(|(_, facts)| !facts.is_empty());
        Self {
            counters: counters.to_vec(),
            counted: (0..counted.len()).filter(|&counter| counted[counter]).collect(),
            states: inhabited
                .map(|(state, facts)| StateRecord {
                    state: state.clone(),
                    facts: facts.iter().map(record).collect(),
                })
                .collect(),
        }
    }

    /// Checks it against a machine whose states and counters have these names.
    pub fn check(
        &self,
        machine: &Arc<Machine>,
        states: &[String],
        counters: &[String],
        budget: &Budget,
    ) -> Result<Certificate, Rejection> {
        let state_ids = by_name(states);
        let counter_ids = by_name(counters);
        let foreign =
            |kind, name: &str| Rejection::Invalid(format!("the machine has no {kind} \"{name}\""));
        let counter = |index: usize| {
            let name =
                self.counters.get(index).ok_or_else(|| foreign("counter", &index.to_string()))?;
            counter_ids
                .get(name.as_str())
                .map(|&id| Counter::new(id))
                .ok_or_else(|| foreign("counter", name))
        };
        let mut invariant = Invariant {
            counted: vec![false; counters.len()],
            facts: vec![Vec::new(); states.len()],
        };
        for &index in &self.counted {
            invariant.counted[counter(index)?] = true;
        }
        for StateRecord { state, facts } in &self.states {
            let &state = state_ids.get(state.as_str()).ok_or_else(|| foreign("state", state))?;
            for FactRecord { need, count } in facts {
                let mut fact = Fact {
                    need: need.iter().map(|&index| counter(index)).collect::<Result<_, _>>()?,
                    ..Fact::default()
                };
                fact.need.sort_unstable();
                fact.need.dedup();
                let counts =
                    count.iter().map(|&(index, n)| Ok((counter(index)?, n.unwrap_or(OMEGA))));
                let counts: BTreeMap<_, _> = counts.collect::<Result<_, Rejection>>()?;
                fact.count.extend(counts.into_iter().filter(|&(_, n)| n > 0));
                invariant.facts[state].push(fact);
            }
        }
        let name = |state: StateId| states[state.index()].clone();
        Certificate::check(invariant, machine, &*FlowGraph::new(machine, budget)?, budget, name)
    }
}

fn by_name(names: &[String]) -> FxHashMap<&str, usize> {
    names.iter().map(String::as_str).zip(0..).collect()
}
