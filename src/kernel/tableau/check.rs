//! The tableau checker. Only this file can make a `Tableau`.
//!
//! A tableau comes as a flat list of steps. The checker keeps the lines of the branch that it is
//! on, and a stack of the branches that wait. Each step goes on with the branch on top of the
//! stack, and pushes those that it makes. A step that makes none has closed its branch. This proves
//! `a → a`:
//!
//! ```text
//! rule        cites  worlds  adds the lines
//! root               0       1. normal 0       2. a → a is false at 0
//! connective  2, 1   1       3. a is true at 1     4. a is false at 1
//! clash       3, 4
//! ```
//!
//! The second step would be rejected if it chose the world 0 in place of 1. An implication that is
//! false at 0 has a counterexample at some world, and nothing says that it is a world already
//! named. So that world has to be *new*, with a number above all others on its branch.
//!
//! Acceptance guarantees that no frame of the problem's logic refutes the sequent, which is then
//! provable because the logic is complete for its frames. If some frame did refute it, the lines of
//! one branch would hold there after every step, provided that each world which a rule makes up is
//! new to its branch. But every branch ends in lines that cannot hold.

use crate::kernel::{Claim, Claims, Rejection, TableauRule};
use crate::support::budget::Budget;
use crate::syntax::{Postulates, Problem, WorldName};

/// One use of a rule. The steps of a tableau come from the root down, and a left branch before the
/// right one.
#[derive(Clone, Debug, PartialEq)]
pub struct TableauStep {
    pub rule: TableauRule,
    /// The lines that the rule is applied to. They are counted from 1 at the root, along the step's
    /// own branch.
    pub cites: Vec<usize>,
    /// The worlds that the rule needs and the cited lines do not name, such as new ones.
    pub worlds: Vec<WorldName>,
    /// The lines that it adds to each branch. Those that are not needed may be left out.
    pub branches: Vec<Claims>,
}

impl TableauStep {
    /// The step that marks a branch as left open, in an unfinished tableau.
    pub const OPEN: Self = Self {
        rule: TableauRule::Open,
        cites: Vec::new(),
        worlds: Vec::new(),
        branches: Vec::new(),
    };
}

/// A closed tableau for a problem, by the rules of its logic.
#[derive(Clone, Debug)]
pub struct Tableau {
    problem: Problem,
    steps: Vec<TableauStep>,
}

impl Tableau {
    /// Checks that every step is correct, and that every branch is closed.
    pub fn check(
        steps: Vec<TableauStep>,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        Rejection::unless(
            Self::open_branches(&steps, problem, budget)? == 0,
            "a branch is still open",
        )?;
        Ok(Self { problem: problem.clone(), steps })
    }

    /// Checks every step, and counts the branches that are marked as open. A branch that is neither
    /// closed nor marked is an error.
    pub fn open_branches(
        steps: &[TableauStep],
        problem: &Problem,
        budget: &Budget,
    ) -> Result<usize, Rejection> {
        const WORK_PER_STEP: u64 = 200;
        Rejection::unless(
            problem.has_distribution(),
            "LR has no tableaux, since frames distribute",
        )?;
        let mut marked_open = 0;
        let mut branch = CurrentBranch::default();
        let mut waiting = vec![WaitingBranch { shared: 0, lines: &[] }];
        for (step, number) in steps.iter().zip(1..) {
            budget.spend(WORK_PER_STEP)?;
            let next = waiting.pop().ok_or_else(|| format!("step {number}: no branch is open"))?;
            // Even an unfinished tableau has to have a root.
            if *step == TableauStep::OPEN && number > 1 {
                marked_open += 1;
                continue;
            }
            branch.move_to(next);
            check_step(step, &branch, problem)
                .map_err(|cause| format!("step {number}: {cause}"))?;
            // The left branch goes on the stack last, since its steps come first.
            for lines in step.branches.iter().rev() {
                waiting.push(WaitingBranch { shared: branch.lines.len(), lines });
            }
        }
        Rejection::unless(waiting.is_empty(), "a branch is still open")?;
        Ok(marked_open)
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn steps(&self) -> &[TableauStep] {
        &self.steps
    }

    /// The postulates that its steps use.
    pub fn postulates(&self) -> Postulates {
        postulates_of(&self.steps)
    }
}

/// The postulates that these steps use.
pub fn postulates_of(steps: &[TableauStep]) -> Postulates {
    let used = |step: &TableauStep| {
        if let TableauRule::Postulate(used) = step.rule { Some(used) } else { None }
    };
    steps.iter().filter_map(used).collect()
}

/// A branch whose next step is still to come.
struct WaitingBranch<'a> {
    /// How many lines it shares with the current branch, from the root down.
    shared: usize,
    /// The lines that follow those.
    lines: &'a [Claim],
}

/// The lines from the root down to the step that is being checked.
#[derive(Default)]
struct CurrentBranch {
    lines: Vec<Claim>,
    /// For each line, the least number that is above those of all worlds up to that line.
    first_free: Vec<usize>,
}

impl CurrentBranch {
    fn move_to(&mut self, next: WaitingBranch) {
        self.lines.truncate(next.shared);
        self.first_free.truncate(next.shared);
        for &line in next.lines {
            self.first_free.push(self.first_free_with(line.worlds()));
            self.lines.push(line);
        }
    }

    /// The line with this number, counted from 1.
    fn line(&self, number: usize) -> Option<Claim> {
        self.lines.get(number.checked_sub(1)?).copied()
    }

    /// The least number that is above those of the branch's worlds and of these others.
    fn first_free_with(&self, others: &[WorldName]) -> usize {
        let on_branch = self.first_free.last().copied().unwrap_or(0);
        others.iter().map(|world| world.number() + 1).fold(on_branch, usize::max)
    }
}

/// Checks that a step adds to its branch only what its rule gives.
fn check_step(step: &TableauStep, branch: &CurrentBranch, problem: &Problem) -> Result<(), String> {
    if let TableauRule::Postulate(postulate) = step.rule
        && !problem.logic().demands(postulate)
    {
        return Err(format!("{} lacks the postulate {postulate}", problem.logic()));
    }
    let cited: Option<Vec<_>> = step.cites.iter().map(|&number| branch.line(number)).collect();
    let cited = cited.ok_or("it cites a line that is not on its branch")?;
    let outcome = step
        .rule
        .apply(&cited, &step.worlds, problem)
        .ok_or("its rule does not fit what it cites")?;
    // The new worlds are the last of the step's worlds. Each has to differ from the worlds of the
    // branch, and from the step's own worlds before it.
    for place in step.worlds.len() - outcome.new_worlds..step.worlds.len() {
        let world = step.worlds[place];
        if world.number() < branch.first_free_with(&step.worlds[..place]) {
            return Err(format!(
                "the world {world} is not new: its number has to be the greatest on its branch"
            ));
        }
    }
    if step.branches.len() != outcome.branches.len() {
        return Err(format!("the number of its branches has to be {}", outcome.branches.len()));
    }
    for (written, given) in step.branches.iter().zip(&outcome.branches) {
        if written.is_empty() || written.iter().any(|line| !given.contains(line)) {
            return Err(
                "each of its branches has to have lines, and only those that its rule gives".into(),
            );
        }
    }
    Ok(())
}
