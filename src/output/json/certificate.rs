//! The oracle's invariant as JSON holds it.
//!
//! States and counters go by name, never by the oracle's numbering. A reader builds the machine
//! afresh and looks the names up in it, so the record cannot bring a machine of its own.
//!
//! In the certificate for `(a → b) → a → a → b`, counter 0 is `a`. This entry says that a run from
//! `goal b` needs nothing in scope, and pays for at most one `a`:
//!
//! ```text
//! {"state":"goal b","facts":[{"need":[],"count":[[0,1]]}]}
//! ```

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::kernel::{Certificate, Counter, Fact, Invariant, Machine, OMEGA, Rejection, StateId};
use crate::prover::oracle::FlowGraph;
use crate::support::budget::Budget;

/// An invariant that nobody has checked.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct CertificateRecord {
    /// The names of the counters. The other fields refer to them by index.
    counters: Vec<String>,
    /// The counters that the facts count. Every other one stands at ω in all of them.
    counted: Vec<usize>,
    /// The states that have facts.
    states: Vec<StateRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct StateRecord {
    state: String,
    facts: Vec<FactRecord>,
}

#[derive(Debug, Serialize, Deserialize)]
struct FactRecord {
    /// The counters that have to be in scope.
    need: Vec<usize>,
    /// Pairs of a counter and its count, where `null` is ω. A counter that is left out has 0.
    count: Vec<(usize, Option<u64>)>,
}

impl CertificateRecord {
    /// Records a certificate for a machine whose states and counters have these names.
    pub fn new(certificate: &Certificate, states: &[String], counters: &[String]) -> Self {
        let Invariant { counted, facts } = certificate.invariant();
        let with_facts = states.iter().zip(facts).filter(|(_, facts)| !facts.is_empty());
        Self {
            counters: counters.to_vec(),
            counted: (0..counted.len()).filter(|&counter| counted[counter]).collect(),
            states: with_facts
                .map(|(state, facts)| StateRecord {
                    state: state.clone(),
                    facts: facts.iter().map(FactRecord::new).collect(),
                })
                .collect(),
        }
    }

    /// Has the kernel check the invariant against a machine whose states and counters have these
    /// names.
    pub fn check(
        &self,
        machine: &Arc<Machine>,
        states: &[String],
        counters: &[String],
        budget: &Budget,
    ) -> Result<Certificate, Rejection> {
        let state_ids = by_name(states);
        let counter_ids = by_name(counters);
        let missing =
            |kind, name: &str| Rejection::Invalid(format!("the machine has no {kind} \"{name}\""));
        let counter = |index: usize| {
            let name =
                self.counters.get(index).ok_or_else(|| missing("counter", &index.to_string()))?;
            counter_ids
                .get(name.as_str())
                .map(|&id| Counter::new(id))
                .ok_or_else(|| missing("counter", name))
        };
        let mut invariant = Invariant {
            counted: vec![false; counters.len()],
            facts: vec![Vec::new(); states.len()],
        };
        for &index in &self.counted {
            invariant.counted[counter(index)?] = true;
        }
        for StateRecord { state, facts } in &self.states {
            let &state = state_ids.get(state.as_str()).ok_or_else(|| missing("state", state))?;
            for fact in facts {
                invariant.facts[state].push(fact.resolve(counter)?);
            }
        }
        let name = |state: StateId| states[state.index()].clone();
        Certificate::check(invariant, machine, &*FlowGraph::new(machine, budget)?, budget, name)
    }
}

impl FactRecord {
    fn new(fact: &Fact) -> Self {
        let entry = |&(counter, count): &(Counter, u64)| {
            (counter.index(), (count != OMEGA).then_some(count))
        };
        Self {
            need: fact.need.iter().map(|counter| counter.index()).collect(),
            count: fact.count.iter().map(entry).collect(),
        }
    }

    /// Makes the fact, with its counters sorted and each listed once. `counter` finds the machine's
    /// counter for an index of the record.
    fn resolve(
        &self,
        counter: impl Fn(usize) -> Result<Counter, Rejection>,
    ) -> Result<Fact, Rejection> {
        let mut fact = Fact::default();
        for &index in &self.need {
            fact.need.push(counter(index)?);
        }
        fact.need.sort_unstable();
        fact.need.dedup();
        let mut counts = BTreeMap::new();
        for &(index, count) in &self.count {
            counts.insert(counter(index)?, count.unwrap_or(OMEGA));
        }
        fact.count.extend(counts.into_iter().filter(|&(_, count)| count > 0));
        Ok(fact)
    }
}

/// The index of each name.
fn by_name(names: &[String]) -> FxHashMap<&str, usize> {
    names.iter().map(String::as_str).zip(0..).collect()
}
