//! A tableau that is being made by hand.

use super::moves::clash;
use crate::kernel::{Claim, Rejection, Tableau, TableauRule, TableauStep};
use crate::support::budget::Budget;
use crate::syntax::{Problem, WorldName};

/// The kernel has accepted each of its steps. Some of its branches may be open.
#[derive(Clone, Debug)]
pub struct TableauDraft {
    pub problem: Problem,
    steps: Vec<TableauStep>,
}

impl TableauDraft {
    /// With just its root.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let mut problem = problem.clone();
        problem.add_curried();
        let worlds = vec![WorldName::new(0)];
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

    /// With these steps in the place of one, and of all that stands below that.
    pub fn grafted(
        &self,
        step: usize,
        steps: Vec<TableauStep>,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let mut end = step;
        let mut waiting = 1;
        while waiting > 0 {
            waiting = waiting - 1 + self.steps[end].branches.len();
            end += 1;
        }
        let steps = [&self.steps[..step], &steps, &self.steps[end..]].concat();
        Self::checked(steps, self.problem.clone(), budget)
    }

    /// With a move made at the open end of this branch. Each new branch that has a clash closes at once.
    pub fn grown(
        &self,
        end: usize,
        branch: &[Claim],
        by: &TableauStep,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let ends = by
            .branches
            .iter()
            .map(|lines| clash(&[branch, lines].concat()).unwrap_or(TableauStep::OPEN));
        self.grafted(end, [by.clone()].into_iter().chain(ends).collect(), budget)
    }
}
