//! The *marks*: the oracle's verdicts on the open goals of an unfinished proof, the *draft*. They
//! are fetched in the background. A goal is known by its *route*, which says at each step from the
//! root which premise to take.
//!
//! A goal is *dead* if it is unprovable. For the first dead goal we also look for the cause, by
//! walking from it towards the root until a sequent is provable. The move made there lost the
//! proof:
//!
//! ```text
//! |- a     a, b |- b
//! ------------------ →L       The left goal is dead, and the sequent below it is provable.
//! a, a -> b |- b              So this split lost the proof: it had to send a to the left.
//! ```

use rustc_hash::FxHashMap;

use super::MOST_GOALS;
use crate::app::jobs::{Job, JobPool};
use crate::kernel::{Judgement, Rule};
use crate::prover::decide::{Verdict, judge};
use crate::prover::derivations::{Draft, Effort, Route};
use crate::support::budget::Budget;
use crate::syntax::{FormulaId, Problem};

/// What made a goal unprovable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeadGoalCause {
    /// The move that stands this many steps above the root, on the way to the goal.
    LosingMove(usize),
    /// A focus that would have been right, had a copy of this hypothesis been kept.
    MissingCopy(FormulaId),
    /// No move is at fault, since the root has no proof.
    UnprovableSequent,
    /// The search for the cause is still running, or has given up.
    Unknown,
}

/// The verdicts that have been asked for, whether they have come or not.
#[derive(Default)]
pub struct Marks {
    verdicts: FxHashMap<Judgement, Job<Verdict>>,
    /// The route to the first dead goal of the current version, and the search for its cause.
    first_dead: Option<(Route, Job<DeadGoalCause>)>,
}

impl Marks {
    /// The most goals that are being judged at one time.
    const AT_ONCE: usize = 4;

    /// Returns the verdict on a goal, or `None` if it has not come yet.
    pub fn verdict(&self, goal: &Judgement) -> Option<Verdict> {
        self.verdicts.get(goal)?.get().copied()
    }

    /// Returns the route to the first goal that was found dead, and its cause as far as it is
    /// known.
    pub fn first_dead_goal(&self) -> Option<(&Route, DeadGoalCause)> {
        let (route, job) = self.first_dead.as_ref()?;
        Some((route, job.get().copied().unwrap_or(DeadGoalCause::Unknown)))
    }

    /// Call this when the draft has changed. Definite verdicts stay true and are kept, but searches
    /// for goals that may be gone are dropped.
    pub fn reset(&mut self) {
        self.verdicts
            .retain(|_, job| job.get().is_some_and(|&verdict| verdict != Verdict::Unknown));
        self.first_dead = None;
    }

    /// Starts the jobs that are needed next.
    pub fn update(&mut self, draft: &Draft, jobs: &JobPool) {
        self.ask_for_verdicts(draft, jobs);
        if self.first_dead.is_none() {
            self.first_dead = self.investigate_first_dead_goal(draft, jobs);
        }
    }

    fn ask_for_verdicts(&mut self, draft: &Draft, jobs: &JobPool) {
        let running = self.verdicts.values().filter(|job| job.get().is_none()).count();
        let unasked: Vec<_> = open_sequents(draft)
            .filter(|goal| !self.verdicts.contains_key(goal))
            .take(Self::AT_ONCE - running)
            .collect();
        for goal in unasked {
            let problem = draft.problem.clone();
            let asked = goal.clone();
            let job = jobs.start(move |budget| verdict(&problem, &asked, budget));
            self.verdicts.insert(goal.clone(), job);
        }
    }

    /// Finds the first goal that is known to be dead, and starts the search for its cause.
    fn investigate_first_dead_goal(
        &self,
        draft: &Draft,
        jobs: &JobPool,
    ) -> Option<(Route, Job<DeadGoalCause>)> {
        let is_dead = |goal: &Judgement| self.verdict(goal) == Some(Verdict::Unprovable);
        // This runs after every event, so we list the routes only if there is one to find.
        if !open_sequents(draft).any(is_dead) {
            return None;
        }
        for route in draft.open_goals(MOST_GOALS) {
            let steps = draft.steps(&route).into_iter();
            let sequents: Vec<_> =
                steps.map(|step| draft.proof()[step].conclusion.clone()).collect();
            if sequents.last().is_some_and(is_dead) {
                let problem = draft.problem.clone();
                let job = jobs.start(move |budget| find_cause(&problem, &sequents, budget));
                return Some((route, job));
            }
        }
        None
    }
}

fn open_sequents(draft: &Draft) -> impl Iterator<Item = &Judgement> {
    let steps = draft.proof().steps.iter();
    steps.filter(|step| step.rule == Rule::Open).map(|step| &step.conclusion)
}

fn verdict(problem: &Problem, goal: &Judgement, budget: &Budget) -> Verdict {
    match judge(problem, goal, Effort::Verdict, budget) {
        Ok(Some(_)) => Verdict::Provable,
        Ok(None) => Verdict::Unprovable,
        Err(_) => Verdict::Unknown,
    }
}

/// Finds what made a goal dead. `sequents` lead from the root to that goal.
fn find_cause(problem: &Problem, sequents: &[Judgement], budget: &Budget) -> DeadGoalCause {
    for (depth, pair) in sequents.windows(2).enumerate().rev() {
        let before = &pair[0];
        let after = &pair[1];
        match verdict(problem, before, budget) {
            Verdict::Unprovable => continue,
            Verdict::Unknown => return DeadGoalCause::Unknown,
            Verdict::Provable => {}
        }
        // To focus on a hypothesis uses it up. If that is all that went wrong, the choice was good.
        if before.focus.is_none()
            && let Some(focus) = after.focus
        {
            let with_copy = after.under(after.context.with(focus));
            if verdict(problem, &with_copy, budget) == Verdict::Provable {
                return DeadGoalCause::MissingCopy(focus);
            }
        }
        return DeadGoalCause::LosingMove(depth);
    }
    DeadGoalCause::UnprovableSequent
}
