//! The tableau checker. Only this file can make a `Tableau`.

use crate::kernel::{Claim, Claims, Rejection, TableauRule};
use crate::support::budget::Budget;
use crate::syntax::{Postulates, Problem, WorldName};

/// One use of a rule. The steps of a tableau come from the root down, and a left branch before the right one.
#[derive(Clone, Debug, PartialEq)]
pub struct TableauStep {
    pub rule: TableauRule,
    /// Lines of its own branch, counted from 1 at the root.
    pub cites: Vec<usize>,
    pub worlds: Vec<WorldName>,
    /// The lines that it adds to each branch. Those that are not needed may be left out.
    pub branches: Vec<Claims>,
}

impl TableauStep {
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

    /// Checks every step, and counts the branches that are marked as open.
    pub fn open_branches(
        steps: &[TableauStep],
        problem: &Problem,
        budget: &Budget,
    ) -> Result<usize, Rejection> {
        let mut marked = 0;
        Rejection::unless(
            problem.has_distribution(),
            "LR has no tableaux, since frames distribute",
        )?;
        // Each line with the first number that no world up to it has.
        let mut branch: Vec<(Claim, usize)> = Vec::new();
        // The branches that are still open, each as the length of what it shares and its own first lines.
        let mut open: Vec<(usize, &[Claim])> = vec![(0, &[])];
        for (step, number) in steps.iter().zip(1..) {
            budget.spend(200)?;
            let (shared, lines) =
                open.pop().ok_or_else(|| format!("step {number}: no branch is open"))?;
            if *step == TableauStep::OPEN && number > 1 {
                marked += 1;
                continue;
            }
            branch.truncate(shared);
            for &line in lines {
                let free = first_free(line.worlds(), branch.last().map_or(0, |&(_, free)| free));
                branch.push((line, free));
            }
            check_step(step, &branch, problem)
                .map_err(|cause| format!("step {number}: {cause}"))?;
            open.extend(step.branches.iter().rev().map(|lines| (branch.len(), &lines[..])));
        }
        Rejection::unless(open.is_empty(), "a branch is still open")?;
        Ok(marked)
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn steps(&self) -> &[TableauStep] {
        &self.steps
    }

    pub fn postulates(&self) -> Postulates {
        postulates_of(&self.steps)
    }
}

pub fn postulates_of(steps: &[TableauStep]) -> Postulates {
    let used = |step: &TableauStep| {
        if let TableauRule::Postulate(used) = step.rule { Some(used) } else { None }
    };
    steps.iter().filter_map(used).collect()
}

fn first_free(worlds: &[WorldName], known: usize) -> usize {
    worlds.iter().map(|world| world.number() + 1).fold(known, usize::max)
}

fn check_step(
    step: &TableauStep,
    branch: &[(Claim, usize)],
    problem: &Problem,
) -> Result<(), String> {
    if let TableauRule::Postulate(postulate) = step.rule
        && !problem.logic().demands(postulate)
    {
        return Err(format!("{} lacks the postulate {postulate}", problem.logic()));
    }
    let line = |number: &usize| Some(branch.get(number.checked_sub(1)?)?.0);
    let cited: Option<Vec<_>> = step.cites.iter().map(line).collect();
    let cited = cited.ok_or("it cites a line that is not on its branch")?;
    let outcome = step
        .rule
        .apply(&cited, &step.worlds, problem)
        .ok_or("its rule does not fit what it cites")?;
    let free = branch.last().map_or(0, |&(_, free)| free);
    for place in step.worlds.len() - outcome.new_worlds..step.worlds.len() {
        let world = step.worlds[place];
        if world.number() < first_free(&step.worlds[..place], free) {
            return Err(format!(
                "the world {world} is not new: its number has to be the greatest on its branch"
            ));
        }
    }
    if step.branches.len() != outcome.branches.len() {
        return Err(format!("the number of its branches has to be {}", outcome.branches.len()));
    }
    let is_given = |(own, given): (&Claims, &Claims)| {
        !own.is_empty() && own.iter().all(|line| given.contains(line))
    };
    if !step.branches.iter().zip(&outcome.branches).all(is_given) {
        return Err(
            "each of its branches has to have lines, and only those that its rule gives".into()
        );
    }
    Ok(())
}
