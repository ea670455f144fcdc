//! The paper's three decision problems, each as a machine for the oracle.

use serde::{Deserialize, Serialize};
use smallvec::smallvec;

use super::{Amounts, Counter, Duty, Machine, StateId, System, SystemRule, Transition};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Is there a deduction tree with any vector at its root?
    Cover,
    /// Is there one with the zero vector at its root, if counters above zero may be expanded?
    Reach,
    /// Is there such a tree that uses every rule?
    Comprehensive,
}

impl Task {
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

    /// The answer in words.
    pub fn answer(self, yes: bool) -> String {
        let property = match self {
            Self::Cover => "coverable",
            Self::Reach => "reachable",
            Self::Comprehensive => "comprehensively reachable",
        };
        format!("{}{property}", if yes { "" } else { "not " })
    }
}

/// A system's machine. Its states are a fresh root and then the system's; its counters are the system's and
/// then, for the comprehensive problem, one for each rule, which the root assumes and the rule uses.
#[derive(Clone, Debug)]
pub struct Posed {
    pub machine: Machine,
    /// For each rule of the machine, the system's rule and how many times in a row it fires.
    /// `None` for the fresh root and the fresh leaf.
    pub firings: Vec<Option<(usize, u64)>>,
    pub states: Vec<String>,
    pub counters: Vec<String>,
}

impl Posed {
    /// Entries up to this are reached one firing at a time.
    const SMALL: u64 = 256;

    pub fn new(system: &System, task: Task) -> Self {
        let state = |state: StateId| StateId::new(state.index() + 1);
        let mut counters = system.counters.to_vec();
        let mut tallies = Vec::new();
        if task == Task::Comprehensive {
            tallies.extend((0..system.rules.len()).map(|rule| (Counter::new(counters.len() + rule), 1)));
            counters.extend((1..=system.rules.len()).map(|rule| format!("rule {rule}")));
        }
        let start = Transition {
            assumes: tallies[..].into(),
            premises: smallvec![state(system.root)],
            ..<_>::default()
        };
        let mut rules =
            vec![(start, None), (Transition { from: state(system.leaf), ..<_>::default() }, None)];

        let entries = system.rules.iter().flat_map(SystemRule::vector);
        let largest =
            entries.map(|&(_, amount)| amount.unsigned_abs()).max().filter(|&most| most > Self::SMALL);
        for (index, rule) in system.rules.iter().enumerate() {
            // A loop also fires 2, 4, 8, … times at once, so that it pays off a large entry in a few steps.
            let loops = rule.targets().eq([rule.from()]);
            let step =
                rule.vector().iter().map(|&(_, amount)| amount.unsigned_abs()).max().unwrap_or(u64::MAX);
            let most = largest.filter(|_| loops).map_or(1, |largest| (largest / step).max(1));
            for times in (0..=most.ilog2()).map(|power| 1_u64 << power) {
                let part = |sign: i64| -> Amounts {
                    let entries = rule.vector().iter().filter(|&&(_, amount)| amount.signum() == sign);
                    entries.map(|&(counter, amount)| (counter, amount.unsigned_abs() * times)).collect()
                };
                let (mut uses, assumes) = (part(-1), part(1));
                uses.extend(tallies.get(index).copied());
                let (from, premises) = (state(rule.from()), rule.targets().map(state).collect());
                rules.push((
                    Transition { from, uses, assumes, zero_test: false, premises, cost: 1 },
                    Some((index, times)),
                ));
            }
        }
        rules.sort_by_key(|(rule, _)| rule.from);
        let (rules, firings) = rules.into_iter().unzip();
        let states: Vec<_> =
            ["(start)".to_owned()].into_iter().chain(system.states.iter().cloned()).collect();
        let duties = vec![Duty::Owed; counters.len()];
        Self {
            machine: Machine { states: states.len(), duties, rules, scoped: task.is_expansive() },
            firings,
            states,
            counters,
        }
    }
}
