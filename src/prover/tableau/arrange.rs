//! Arranges steps that are known to close every branch as a tree, with only the lines it needs.
//!
//! An *expansion* is a pool of all the lines that the rules have given so far, on whichever branch,
//! and of the steps, or *instances*, that gave them. A step *needs* some lines on the branch, and
//! gives lines to each of its *sides*. It has two sides if it forks, and none if it closes the
//! branch.
//!
//! A branch is first extended by every step that does not fork. If that closes it, good; if not, it
//! takes the fork with the most sides that close at once, and each side is treated in the same way.
//! On the way back up, a line is kept only if a step below cites it, and a step only if one of its
//! lines is kept.
//!
//! For `a & b -> a`, the step for ∧ gives "a is true at 1" and "b is true at 1". The clash cites
//! only the first, so the tableau does not show the second.

use rustc_hash::{FxHashMap, FxHashSet};

use super::closing::users_by_line;
use super::expansion::{Expansion, InstanceId, LineId, LineIds, ROOT_INSTANCE};
use crate::kernel::TableauStep;
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::WorldName;

/// The index of the one side of a step that neither forks nor closes. An instance lists the lines
/// of each side in its field `branches`.
const ONLY_SIDE: usize = 0;

/// A step in the tree, which is also called a *node*.
struct ArrangedStep {
    step: InstanceId,
    sides: Vec<ArrangedSide>,
}

/// One side of a step in the tree.
struct ArrangedSide {
    /// The lines that the step adds to this side.
    lines: LineIds,
    /// The index of the node that comes next on this side.
    next: usize,
}

/// A subtree in which every branch is closed.
struct ClosedSubtree {
    /// The index of its top node.
    node: usize,
    /// The lines from above it that it cites.
    cited: FxHashSet<LineId>,
}

/// A line of the present branch.
#[derive(Clone, Copy)]
struct GivenLine {
    line: LineId,
    given_by: InstanceId,
}

/// Builds the tree by a depth-first walk over its branches.
struct Arranger<'a> {
    expansion: &'a Expansion,
    budget: &'a Budget,
    /// The steps that fork.
    forks: Vec<InstanceId>,
    /// For each line, the steps that need it.
    users: Vec<Vec<InstanceId>>,
    branch: Vec<GivenLine>,
    /// For each line, whether it is in `branch`.
    is_on_branch: Vec<bool>,
    /// The nodes of the tree, each after those below it.
    nodes: Vec<ArrangedStep>,
}

/// Returns a closed tableau made of some of `steps`, which must be enough to close every branch.
pub fn arrange(
    expansion: &Expansion,
    steps: &[InstanceId],
    budget: &Budget,
) -> Result<Vec<TableauStep>, Stop> {
    let is_fork = |&step: &InstanceId| expansion.instances[step].branches.len() > 1;
    let mut arranger = Arranger {
        expansion,
        budget,
        forks: steps.iter().copied().filter(is_fork).collect(),
        users: users_by_line(expansion, steps.iter().copied()),
        branch: Vec::new(),
        is_on_branch: vec![false; expansion.claims.len()],
        nodes: Vec::new(),
    };
    let below_root = arranger.close(ROOT_INSTANCE, ONLY_SIDE)?;
    // The root keeps all its lines, cited or not.
    let lines = expansion.instances[ROOT_INSTANCE].branches[ONLY_SIDE].clone();
    let sides = vec![ArrangedSide { lines, next: below_root.node }];
    arranger.nodes.push(ArrangedStep { step: ROOT_INSTANCE, sides });

    let mut writer = TableauStepWriter {
        expansion,
        line_numbers: FxHashMap::default(),
        world_numbers: FxHashMap::default(),
        steps: Vec::new(),
    };
    writer.write(&arranger.nodes, arranger.nodes.len() - 1);
    Ok(writer.steps)
}

impl Arranger<'_> {
    /// Returns the subtree that goes below one side of a step. The branch is left as it was found.
    fn close(&mut self, step: InstanceId, side: usize) -> Result<ClosedSubtree, Stop> {
        const BYTES_PER_NODE: usize = 400;
        self.budget.afford(BYTES_PER_NODE * self.nodes.len())?;
        let start = self.branch.len();
        let mut closed = match self.extend(step, side) {
            Some(closing_step) => self.add_node(closing_step, Vec::new(), FxHashSet::default()),
            None => grow(|| self.fork())?,
        };
        // Put the steps that extended the branch on top of the subtree, the last one first.
        let added = self.retract(start);
        for of_one_step in added.chunk_by(|one, other| one.given_by == other.given_by).rev() {
            let given_by = of_one_step[0].given_by;
            // The caller makes the node for `step` itself.
            if given_by == step {
                continue;
            }
            // A cited line that this step gives is kept, and no longer has to come from above.
            let mut lines = LineIds::new();
            for given in of_one_step {
                if closed.cited.remove(&given.line) {
                    lines.push(given.line);
                }
            }
            if !lines.is_empty() {
                let sides = vec![ArrangedSide { lines, next: closed.node }];
                closed = self.add_node(given_by, sides, closed.cited);
            }
        }
        Ok(closed)
    }

    /// Closes a branch on which only forks are left to take.
    fn fork(&mut self) -> Result<ClosedSubtree, Stop> {
        let step = self.best_fork()?;
        let mut sides = Vec::new();
        let mut cited = FxHashSet::default();
        for (side, lines) in self.expansion.instances[step].branches.iter().enumerate() {
            let mut closed = self.close(step, side)?;
            // A fork gives one line to each side. A side that closes without citing it would have
            // closed without the fork.
            let cites_own_line = closed.cited.remove(&lines[0]);
            if !cites_own_line {
                return Ok(closed);
            }
            sides.push(ArrangedSide { lines: lines.clone(), next: closed.node });
            cited.extend(closed.cited);
        }
        Ok(self.add_node(step, sides, cited))
    }

    /// Returns the first of the forks that leave the fewest sides open.
    fn best_fork(&mut self) -> Result<InstanceId, Stop> {
        const MOST_TRIED: usize = 40;
        self.budget.spend(10 * self.forks.len() as u64)?;
        // A fork is due if it applies and has not been taken. Only the first few are compared.
        let is_due = |&step: &InstanceId| self.applies(step) && !self.has_side_of(step);
        let due: Vec<_> = self.forks.iter().copied().filter(is_due).take(MOST_TRIED).collect();
        // The caller of `arrange` has made sure that the steps suffice, so only a bug leaves no
        // fork.
        due.into_iter().min_by_key(|&step| self.sides_left_open(step)).ok_or(Stop::Refused)
    }

    /// Counts the sides of a fork that do not close without another fork.
    fn sides_left_open(&mut self, fork: InstanceId) -> usize {
        let start = self.branch.len();
        let mut open = 0;
        for side in 0..2 {
            if self.extend(fork, side).is_none() {
                open += 1;
            }
            self.retract(start);
        }
        open
    }

    /// Whether the branch has all that a step needs.
    fn applies(&self, step: InstanceId) -> bool {
        self.expansion.instances[step].needs.iter().all(|&line| self.is_on_branch[line])
    }

    /// Whether the branch has the line of one side of a fork already.
    fn has_side_of(&self, fork: InstanceId) -> bool {
        self.expansion.instances[fork].branches.iter().any(|lines| self.is_on_branch[lines[0]])
    }

    /// Adds the lines of one side of a step, and all that follows without a fork. It stops at the
    /// first step that closes the branch, and returns that.
    fn extend(&mut self, step: InstanceId, side: usize) -> Option<InstanceId> {
        // The new part of the branch is its own queue.
        let mut next = self.branch.len();
        self.add_lines(step, side);
        while let Some(&GivenLine { line, .. }) = self.branch.get(next) {
            next += 1;
            self.budget.count_work(20 * (1 + self.users[line].len()) as u64);
            for place in 0..self.users[line].len() {
                let user = self.users[line][place];
                let sides = self.expansion.instances[user].branches.len();
                if sides > 1 || !self.applies(user) {
                    continue;
                }
                if sides == 0 {
                    return Some(user);
                }
                self.add_lines(user, ONLY_SIDE);
            }
        }
        None
    }

    fn add_lines(&mut self, step: InstanceId, side: usize) {
        for &line in &self.expansion.instances[step].branches[side] {
            if !self.is_on_branch[line] {
                self.is_on_branch[line] = true;
                self.branch.push(GivenLine { line, given_by: step });
            }
        }
    }

    /// Cuts the branch back to `length` lines, and returns the others.
    fn retract(&mut self, length: usize) -> Vec<GivenLine> {
        let removed = self.branch.split_off(length);
        for given in &removed {
            self.is_on_branch[given.line] = false;
        }
        removed
    }

    /// Puts a step on top of its sides, which between them cite the lines `cited` from above it.
    fn add_node(
        &mut self,
        step: InstanceId,
        sides: Vec<ArrangedSide>,
        mut cited: FxHashSet<LineId>,
    ) -> ClosedSubtree {
        cited.extend(&self.expansion.instances[step].cites);
        self.nodes.push(ArrangedStep { step, sides });
        ClosedSubtree { node: self.nodes.len() - 1, cited }
    }
}

/// Writes the tree in the kernel's form, in which lines and worlds are numbered along each branch.
struct TableauStepWriter<'a> {
    expansion: &'a Expansion,
    /// The number of each line of the present branch, from 1.
    line_numbers: FxHashMap<LineId, usize>,
    /// For each world of the present branch, its number there by its number in the expansion.
    world_numbers: FxHashMap<usize, usize>,
    steps: Vec<TableauStep>,
}

impl TableauStepWriter<'_> {
    /// Writes a node and all below it, and leaves the numbering as it was found.
    fn write(&mut self, nodes: &[ArrangedStep], node: usize) {
        let ArrangedStep { step, sides } = &nodes[node];
        // A world that is new to the branch gets the next free number.
        let mut new_worlds = Vec::new();
        for world in &self.expansion.instances[*step].worlds {
            if !self.world_numbers.contains_key(&world.number()) {
                self.world_numbers.insert(world.number(), self.world_numbers.len());
                new_worlds.push(world.number());
            }
        }
        self.steps.push(self.numbered(*step, sides));
        for ArrangedSide { lines, next } in sides {
            for &line in lines {
                self.line_numbers.insert(line, self.line_numbers.len() + 1);
            }
            grow(|| self.write(nodes, *next));
            for line in lines {
                self.line_numbers.remove(line);
            }
        }
        for world in new_worlds {
            self.world_numbers.remove(&world);
        }
    }

    /// Returns one step with the branch's own numbers for its lines and worlds.
    fn numbered(&self, step: InstanceId, sides: &[ArrangedSide]) -> TableauStep {
        let instance = &self.expansion.instances[step];
        // `replaced` changes the number of a world, and keeps its star.
        let renamed =
            |world: WorldName| world.replaced(WorldName::new(self.world_numbers[&world.number()]));
        let claims = |side: &ArrangedSide| {
            side.lines.iter().map(|&line| self.expansion.claims[line].renamed(renamed)).collect()
        };
        TableauStep {
            rule: instance.rule,
            cites: instance.cites.iter().map(|line| self.line_numbers[line]).collect(),
            worlds: instance.worlds.iter().copied().map(renamed).collect(),
            branches: sides.iter().map(claims).collect(),
        }
    }
}
