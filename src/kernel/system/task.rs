//! The paper's three questions about a system, and the machine that stands for each.
//!
//! The machine has a run exactly if the answer is yes, so a certificate for it is the evidence for
//! a no. It has the system's states after a fresh root, and a rule for each of the system's rules,
//! which uses the negative entries and assumes the positive ones:
//!
//! ```text
//! the system                 the machine
//! root p                     (start):  go to p
//! p -> q : x+2, y-1          p:        use y, assume x twice, and go to q
//! leaf q                     q:        end the branch
//! ```
//!
//! It may have *shortcuts* too: rules that fire a cycle of the system's rules 2, 4, 8, … times at
//! once, so that a loop `q -> q : x-1` takes away 1000 in six steps. They do only what the system
//! can do, so they change no answer. A *firing* is one rule of the system, or one shortcut.
//!
//! A machine may use a counter more often than it has assumed it. That amounts to a larger vector
//! at the root, which is what `Cover` allows. The other two tasks start from zero, but let a tree
//! *expand* a counter, which is to raise it once it is above zero. Their machine is *scoped*: a
//! counter can be used only after an assumption of it, where it could have been expanded.
//!
//! For `Comprehensive`, each rule of the system also gets a counter of its own, called its *tally*.
//! The root assumes every tally and only the rule uses it, so a run has to fire every rule.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::shortcut::{CounterEffect, effect, shortcuts};
use crate::kernel::{
    Counter, Duty, Firing, Machine, Onward, Rejection, StateId, System, SystemRule, Transition,
    bits,
};
use crate::support::budget::{Budget, Meter};

/// A question that can be asked of a system.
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

    /// Whether a tree may *expand*, which is to raise a counter that is above zero. It then has to
    /// start with all counters at zero.
    pub fn is_expansive(self) -> bool {
        self != Self::Cover
    }

    /// The paper's name for the problem.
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
        if !system.has_forks() {
            return None;
        }
        Some(format!("{} {cause}; only reach takes them", self.name()))
    }

    /// The answer in words, if it is yes.
    pub fn yes(self) -> &'static str {
        match self {
            Self::Cover => "coverable",
            Self::Reach => "reachable",
            Self::Comprehensive => "comprehensively reachable",
        }
    }

    /// The answer in words, if it is no.
    pub fn no(self) -> String {
        format!("not {}", self.yes())
    }

    pub fn answer(self, is_yes: bool) -> String {
        if is_yes { self.yes().into() } else { self.no() }
    }
}

/// The machine for a task about a system. Its states are a fresh root and then the system's. Its
/// counters are the system's and then the tallies, if there are any.
#[derive(Clone, Debug)]
pub struct TaskMachine {
    pub machine: Arc<Machine>,
    /// What each rule of the machine does in a deduction tree. The entry for the fresh root's rule
    /// means nothing.
    pub moves: Vec<Firing>,
    /// The name of each state, as certificates spell it.
    pub states: Vec<String>,
    /// The name of each counter, as certificates spell it.
    pub counters: Vec<String>,
}

impl TaskMachine {
    /// Builds the machine, unless the task cannot be asked of this system.
    pub fn new(system: &System, task: SystemTask, budget: &Budget) -> Result<Self, Rejection> {
        if let Some(cause) = task.refusal(system) {
            return Err(cause.into());
        }
        let mut states = vec!["(start)".to_owned()];
        states.extend(system.states.iter().cloned());
        let mut counters = system.counters.to_vec();
        let mut tallies = Vec::new();
        if task == SystemTask::Comprehensive {
            for number in 1..=system.rules.len() {
                tallies.push(Counter::new(counters.len()));
                counters.push(format!("rule {number}"));
            }
        }

        let mut rules = machine_rules(system, &tallies, budget)?;
        rules.sort_by_key(|(rule, _)| rule.from);
        let (rules, moves) = rules.into_iter().unzip();
        let machine = Machine {
            states: states.len(),
            duties: vec![Duty::Owed; counters.len()],
            // A system has no zero tests, so no counter has to pass one.
            lasting: vec![0; bits::words_for(counters.len())],
            rules,
            scoped: task.is_expansive(),
        };
        Ok(Self { machine: Arc::new(machine), moves, states, counters })
    }
}

/// Every rule of the machine, with what it does in a deduction tree. `tallies` has the tally of
/// each of the system's rules, or is empty.
fn machine_rules(
    system: &System,
    tallies: &[Counter],
    budget: &Budget,
) -> Result<Vec<(Transition, Firing)>, Rejection> {
    let start = Transition {
        from: Machine::ROOT,
        assumes: tallies.iter().map(|&tally| (tally, 1)).collect(),
        onward: Onward::To(machine_state(system.root)),
        ..Transition::default()
    };
    let leaf = Transition {
        from: machine_state(system.leaf),
        onward: Onward::Leaf,
        ..Transition::default()
    };
    let mut rules = vec![(start, Firing::Leaf), (leaf, Firing::Leaf)];
    let mut meter = Meter::new(budget);
    let mut bytes = 0;
    for firing in (0..system.rules.len()).map(Firing::Fire).chain(shortcuts(system)) {
        let length = firing.rules().len();
        meter.spend(64 * length)?;
        let Some(rule) = transition(system, &firing, tallies) else { continue };
        // Only long cycles can make the machine much larger than the system.
        if length > 1 {
            // The index of a rule takes 8 bytes, and a counter with its amount takes 16.
            bytes += 8 * length + 16 * (rule.uses.len() + rule.assumes.len());
            budget.afford(bytes)?;
        }
        rules.push((rule, firing));
    }
    Ok(rules)
}

/// The machine's rule for a firing of at least one of the system's rules. `None` if its amounts are
/// too large, which within the limits of a `.bvass` file only those of a shortcut can be.
fn transition(system: &System, firing: &Firing, tallies: &[Counter]) -> Option<Transition> {
    let fired = firing.rules();
    let CounterEffect { mut uses, assumes } = effect(system, firing)?;
    for &rule in fired {
        if let Some(&tally) = tallies.get(rule) {
            uses.push((tally, 1));
        }
    }
    uses.sort_unstable();
    let first = &system.rules[fired[0]];
    let last = &system.rules[fired[fired.len() - 1]];
    let onward = match *last {
        SystemRule::Unary { to, .. } => Onward::To(machine_state(to)),
        SystemRule::Split { left, right, .. } => Onward::Split([left, right].map(machine_state)),
        SystemRule::Fork { left, right, .. } => Onward::Fork([left, right].map(machine_state)),
    };
    let from = machine_state(first.from());
    let cost = fired.len() as u32;
    Some(Transition { from, uses, assumes, onward, cost, ..Transition::default() })
}

/// The machine's state for a state of the system. The fresh root comes first, so it is one further.
fn machine_state(state: StateId) -> StateId {
    StateId::new(state.index() + 1)
}
