//! Hints in grades: the rule, the line, that step done, the rest.

use super::FitchEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::{HintLevel, hint};
use crate::handwork::{Edit, Hint};
use crate::output::Line;

impl FitchEditor {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        if self.proof.is_ok() {
            return self.hints.say("The proof is finished.");
        }
        let script = self.script().clone();
        let cursor = self.cursor();
        self.hints.ask(jobs, move |budget| script.hint(cursor, budget));
    }

    pub(super) fn give_hint(&mut self, Hint { line, nudge, detail, step, finished }: Hint) {
        let Some(step) = step else {
            self.go_to_line(line);
            self.hints.remark = Some(hint(&Line::text(nudge)));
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
            (HintLevel::Finish, _, Some(script)) => {
                self.commit(Edit { cursor: script.lines.len(), script });
                self.hints.say("The proof was finished for you; u takes that back.");
            }
            (_, _, None) => {
                self.commit(step);
                self.hints.say(format!("Line {line} was mended for you; u takes that back."));
            }
            (_, _, Some(_)) => {
                self.commit(step);
                self.hints.level = HintLevel::Finish;
                if self.proof.is_err() {
                    self.hints.say("That step was written for you. Go on yourself, or press h again to have the proof finished.");
                }
            }
        }
        if self.proof.is_ok() {
            self.history.mark_hinted();
        }
    }
}
