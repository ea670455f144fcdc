//! A deduction tree of a user's system, which a person grows by hand from the root.
//!
//! Each node has a state and a vector of counts. A move fires a rule at an open node, and adds the
//! premises as new open nodes. The finished tree goes to the kernel.
//!
//! For coverability the root may have any vector, and nobody has to guess it: it starts at zero,
//! and is raised whenever a rule lacks something. For example, firing `q -> r : x-2` at a root `q`
//! with `x = 0` raises the root to `x = 2`, and opens `r` with `x = 0`. In the *expansive* tasks
//! the root stays at zero, so that move is refused. There a person can instead *expand*, which adds
//! one to a counter that is not zero.

use crate::kernel::{
    Counter, Counts, Firing, Premises, Rejection, Run, RunStep, StateId, StepId, System,
    SystemRule, SystemTask, count_of, shifted, widened,
};
use crate::support::budget::Budget;

/// A node of the tree. It refers to others by their places in `Play::nodes`.
#[derive(Clone, Debug)]
pub struct PlayNode {
    pub state: StateId,
    pub vector: Counts,
    /// The move that was made here, or `None` while the node is open.
    pub by: Option<Firing>,
    pub premises: Vec<usize>,
    parent: Option<usize>,
}

/// Why a rule cannot fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hindrance {
    /// A count would become negative.
    BelowZero,
    /// A count would not fit in 64 bits.
    Overflow,
}

/// A tree in the making. The root is the first node, and premises come after their conclusion.
#[derive(Clone, Debug)]
pub struct Play {
    pub task: SystemTask,
    pub nodes: Vec<PlayNode>,
}

impl Play {
    pub fn new(system: &System, task: SystemTask) -> Self {
        let mut play = Self { task, nodes: Vec::new() };
        play.add_node(None, system.root, Counts::new());
        play
    }

    /// The leftmost open node, to which moves apply, or `None` if the tree is finished.
    pub fn open(&self) -> Option<usize> {
        let mut pending = vec![0];
        while let Some(node) = pending.pop() {
            if self.nodes[node].by.is_none() {
                return Some(node);
            }
            pending.extend(self.nodes[node].premises.iter().rev());
        }
        None
    }

    /// The moves to offer at a node. Some of the rules among them may turn out not to fire.
    pub fn moves(&self, system: &System, node: usize) -> Vec<Firing> {
        let PlayNode { state, vector, .. } = &self.nodes[node];
        let mut moves = Vec::new();
        if *state == system.leaf && vector.is_empty() {
            moves.push(Firing::Leaf);
        }
        for (number, rule) in system.rules.iter().enumerate() {
            if rule.from() == *state {
                moves.push(Firing::Fire(number));
            }
        }
        if self.task.is_expansive() {
            moves.extend(vector.iter().map(|&(counter, _)| Firing::Expand { counter, times: 1 }));
        }
        moves
    }

    /// The tree after a move at an open node. `left` is what a split gives its first branch.
    pub fn after(
        &self,
        system: &System,
        node: usize,
        by: Firing,
        left: &Counts,
    ) -> Result<Self, Hindrance> {
        let mut play = self.clone();
        let PlayNode { state, vector, .. } = &self.nodes[node];
        play.nodes[node].by = Some(by.clone());
        match by {
            // A repeat fires a whole cycle of rules many times. It is never offered as a move, and
            // the checker would refuse it without its premise.
            Firing::Leaf | Firing::Repeat { .. } => {}
            Firing::Expand { counter, times } => {
                let expanded = shifted(vector, [(counter, 1)], times).ok_or(Hindrance::Overflow)?;
                play.add_node(Some(node), *state, expanded);
            }
            Firing::Fire(rule) => match &system.rules[rule] {
                SystemRule::Split { left: first, right: second, .. } => {
                    // The second branch gets what `left` leaves. `shifted` adds a vector so many
                    // times, here once, and fails if a count would fall below zero.
                    let taken = widened(left).map(|(counter, count)| (counter, -count));
                    let rest = shifted(vector, taken, 1).ok_or(Hindrance::BelowZero)?;
                    let share = left.iter().copied().filter(|&(_, count)| count > 0).collect();
                    play.add_node(Some(node), *first, share);
                    play.add_node(Some(node), *second, rest);
                }
                SystemRule::Fork { left, right, .. } => {
                    play.add_node(Some(node), *left, vector.clone());
                    play.add_node(Some(node), *right, vector.clone());
                }
                SystemRule::Unary { vector: change, to, .. } => {
                    // For coverability this first raises the node and its ancestors by what the
                    // rule lacks, so the node's vector has to be read again.
                    play.supply(node, widened(change))?;
                    let changed = shifted(&play.nodes[node].vector, widened(change), 1)
                        .ok_or(Hindrance::Overflow)?;
                    play.add_node(Some(node), *to, changed);
                }
            },
        }
        Ok(play)
    }

    /// Makes sure that a change takes no count of a node below zero. For coverability, whatever is
    /// lacking is added to the node and to all its ancestors.
    fn supply(
        &mut self,
        node: usize,
        change: impl Iterator<Item = (Counter, i128)>,
    ) -> Result<(), Hindrance> {
        let mut lacking = Vec::new();
        for (counter, amount) in change {
            let result = i128::from(count_of(&self.nodes[node].vector, counter)) + amount;
            if result < 0 {
                lacking.push((counter, -result));
            }
        }
        if self.task.is_expansive() && !lacking.is_empty() {
            return Err(Hindrance::BelowZero);
        }
        let mut next = Some(node);
        while let Some(ancestor) = next {
            let PlayNode { vector, parent, .. } = &mut self.nodes[ancestor];
            *vector = shifted(vector, lacking.iter().copied(), 1).ok_or(Hindrance::Overflow)?;
            next = *parent;
        }
        Ok(())
    }

    /// A node's id when premises are numbered before conclusions.
    pub fn id(&self, node: usize) -> StepId {
        StepId::new(self.nodes.len() - 1 - node)
    }

    /// The nodes as steps, in the order of their ids. An open node is written as a leaf, and the
    /// checker rejects it unless it really is one.
    pub fn steps(&self) -> Vec<RunStep> {
        let step = |PlayNode { state, vector, by, premises, .. }: &PlayNode| {
            let premises: Premises = premises.iter().map(|&premise| self.id(premise)).collect();
            RunStep {
                state: *state,
                vector: vector.clone(),
                by: by.clone().unwrap_or(Firing::Leaf),
                premises,
            }
        };
        self.nodes.iter().rev().map(step).collect()
    }

    pub fn check(&self, system: &System, budget: &Budget) -> Result<Run, Rejection> {
        Run::check(self.steps(), system, self.task, budget)
    }

    /// Adds an open node as the next premise of `parent`.
    fn add_node(&mut self, parent: Option<usize>, state: StateId, vector: Counts) {
        let node = self.nodes.len();
        if let Some(parent) = parent {
            self.nodes[parent].premises.push(node);
        }
        self.nodes.push(PlayNode { state, vector, by: None, premises: Vec::new(), parent });
    }
}
