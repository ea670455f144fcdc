//! A user's system: a BVASS as the paper defines it, and as a `.bvass` file holds it.
//!
//! BVASS stands for branching vector addition system with states. A *deduction tree* of one starts
//! at the root state. Each of its branches carries a number for each counter, which may never fall
//! below zero, and ends in the leaf state with all counters at zero.
//!
//! ```text
//! counters x
//! root p
//! leaf done
//! p -> q : x+2       a unary rule, which adds its vector
//! q -> r + r         a split, which shares the counters out between two branches
//! r -> done : x-1
//! ```
//!
//! This system has a tree: `p` raises `x` to 2, the split gives each branch 1, and each takes it
//! away.
//!
//! This file has the system and its text. `run.rs` checks a tree, which is the evidence for a yes.
//! `task.rs` turns a question about a system into a machine, for which a certificate is the
//! evidence for a no. `shortcut.rs` adds rules to that machine which fire a cycle many times at
//! once.

pub mod run;
mod shortcut;
pub mod task;

use std::fmt;

use rustc_hash::FxHashSet;

use crate::kernel::{Counter, StateId};

/// The entries of a vector that are not zero, sorted by counter.
pub type Vector = Vec<(Counter, i64)>;

/// A rule of a system, read from the root towards the leaves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SystemRule {
    /// The vector is added to the counters, none of which may fall below zero.
    Unary { from: StateId, vector: Vector, to: StateId },
    /// The counters are shared out between two branches.
    Split { from: StateId, left: StateId, right: StateId },
    /// Both branches get the whole vector.
    Fork { from: StateId, left: StateId, right: StateId },
}

impl SystemRule {
    /// The state at which the rule fires.
    pub fn from(&self) -> StateId {
        let (Self::Unary { from, .. } | Self::Split { from, .. } | Self::Fork { from, .. }) = self;
        *from
    }

    /// The one or two states that the rule leads to.
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        let targets = match *self {
            Self::Unary { to, .. } => [Some(to), None],
            Self::Split { left, right, .. } | Self::Fork { left, right, .. } => {
                [Some(left), Some(right)]
            }
        };
        targets.into_iter().flatten()
    }

    /// What the rule adds to the counters. It is empty for a split or a fork.
    pub fn vector(&self) -> &[(Counter, i64)] {
        match self {
            Self::Unary { vector, .. } => vector,
            Self::Split { .. } | Self::Fork { .. } => &[],
        }
    }

    pub fn is_fork(&self) -> bool {
        matches!(self, Self::Fork { .. })
    }
}

/// The names of a system's states or of its counters. They are distinct, and in the order of their
/// ids.
#[derive(Clone, Debug, Default)]
pub struct NameTable {
    list: Vec<String>,
    taken: FxHashSet<String>,
}

impl NameTable {
    /// Adds `wish`, with primes after it if it is taken, and returns its index.
    pub fn fresh(&mut self, wish: impl Into<String>) -> usize {
        let mut name = wish.into();
        while !self.taken.insert(name.clone()) {
            name.push('\'');
        }
        self.list.push(name);
        self.list.len() - 1
    }

    /// A vector over these counters, as in `x+1, y-2`.
    pub fn vector_text(&self, vector: &[(Counter, i64)]) -> String {
        let entries =
            vector.iter().map(|&(counter, amount)| format!("{}{amount:+}", self.list[counter]));
        entries.collect::<Vec<_>>().join(", ")
    }
}

impl std::ops::Deref for NameTable {
    type Target = Vec<String>;

    fn deref(&self) -> &Vec<String> {
        &self.list
    }
}

/// A branching vector addition system with states.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub counters: NameTable,
    pub states: NameTable,
    /// The state at which a tree starts.
    pub root: StateId,
    /// The state at which each branch has to end, with all counters at zero.
    pub leaf: StateId,
    pub rules: Vec<SystemRule>,
    /// Lines of comment for the head of the file, such as what the names stand for.
    pub remarks: Vec<String>,
}

impl System {
    /// Adds a state with the name `wish`, or with primes after that if it is taken.
    pub fn add_state(&mut self, wish: impl Into<String>) -> StateId {
        StateId::new(self.states.fresh(wish))
    }

    /// Adds a counter with the name `wish`, or with primes after that if it is taken.
    pub fn add_counter(&mut self, wish: impl Into<String>) -> Counter {
        Counter::new(self.counters.fresh(wish))
    }

    pub fn add_unary(&mut self, from: StateId, vector: impl Into<Vector>, to: StateId) {
        self.rules.push(SystemRule::Unary { from, vector: vector.into(), to });
    }

    /// Keeps only the first copy of each rule. The paper's rules form a set, which matters once
    /// every rule has to be used.
    pub fn drop_repeated_rules(&mut self) {
        let mut seen = FxHashSet::default();
        self.rules.retain(|rule| seen.insert(rule.clone()));
    }

    pub fn has_forks(&self) -> bool {
        self.rules.iter().any(SystemRule::is_fork)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub fn counter_ids(&self) -> impl Iterator<Item = Counter> + Clone + use<> {
        (0..self.counters.len()).map(Counter::new)
    }

    /// A rule as its line in a `.bvass` file.
    pub fn rule_text(&self, rule: &SystemRule) -> String {
        let from = &self.states[rule.from()];
        let targets: Vec<_> = rule.targets().map(|target| self.states[target].as_str()).collect();
        let targets = targets.join(if rule.is_fork() { " & " } else { " + " });
        if rule.vector().is_empty() {
            format!("{from} -> {targets}")
        } else {
            format!("{from} -> {targets} : {}", self.counters.vector_text(rule.vector()))
        }
    }
}

/// Writes the system as a `.bvass` file.
impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for remark in &self.remarks {
            writeln!(out, "# {remark}")?;
        }
        /// The reader of these files limits the length of a line, so a long list takes several.
        const COUNTERS_PER_LINE: usize = 10_000;
        out.write_str("counters")?;
        for (place, counter) in self.counters.iter().enumerate() {
            if place > 0 && place % COUNTERS_PER_LINE == 0 {
                out.write_str("\ncounters")?;
            }
            write!(out, " {counter}")?;
        }
        writeln!(out, "\nroot {}\nleaf {}", self.states[self.root], self.states[self.leaf])?;
        for rule in &self.rules {
            writeln!(out, "{}", self.rule_text(rule))?;
        }
        Ok(())
    }
}
