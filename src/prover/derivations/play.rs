//! A deduction tree of a system, grown by hand from the root.

use crate::kernel::{
    Counts, Firing, Premises, Rejection, Run, RunStep, StateId, StepId, System, SystemRule,
    SystemTask, count_of, shifted, widened,
};
use crate::support::budget::Budget;

#[derive(Clone, Debug)]
pub struct PlayNode {
    pub state: StateId,
    pub vector: Counts,
    /// `None` while the node is open.
    pub by: Option<Firing>,
    pub premises: Vec<usize>,
    parent: Option<usize>,
}

/// Why a rule cannot fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hindrance {
    BelowZero,
    Overflow,
}

/// The root is the first node, and premises come after their conclusion.
#[derive(Clone, Debug)]
pub struct Play {
    pub task: SystemTask,
    pub nodes: Vec<PlayNode>,
}

impl Play {
    pub fn new(system: &System, task: SystemTask) -> Self {
        let mut play = Self { task, nodes: Vec::new() };
        play.grow(None, system.root, Counts::new());
        play
    }

    /// The open node that moves apply to: the first of the latest split, so that a branch is followed to its end.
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

    pub fn moves(&self, system: &System, node: usize) -> Vec<Firing> {
        let PlayNode { state, vector, .. } = &self.nodes[node];
        let leaf = (*state == system.leaf && vector.is_empty()).then_some(Firing::Leaf);
        let rules = (0..system.rules.len()).filter(|&rule| system.rules[rule].from() == *state);
        let expansions = vector
            .iter()
            .filter(|_| self.task.is_expansive())
            .map(|&(counter, _)| Firing::Expand { counter, times: 1 });
        leaf.into_iter().chain(rules.map(Firing::Fire)).chain(expansions).collect()
    }

    /// The tree after a move. `left` is what a split gives its first branch. For coverability, whatever a
    /// rule lacks is added to the root's vector and handed up to it.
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
            // Nobody is offered a repeat; the checker would refuse it without its premise.
            Firing::Leaf | Firing::Repeat { .. } => {}
            Firing::Expand { counter, times } => {
                play.grow(
                    Some(node),
                    *state,
                    shifted(vector, [(counter, 1)], times).ok_or(Hindrance::Overflow)?,
                );
            }
            Firing::Fire(rule) => match &system.rules[rule] {
                SystemRule::Split { left: first, right: second, .. } => {
                    let rest = shifted(vector, widened(left).map(|(counter, n)| (counter, -n)), 1)
                        .ok_or(Hindrance::BelowZero)?;
                    play.grow(
                        Some(node),
                        *first,
                        left.iter().copied().filter(|&(_, n)| n > 0).collect(),
                    );
                    play.grow(Some(node), *second, rest);
                }
                SystemRule::Fork { left, right, .. } => {
                    play.grow(Some(node), *left, vector.clone());
                    play.grow(Some(node), *right, vector.clone());
                }
                SystemRule::Unary { vector: change, to, .. } => {
                    let lacking = widened(change)
                        .map(|(counter, n)| (counter, -n - i128::from(count_of(vector, counter))));
                    let lacking: Vec<_> = lacking.filter(|&(_, n)| n > 0).collect();
                    if self.task.is_expansive() && !lacking.is_empty() {
                        return Err(Hindrance::BelowZero);
                    }
                    for ancestor in
                        std::iter::successors(Some(node), |&below| self.nodes[below].parent)
                    {
                        let raised =
                            shifted(&self.nodes[ancestor].vector, lacking.iter().copied(), 1);
                        play.nodes[ancestor].vector = raised.ok_or(Hindrance::Overflow)?;
                    }
                    play.grow(
                        Some(node),
                        *to,
                        shifted(&play.nodes[node].vector, widened(change), 1)
                            .ok_or(Hindrance::Overflow)?,
                    );
                }
            },
        }
        Ok(play)
    }

    /// A node's id when premises are numbered before conclusions.
    pub fn id(&self, node: usize) -> StepId {
        StepId::new(self.nodes.len() - 1 - node)
    }

    /// The nodes in the order of their ids. An open one passes for a leaf, which the checker will not let by.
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

    fn grow(&mut self, parent: Option<usize>, state: StateId, vector: Counts) {
        let node = self.nodes.len();
        if let Some(parent) = parent {
            self.nodes[parent].premises.push(node);
        }
        self.nodes.push(PlayNode { state, vector, by: None, premises: Vec::new(), parent });
    }
}
