//! Gives a Fitch hint in grades, one for each press of `h`.
//!
//! ```text
//! 1  | p & q      hyp              h   Hint: the next rule is ∧E.
//! 2  | p          open             h   Hint: write p by ∧E 1.
//! 3  p & q -> p   ->I 1-2          h   writes that line
//!                                  h   would finish the proof, if any goal were left
//! ```
//!
//! The second grade is skipped for a step backwards from a goal, and for the correction of a wrong
//! line. `TypedProof::hint` finds all the grades together. It is asked anew at each press, and the
//! level says which to show.

use super::FitchEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::{HintLevel, hint_line};
use crate::handwork::{Edit, Hint};
use crate::output::Line;

impl FitchEditor {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        if self.checked.is_ok() {
            return self.hints.say("The proof is finished.");
        }
        let proof = self.proof().clone();
        let cursor = self.cursor();
        self.hints.ask(jobs, move |budget| proof.hint(cursor, budget));
    }

    /// Gives away as much of a hint as the current level allows. `nudge` and `detail` are the words
    /// of the first two grades, `step` is the proof after one more step, and `finished` the whole
    /// proof.
    pub(super) fn give_hint(&mut self, Hint { line, nudge, detail, step, finished }: Hint) {
        let Some(step) = step else {
            // A line is wrong, and we know no correction. All that we can do is to point at it.
            self.go_to_line(line);
            self.hints.remark = Some(hint_line(&Line::text(nudge)));
            return;
        };
        match (self.hints.level, detail, finished) {
            (HintLevel::Nudge, Some(_), _) => {
                self.hints.give(&Line::text(nudge), "for the whole line", HintLevel::Detail)
            }
            (HintLevel::Nudge, None, _) => {
                self.hints.give(&Line::text(nudge), "to have it done", HintLevel::Step)
            }
            (HintLevel::Detail, Some(detail), _) => {
                self.hints.give(&Line::text(detail), "to have it written", HintLevel::Step)
            }
            (HintLevel::Finish, _, Some(proof)) => {
                self.commit(Edit { cursor: proof.lines.len(), proof });
                self.hints.say("The proof was finished for you; u takes that back.");
            }
            // With no finished proof, the step is the correction of a wrong line.
            (_, _, None) => {
                self.commit(step);
                self.hints.say(format!("Line {line} was mended for you; u takes that back."));
            }
            (_, _, Some(_)) => self.take_hinted_step(step),
        }
        if self.checked.is_ok() {
            self.history.mark_hinted();
        }
    }

    fn take_hinted_step(&mut self, step: Edit) {
        self.commit(step);
        // Committing has reset the level, so it is raised afterwards.
        self.hints.level = HintLevel::Finish;
        if self.checked.is_err() {
            self.hints.say(
                "That step was written for you. Go on yourself, or press h again to have the \
                 proof finished.",
            );
        }
    }
}
