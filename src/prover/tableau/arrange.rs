//! Arranges steps that close every branch as a tree, with only the lines that closing needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::closing::users;
use super::expansion::{Expansion, InstanceId, LineId, LineIds};
use crate::kernel::TableauStep;
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::WorldName;

/// A step, with the lines that it adds to each branch and the node that goes on there.
struct Node {
    step: InstanceId,
    branches: Vec<(LineIds, usize)>,
}

/// A closed subtree, and the lines from above that it cites.
struct Closed {
    node: usize,
    cited: FxHashSet<LineId>,
}

struct Arranger<'a> {
    expansion: &'a Expansion,
    budget: &'a Budget,
    forks: Vec<InstanceId>,
    users: Vec<Vec<InstanceId>>,
    /// The lines of the branch, each with the step that gave it.
    branch: Vec<(LineId, InstanceId)>,
    is_there: Vec<bool>,
    nodes: Vec<Node>,
}

pub fn arrange(
    expansion: &Expansion,
    steps: &[InstanceId],
    budget: &Budget,
) -> Result<Vec<TableauStep>, Stop> {
    let mut arranger = Arranger {
        expansion,
        budget,
        forks: steps
            .iter()
            .copied()
            .filter(|&step| expansion.instances[step].branches.len() > 1)
            .collect(),
        users: users(expansion, steps.iter().copied()),
        branch: Vec::new(),
        is_there: vec![false; expansion.claims.len()],
        nodes: Vec::new(),
    };
    let root = InstanceId::new(0);
    let closed = arranger.close(root, 0)?;
    let lines = expansion.instances[root].branches[0].clone();
    arranger.nodes.push(Node { step: root, branches: vec![(lines, closed.node)] });
    let mut writer = Writer {
        expansion,
        places: FxHashMap::default(),
        numbers: FxHashMap::default(),
        steps: Vec::new(),
    };
    writer.write(&arranger.nodes, arranger.nodes.len() - 1);
    Ok(writer.steps)
}

impl Arranger<'_> {
    /// Closes one branch of a step.
    fn close(&mut self, step: InstanceId, side: usize) -> Result<Closed, Stop> {
        self.budget.afford(400 * self.nodes.len())?;
        let start = self.branch.len();
        let mut closed = match self.extend(step, side) {
            Some(clash) => self.node(clash, Vec::new(), FxHashSet::default()),
            None => grow(|| self.fork())?,
        };
        let added = self.retract(start);
        for given in
            added.chunk_by(|one, other| one.1 == other.1).rev().filter(|given| given[0].1 != step)
        {
            let lines: LineIds = given
                .iter()
                .map(|&(line, _)| line)
                .filter(|line| closed.cited.remove(line))
                .collect();
            if !lines.is_empty() {
                closed = self.node(given[0].1, vec![(lines, closed.node)], closed.cited);
            }
        }
        Ok(closed)
    }

    fn fork(&mut self) -> Result<Closed, Stop> {
        let step = self.best_fork()?;
        let mut branches = Vec::new();
        let mut cited = FxHashSet::default();
        for (side, lines) in self.expansion.instances[step].branches.iter().enumerate() {
            let mut closed = self.close(step, side)?;
            // A side that closes without its own line would have closed without the fork.
            if !closed.cited.remove(&lines[0]) {
                return Ok(closed);
            }
            branches.push((lines.clone(), closed.node));
            cited.extend(closed.cited);
        }
        Ok(self.node(step, branches, cited))
    }

    /// The first of those with the most sides that close at once.
    fn best_fork(&mut self) -> Result<InstanceId, Stop> {
        const MOST_TRIED: usize = 40;
        self.budget.spend(10 * self.forks.len() as u64)?;
        let is_due = |&step: &InstanceId| {
            self.applies(step)
                && !self.expansion.instances[step]
                    .branches
                    .iter()
                    .any(|lines| self.is_there[lines[0]])
        };
        let due: Vec<_> = self.forks.iter().copied().filter(is_due).take(MOST_TRIED).collect();
        let start = self.branch.len();
        let open_sides = |&step: &InstanceId| {
            let stays_open = |&side: &usize| {
                let clash = self.extend(step, side);
                self.retract(start);
                clash.is_none()
            };
            (0..2).filter(stays_open).count()
        };
        due.into_iter().min_by_key(open_sides).ok_or(Stop::Refused)
    }

    fn applies(&self, step: InstanceId) -> bool {
        self.expansion.instances[step].needs.iter().all(|&line| self.is_there[line])
    }

    /// Adds a side's lines, and all that follows with no fork, up to a step that closes the branch.
    fn extend(&mut self, step: InstanceId, side: usize) -> Option<InstanceId> {
        let mut next = self.branch.len();
        self.add(step, side);
        while let Some(&(line, _)) = self.branch.get(next) {
            next += 1;
            self.budget.count_work(20 * (1 + self.users[line].len()) as u64);
            for place in 0..self.users[line].len() {
                let user = self.users[line][place];
                match self.expansion.instances[user].branches.len() {
                    0 if self.applies(user) => return Some(user),
                    1 if self.applies(user) => self.add(user, 0),
                    _ => {}
                }
            }
        }
        None
    }

    fn add(&mut self, step: InstanceId, side: usize) {
        for &line in &self.expansion.instances[step].branches[side] {
            if !std::mem::replace(&mut self.is_there[line], true) {
                self.branch.push((line, step));
            }
        }
    }

    fn retract(&mut self, length: usize) -> Vec<(LineId, InstanceId)> {
        let added = self.branch.split_off(length);
        for &(line, _) in &added {
            self.is_there[line] = false;
        }
        added
    }

    fn node(
        &mut self,
        step: InstanceId,
        branches: Vec<(LineIds, usize)>,
        mut cited: FxHashSet<LineId>,
    ) -> Closed {
        cited.extend(&self.expansion.instances[step].cites);
        self.nodes.push(Node { step, branches });
        Closed { node: self.nodes.len() - 1, cited }
    }
}

/// Numbers the lines and the worlds along each branch.
struct Writer<'a> {
    expansion: &'a Expansion,
    places: FxHashMap<LineId, usize>,
    numbers: FxHashMap<usize, usize>,
    steps: Vec<TableauStep>,
}

impl Writer<'_> {
    fn write(&mut self, nodes: &[Node], node: usize) {
        let Node { step, branches } = &nodes[node];
        let instance = &self.expansion.instances[*step];
        let mut named = Vec::new();
        for world in &instance.worlds {
            if !self.numbers.contains_key(&world.number()) {
                self.numbers.insert(world.number(), self.numbers.len());
                named.push(world.number());
            }
        }
        let renamed =
            |world: WorldName| world.replaced(WorldName::new(self.numbers[&world.number()]));
        let claims = |lines: &LineIds| {
            lines.iter().map(|&line| self.expansion.claims[line].renamed(renamed)).collect()
        };
        self.steps.push(TableauStep {
            rule: instance.rule,
            cites: instance.cites.iter().map(|line| self.places[line]).collect(),
            worlds: instance.worlds.iter().copied().map(renamed).collect(),
            branches: branches.iter().map(|(lines, _)| claims(lines)).collect(),
        });
        for (lines, next) in branches {
            for &line in lines {
                self.places.insert(line, self.places.len() + 1);
            }
            grow(|| self.write(nodes, *next));
            for line in lines {
                self.places.remove(line);
            }
        }
        for world in named {
            self.numbers.remove(&world);
        }
    }
}
