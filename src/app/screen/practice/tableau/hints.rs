//! Gives hints for a tableau in grades, one for each press of `h`.
//!
//! A job finds steps that close the current branch. The first grade says which line or postulate
//! the first step uses, and the second says what it gives. The third makes that step, and the
//! fourth closes the whole branch. `self.end` is the row at the foot of that branch.

use super::TableauEditor;
use super::moves::used_line;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::{Editor, HintLevel};
use crate::kernel::TableauStep;
use crate::output::Line;
use crate::prover::tableau::close_branch;

impl TableauEditor {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        let Some(end) = self.end else { return self.hints.say("No branch is open.") };
        let branch = self.lines_to(end);
        let problem = self.history.current().problem.clone();
        self.hints.ask(jobs, move |budget| match close_branch(&branch, &problem, budget) {
            Ok(Some(steps)) => Ok(steps),
            Ok(None) => {
                Err("No rules close this branch. Press R to refute the sequent instead.".into())
            }
            Err(stop) => Err(format!("There is no hint: {stop}.")),
        });
    }

    /// Gives away as much of the steps that close the branch as the current level allows.
    pub(super) fn give_hint(&mut self, steps: Vec<TableauStep>) {
        let (Some(end), Some(first)) = (self.end, steps.first()) else { return };
        let next = self.as_in_menu(first);
        match self.hints.level {
            HintLevel::Nudge => {
                let lead = if used_line(&next).is_some() { "use line " } else { "use " };
                let words = Line::text(lead).then(&self.describer().group_name(&next, 40));
                self.hints.give(&words, "for what it gives", HintLevel::Detail);
            }
            HintLevel::Detail => {
                let words = self.describer().effect(&next, 30);
                self.hints.give(&words, "to have it done", HintLevel::Step);
            }
            HintLevel::Step => self.play_hinted(&next),
            HintLevel::Finish => {
                let open_step = self.view.rows.rows[end].step;
                // This is said first, so that a refusal can take its place.
                self.hints.say("That branch was closed for you; u takes it back.");
                self.commit(end, |draft, budget| draft.with_subtree(open_step, steps, budget));
            }
        }
        if self.is_finished() {
            self.history.mark_hinted();
        }
    }

    /// Returns the move of the menu that matches a step of the search. The search leaves out the
    /// new lines that it does not need, and the user should get them all.
    fn as_in_menu(&self, found: &TableauStep) -> TableauStep {
        let is_same = |step: &&TableauStep| {
            step.rule == found.rule && step.cites == found.cites && step.worlds == found.worlds
        };
        self.groups.iter().flatten().find(is_same).unwrap_or(found).clone()
    }

    fn play_hinted(&mut self, next: &TableauStep) {
        let rows_before = self.view.rows.rows.len();
        self.play(next);
        let has_grown = self.view.rows.rows.len() > rows_before;
        if has_grown {
            self.hints.level = HintLevel::Finish;
            self.hints.say(
                "That step was made for you. Go on yourself, or press h again to have this branch \
                 closed.",
            );
        }
    }
}
