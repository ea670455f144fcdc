//! The oracle's verdicts on the open goals of a draft, fetched in the background.

use rustc_hash::FxHashMap;

use crate::app::jobs::{Job, JobPool};
use crate::kernel::{Judgement, Rule};
use crate::prover::decide::{Verdict, judge};
use crate::prover::derivations::{Draft, Effort, Route};
use crate::support::budget::Budget;
use crate::syntax::{FormulaId, Problem};

/// What made a goal unprovable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// The move at this depth on the way to it.
    Move(usize),
    /// A focus that would have been right, had a copy of this hypothesis been kept.
    Uncopied(FormulaId),
    TheSequent,
    Unknown,
}

#[derive(Default)]
pub struct Marks {
    verdicts: FxHashMap<Judgement, Job<Verdict>>,
    /// The first dead goal of this version of the draft.
    blame: Option<(Route, Job<Blame>)>,
}

impl Marks {
    const AT_ONCE: usize = 4;

    pub fn verdict(&self, goal: &Judgement) -> Option<Verdict> {
        self.verdicts.get(goal)?.get().copied()
    }

    pub fn blame(&self) -> Option<(&Route, Blame)> {
        self.blame
            .as_ref()
            .map(|(route, job)| (route, job.get().copied().unwrap_or(Blame::Unknown)))
    }

    /// The draft has changed. Verdicts stay true, but searches for goals that may be gone are dropped.
    pub fn reset(&mut self) {
        self.verdicts
            .retain(|_, job| job.get().is_some_and(|&verdict| verdict != Verdict::Unknown));
        self.blame = None;
    }

    pub fn update(&mut self, draft: &Draft, jobs: &JobPool) {
        let proof = draft.proof();
        let goals = || {
            proof.steps.iter().filter(|step| step.rule == Rule::Open).map(|step| &step.conclusion)
        };
        let running = self.verdicts.values().filter(|job| job.get().is_none()).count();
        let unasked: Vec<_> = goals()
            .filter(|goal| !self.verdicts.contains_key(goal))
            .take(Self::AT_ONCE - running)
            .collect();
        for goal in unasked {
            let problem = draft.problem.clone();
            let asked = goal.clone();
            self.verdicts
                .insert(goal.clone(), jobs.start(move |budget| verdict(&problem, &asked, budget)));
        }
        let is_dead = |goal: &Judgement| self.verdict(goal) == Some(Verdict::Unprovable);
        if self.blame.is_some() || !goals().any(is_dead) {
            return;
        }
        let ways = draft.open_goals(1_000).into_iter().map(|route| {
            (
                draft
                    .steps(&route)
                    .into_iter()
                    .map(|step| proof[step].conclusion.clone())
                    .collect::<Vec<_>>(),
                route,
            )
        });
        let dead = ways.into_iter().find(|(way, _)| way.last().is_some_and(is_dead));
        self.blame = dead.map(|(way, route)| {
            let problem = draft.problem.clone();
            (route, jobs.start(move |budget| blame(&problem, &way, budget)))
        });
    }
}

fn verdict(problem: &Problem, goal: &Judgement, budget: &Budget) -> Verdict {
    match judge(problem, goal, Effort::Verdict, budget) {
        Ok(Some(_)) => Verdict::Provable,
        Ok(None) => Verdict::Unprovable,
        Err(_) => Verdict::Unknown,
    }
}

/// The last sequent on the way that was still provable is where the losing move was made.
fn blame(problem: &Problem, way: &[Judgement], budget: &Budget) -> Blame {
    let verdicts = way
        .iter()
        .enumerate()
        .rev()
        .skip(1)
        .map(|(depth, goal)| (depth, verdict(problem, goal, budget)));
    match verdicts.into_iter().find(|&(_, verdict)| verdict != Verdict::Unprovable) {
        Some((depth, Verdict::Provable)) => {
            let before = &way[depth];
            let after = &way[depth + 1];
            let works_with_a_copy = |&focus: &FormulaId| {
                verdict(problem, &after.under(after.context.with(focus)), budget)
                    == Verdict::Provable
            };
            after
                .focus
                .filter(|_| before.focus.is_none())
                .filter(works_with_a_copy)
                .map_or(Blame::Move(depth), Blame::Uncopied)
        }
        Some(_) => Blame::Unknown,
        None => Blame::TheSequent,
    }
}
