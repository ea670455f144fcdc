//! A tableau that is being made by hand.
//!
//! Its steps are listed as the kernel wants them: from the root down, and a left branch before the
//! right one. Each open branch ends in the step `TableauStep::OPEN`. A change gives a new draft,
//! and the kernel checks that as a whole.

use super::moves::clash;
use crate::kernel::{Claim, Rejection, Tableau, TableauRule, TableauStep};
use crate::support::budget::Budget;
use crate::syntax::{Problem, WorldName};

/// A tableau whose steps the kernel has accepted, but whose branches may still be open.
#[derive(Clone, Debug)]
pub struct TableauDraft {
    pub problem: Problem,
    steps: Vec<TableauStep>,
}

impl TableauDraft {
    /// Returns the draft that has only its root, with one open branch.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let mut problem = problem.clone();
        // The root needs the whole sequent as one formula.
        problem.add_curried();
        let worlds = vec![WorldName::new(0)];
        // If the problem has no tableaux, the rule gives nothing, and the check below says why.
        let branches =
            TableauRule::Root.apply(&[], &worlds, &problem).map(|root| root.branches.to_vec());
        let root = TableauStep {
            rule: TableauRule::Root,
            cites: Vec::new(),
            worlds,
            branches: branches.unwrap_or_default(),
        };
        Self::checked(vec![root, TableauStep::OPEN], problem, budget)
    }

    /// Makes a draft of these steps, unless the kernel rejects one.
    pub fn checked(
        steps: Vec<TableauStep>,
        problem: Problem,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        Tableau::open_branches(&steps, &problem, budget)?;
        Ok(Self { problem, steps })
    }

    pub fn of(tableau: &Tableau) -> Self {
        Self { problem: tableau.problem().clone(), steps: tableau.steps().into() }
    }

    pub fn steps(&self) -> &[TableauStep] {
        &self.steps
    }

    pub fn is_closed(&self) -> bool {
        !self.steps.contains(&TableauStep::OPEN)
    }

    /// Returns the draft in which `steps` replace the step at the index `step` and all below it.
    pub fn with_subtree(
        &self,
        step: usize,
        steps: Vec<TableauStep>,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let end = self.end_of_subtree(step);
        let steps = [&self.steps[..step], &steps, &self.steps[end..]].concat();
        Self::checked(steps, self.problem.clone(), budget)
    }

    /// Returns the index just past the last step below `step`.
    fn end_of_subtree(&self, step: usize) -> usize {
        let mut end = step;
        // Each step continues one unfinished branch, and starts one for each of its sides.
        let mut unfinished = 1;
        while unfinished > 0 {
            unfinished = unfinished - 1 + self.steps[end].branches.len();
            end += 1;
        }
        end
    }

    /// Returns the draft with the move `by` made on an open branch, which has the lines `branch`
    /// and ends in the step at the index `end`. Each new branch on which a formula is both true and
    /// false at one world is closed at once.
    pub fn with_move(
        &self,
        end: usize,
        branch: &[Claim],
        by: &TableauStep,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let mut steps = vec![by.clone()];
        for lines in &by.branches {
            let longer_branch = [branch, lines].concat();
            steps.push(clash(&longer_branch).unwrap_or(TableauStep::OPEN));
        }
        self.with_subtree(end, steps, budget)
    }
}
