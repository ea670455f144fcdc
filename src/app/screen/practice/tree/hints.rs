//! Hints in grades: which formula, which split, one step, the whole goal.

use super::TreeEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::{Editor, HintLevel};
use crate::kernel::{Calculus, Derivation, Judgement, Rule};
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::decide::judge;
use crate::prover::derivations::{Advice, Effort, Route, Shares, unfocused};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Problem;

/// A derivation of a goal in the calculus at hand, at classroom size a shortest one, and the arena that it needs.
pub type SolvedGoal = (Problem, Derivation);

pub fn solve(
    problem: &Problem,
    goal: &Judgement,
    calculus: Calculus,
    budget: &Budget,
) -> Result<Option<SolvedGoal>, Stop> {
    let Some(proof) = judge(problem, goal, Effort::Evidence, budget)? else { return Ok(None) };
    let derivation =
        if calculus == Calculus::Gentzen { unfocused(&proof) } else { Derivation::clone(&proof) };
    Ok(Some((proof.problem().clone(), derivation)))
}

impl TreeEditor {
    /// For the goal at the cursor; but after one step was done by a hint, for the goal where it was done.
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        let route = self.reader.path().route();
        if self.hints.level == HintLevel::Finish {
            self.reader.go_along(&self.hinted_goal);
        } else if self.hinted_goal != route {
            self.hints.level = HintLevel::Nudge;
            self.hinted_goal = route;
        }
        let problem = self.draft.problem.clone();
        let goal = self.goal();
        let calculus = self.calculus();
        self.hints.ask(jobs, move |budget| {
            let solution = solve(&problem, &goal, calculus, budget)
                .map_err(|stop| format!("There is no hint: {stop}."))?;
            solution.ok_or_else(|| {
                "This goal has no proof. Press u to take back a move, or w to see why.".into()
            })
        });
    }

    pub(super) fn give_hint(&mut self, (problem, solution): SolvedGoal) {
        // Distribution may have brought in new formulas.
        if !self.draft.problem.adopt_formulas(&problem)
            || !self.reader.paper.problem.adopt_formulas(&problem)
        {
            return;
        }
        let route = self.hinted_goal.clone();
        self.reader.go_along(&route);
        let notation = self.reader.notation().within(200);
        let Advice { next, copy_first, split, opening } =
            Advice::new(&solution, problem.formulas());
        let title = narrate::title(next, &notation);
        match (self.hints.level, split) {
            (HintLevel::Nudge, split) => {
                let copy = if copy_first && next.rule != Rule::Derelict {
                    "copy it first, then "
                } else {
                    ""
                };
                let words = Line::text(copy).then(&title);
                match split {
                    Some(_) => self.hints.give(&words, "for the split", HintLevel::Detail),
                    None => self.hints.give(&words, "to have it done", HintLevel::Step),
                }
            }
            (HintLevel::Detail, Some(shares)) => self.hints.give(
                &sending(&shares, &notation),
                "to have one step done",
                HintLevel::Step,
            ),
            (HintLevel::Detail | HintLevel::Step, _) => {
                let done = Line::text("Done for you: ").then(&title);
                self.hints.remark =
                    Some(done.and(". Press h again to have this goal finished.", Tone::Text));
                self.adopt(&opening, route);
                self.hints.level = HintLevel::Finish;
            }
            (HintLevel::Finish, _) => {
                self.hints.say("That goal was finished for you; u takes it back.");
                self.adopt(&solution, route);
            }
        }
    }

    fn adopt(&mut self, derivation: &Derivation, goal: Route) {
        self.edit(|draft, route| draft.adopt(route, derivation));
        self.hinted_goal = goal;
        if self.is_finished() {
            self.draft.history.mark_hinted();
        }
    }
}

/// In the words of the pane where hypotheses are shared out.
fn sending(Shares { goal, left, both, right }: &Shares, notation: &Notation) -> Line {
    let parts: Vec<_> = [(left, "left"), (both, "both ways"), (right, "right")]
        .into_iter()
        .filter(|(share, _)| !share.is_empty())
        .map(|(share, way)| format!("{} {way}", notation.context(share)))
        .collect();
    let sent = if parts.is_empty() { "nothing".into() } else { parts.join("; ") };
    Line::text(format!("to prove {} on the left, send {sent}", notation.name(*goal)))
}
