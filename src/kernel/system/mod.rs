//! A BVASS as the paper defines it and as a `.bvass` file holds it.

pub mod run;
mod shortcut;
pub mod task;

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use crate::kernel::{Counter, StateId};

/// The entries of a vector that are not zero, sorted by counter.
pub type Vector = Vec<(Counter, i64)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SystemRule {
    Unary {
        from: StateId,
        vector: Vector,
        to: StateId,
    },
    Split {
        from: StateId,
        left: StateId,
        right: StateId,
    },
    /// Both branches get the whole vector.
    Fork {
        from: StateId,
        left: StateId,
        right: StateId,
    },
}

impl SystemRule {
    pub fn from(&self) -> StateId {
        let (Self::Unary { from, .. } | Self::Split { from, .. } | Self::Fork { from, .. }) = self;
        *from
    }

    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        let targets = match *self {
            Self::Unary { to, .. } => [Some(to), None],
            Self::Split { left, right, .. } | Self::Fork { left, right, .. } => {
                [Some(left), Some(right)]
            }
        };
        targets.into_iter().flatten()
    }

    /// Empty for a split or a fork.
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

/// Distinct names, in the order of their ids.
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

#[derive(Clone, Debug, Default)]
pub struct System {
    pub counters: NameTable,
    pub states: NameTable,
    pub root: StateId,
    pub leaf: StateId,
    pub rules: Vec<SystemRule>,
    /// Lines of comment for the head of the file, such as what the names stand for.
    pub remarks: Vec<String>,
}

impl System {
    pub fn add_state(&mut self, wish: impl Into<String>) -> StateId {
        StateId::new(self.states.fresh(wish))
    }

    pub fn add_counter(&mut self, wish: impl Into<String>) -> Counter {
        Counter::new(self.counters.fresh(wish))
    }

    pub fn add_unary(&mut self, from: StateId, vector: impl Into<Vector>, to: StateId) {
        self.rules.push(SystemRule::Unary { from, vector: vector.into(), to });
    }

    /// The paper's rules form a set, which matters once every rule has to be used.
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
        let targets: Vec<_> = rule.targets().map(|target| self.states[target].as_str()).collect();
        let mut text = format!(
            "{} -> {}",
            self.states[rule.from()],
            targets.join(if rule.is_fork() { " & " } else { " + " })
        );
        if !rule.vector().is_empty() {
            _ = write!(text, " : {}", self.counters.vector_text(rule.vector()));
        }
        text
    }
}

impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for remark in &self.remarks {
            writeln!(out, "# {remark}")?;
        }
        /// A reader has a limit on the length of a line.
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
