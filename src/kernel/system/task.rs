//! The paper's three decision problems, each as a machine for the oracle.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::shortcut::{effect, shortcuts};
use crate::kernel::{
    Counter, Duty, Firing, Machine, Onward, Rejection, StateId, System, SystemRule, Transition,
    bits,
};
use crate::support::budget::{Budget, Meter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SystemTask {
    /// Is there a deduction tree with any vector at its root?
    Cover,
    /// Is there one with the zero vector at its root, if counters above zero may be expanded?
    Reach,
    /// Is there such a tree that uses every rule?
    Comprehensive,
}

impl SystemTask {
    pub const ALL: [Self; 3] = [Self::Cover, Self::Reach, Self::Comprehensive];

    pub fn is_expansive(self) -> bool {
        self != Self::Cover
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Cover => "root coverability",
            Self::Reach => "expansive reachability",
            Self::Comprehensive => "comprehensive expansive reachability",
        }
    }

    /// Why the problem cannot be asked of a system, if it cannot.
    pub fn refusal(self, system: &System) -> Option<String> {
        let cause = match self {
            Self::Cover => "is undecidable with forks, since a fork can test for zero",
            Self::Comprehensive => "is not defined for a system with forks",
            Self::Reach => return None,
        };
        system.has_forks().then(|| format!("{} {cause}; only reach takes them", self.name()))
    }

    /// The answer in words, if it is yes.
    pub fn yes(self) -> &'static str {
        match self {
            Self::Cover => "coverable",
            Self::Reach => "reachable",
            Self::Comprehensive => "comprehensively reachable",
        }
    }

    pub fn no(self) -> String {
        format!("not {}", self.yes())
    }

    pub fn answer(self, is_yes: bool) -> String {
        if is_yes { self.yes().into() } else { self.no() }
    }
}

/// A system's machine. Its states are a fresh root and then the system's; its counters are the system's and
/// then, for the comprehensive problem, one for each rule, which the root assumes and the rule uses.
#[derive(Clone, Debug)]
pub struct TaskMachine {
    pub machine: Arc<Machine>,
    /// What each rule of the machine does in a deduction tree. The fresh root's entry means nothing.
    pub moves: Vec<Firing>,
    pub states: Vec<String>,
    pub counters: Vec<String>,
}

impl TaskMachine {
    pub fn new(system: &System, task: SystemTask, budget: &Budget) -> Result<Self, Rejection> {
        if let Some(cause) = task.refusal(system) {
            return Err(cause.into());
        }
        let state = |state: StateId| StateId::new(state.index() + 1);
        let mut counters = system.counters.to_vec();
        let mut tallies = Vec::new();
        if task == SystemTask::Comprehensive {
            tallies.extend(
                (0..system.rules.len()).map(|rule| (Counter::new(counters.len() + rule), 1)),
            );
            counters.extend((1..=system.rules.len()).map(|rule| format!("rule {rule}")));
        }
        let start = Transition {
            assumes: tallies[..].into(),
            onward: Onward::To(state(system.root)),
            ..<_>::default()
        };
        let leaf = Transition { from: state(system.leaf), ..<_>::default() };
        let mut rules = vec![(start, Firing::Leaf), (leaf, Firing::Leaf)];
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        for by in (0..system.rules.len()).map(Firing::Fire).chain(shortcuts(system)) {
            let fired = by.rules();
            meter.spend(64 * fired.len())?;
            let Some((mut uses, assumes)) = effect(system, &by) else { continue };
            uses.extend(fired.iter().filter_map(|&rule| tallies.get(rule).copied()));
            uses.sort_unstable();
            let onward = match system.rules[fired[fired.len() - 1]] {
                SystemRule::Unary { to, .. } => Onward::To(state(to)),
                SystemRule::Split { left, right, .. } => Onward::Split([state(left), state(right)]),
                SystemRule::Fork { left, right, .. } => Onward::Fork([state(left), state(right)]),
            };
            if fired.len() > 1 {
                bytes += 8 * fired.len() + 16 * (uses.len() + assumes.len());
                budget.afford(bytes)?;
            }
            let from = state(system.rules[fired[0]].from());
            let cost = fired.len() as u32;
            rules.push((Transition { from, uses, assumes, onward, cost, ..<_>::default() }, by));
        }
        rules.sort_by_key(|(rule, _)| rule.from);
        let (rules, moves) = rules.into_iter().unzip();
        let states: Vec<_> =
            ["(start)".to_owned()].into_iter().chain(system.states.iter().cloned()).collect();
        let duties = vec![Duty::Owed; counters.len()];
        let lasting = vec![0; bits::words_for(counters.len())];
        let machine =
            Machine { states: states.len(), duties, lasting, rules, scoped: task.is_expansive() };
        Ok(Self { machine: Arc::new(machine), moves, states, counters })
    }
}
