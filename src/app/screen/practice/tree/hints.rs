//! Gives hints for a sequent proof in grades, one for each press of `h`.
//!
//! The oracle proves the goal at the cursor. The first grade names the first move of that proof.
//! The second says how the hypotheses are shared out, if a split comes next. The third makes that
//! first move, and the fourth finishes the goal. A goal is known by its *route*, which says at each
//! step from the root which premise to take.

use super::TreeEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::{Editor, HintLevel};
use crate::kernel::{Calculus, Derivation, Judgement, Rule};
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::decide::judge;
use crate::prover::derivations::{Advice, Effort, Route, Shares, unfocused};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Problem;

/// The oracle's proof of a goal.
#[derive(Clone)]
pub struct SolvedGoal {
    /// The problem, with any formulas that the proof has added to its arena.
    problem: Problem,
    /// The proof in the user's calculus. For a goal of classroom size it is a shortest one.
    pub derivation: Derivation,
}

/// Has the oracle prove a goal. Returns `None` if that is unprovable.
pub fn solve(
    problem: &Problem,
    goal: &Judgement,
    calculus: Calculus,
    budget: &Budget,
) -> Result<Option<SolvedGoal>, Stop> {
    let Some(proof) = judge(problem, goal, Effort::Evidence, budget)? else { return Ok(None) };
    let derivation =
        if calculus == Calculus::Gentzen { unfocused(&proof) } else { Derivation::clone(&proof) };
    Ok(Some(SolvedGoal { problem: proof.problem().clone(), derivation }))
}

impl TreeEditor {
    /// Starts the search for the goal at the cursor. After a hint has made a move, the search is
    /// for the goal where it did so, since that is the one to finish.
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        let route = self.view.path().route();
        if self.hints.level == HintLevel::Finish {
            self.view.go_along(&self.hinted_goal);
        } else if self.hinted_goal != route {
            self.hints.level = HintLevel::Nudge;
            self.hinted_goal = route;
        }
        let problem = self.draft.problem.clone();
        let goal = self.goal();
        let calculus = self.calculus();
        self.hints.ask(jobs, move |budget| match solve(&problem, &goal, calculus, budget) {
            Ok(Some(solved)) => Ok(solved),
            Ok(None) => {
                Err("This goal has no proof. Press u to take back a move, or w to see why.".into())
            }
            Err(stop) => Err(format!("There is no hint: {stop}.")),
        });
    }

    /// Gives away as much of the oracle's proof as the current level allows.
    pub(super) fn give_hint(&mut self, SolvedGoal { problem, derivation }: SolvedGoal) {
        // Distribution may have brought in new formulas. A proof whose arena does not extend ours
        // is out of date, and is dropped.
        if !self.draft.problem.adopt_formulas(&problem)
            || !self.view.paper.problem.adopt_formulas(&problem)
        {
            return;
        }
        let route = self.hinted_goal.clone();
        self.view.go_along(&route);
        // A formula in a hint may take about 200 columns.
        let notation = self.view.notation().within(200);
        // `next` is the proof's first move, and `copy_first` says whether its formula has to be
        // copied before. `opening` is the proof up to that move, with the premises left open.
        let Advice { next, copy_first, split, opening } =
            Advice::new(&derivation, problem.formulas());
        let title = narrate::title(next, &notation);
        // The levels are the four grades in order, and `Detail` is skipped if there is no split.
        // The text that `give` takes completes the sentence "Press h again …".
        match (self.hints.level, split) {
            (HintLevel::Nudge, split) => {
                // `Derelict` is the rule that uses a `!` hypothesis, for which no copy is advised.
                let needs_copy = copy_first && next.rule != Rule::Derelict;
                let copy = if needs_copy { "copy it first, then " } else { "" };
                let words = Line::text(copy).then(&title);
                match split {
                    Some(_) => self.hints.give(&words, "for the split", HintLevel::Detail),
                    None => self.hints.give(&words, "to have it done", HintLevel::Step),
                }
            }
            (HintLevel::Detail, Some(shares)) => {
                let words = describe_split(&shares, &notation);
                self.hints.give(&words, "to have one step done", HintLevel::Step);
            }
            (HintLevel::Detail | HintLevel::Step, _) => {
                let done = Line::text("Done for you: ").then(&title);
                self.hints.remark =
                    Some(done.and(". Press h again to have this goal finished.", Tone::Text));
                self.adopt(&opening, route);
                self.hints.level = HintLevel::Finish;
            }
            (HintLevel::Finish, _) => {
                self.hints.say("That goal was finished for you; u takes it back.");
                self.adopt(&derivation, route);
            }
        }
    }

    /// Puts a derivation in the place of the hinted goal, which has to be at the cursor.
    fn adopt(&mut self, derivation: &Derivation, goal: Route) {
        self.edit(|draft, route| draft.adopt(route, derivation));
        // The change has made the editor forget which goal the hints are about.
        self.hinted_goal = goal;
        if self.is_finished() {
            self.draft.history.mark_hinted();
        }
    }
}

/// Says where each hypothesis goes at a split, in the words of the dialog for that.
fn describe_split(Shares { goal, left, both, right }: &Shares, notation: &Notation) -> Line {
    let mut parts = Vec::new();
    for (hypotheses, way) in [(left, "left"), (both, "both ways"), (right, "right")] {
        if !hypotheses.is_empty() {
            parts.push(format!("{} {way}", notation.context(hypotheses)));
        }
    }
    let sent = if parts.is_empty() { "nothing".into() } else { parts.join("; ") };
    Line::text(format!("to prove {} on the left, send {sent}", notation.name(*goal)))
}
