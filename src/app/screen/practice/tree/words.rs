//! What the editor for sequent proofs says below its panes.
//!
//! A goal is *dead* if it is unprovable, and the *losing move* is the one that led from a provable
//! sequent to it. A *route* leads to a step, by saying at each step from the root which premise to
//! take.

use super::TreeEditor;
use super::marks::DeadGoalCause;
use crate::app::screen::practice::editor::Editor;
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::derivations::{Move, Route};

impl TreeEditor {
    /// Returns the most pressing thing to say.
    pub(super) fn words(&self, width: u16) -> Line {
        if let Some(remark) = self.hints.words() {
            return remark;
        }
        if let Some(job) = &self.focusing {
            return job.progress("Focusing");
        }
        if self.is_finished() && self.view.step() == self.draft.proof().root {
            return self.success_words();
        }
        if !self.is_at_open_goal() {
            return self.view.sentence(width);
        }
        let notation = self.view.notation().within(usize::from(width) / 3);
        match self.marks.first_dead_goal() {
            Some((route, cause)) if self.marks_on => self.dead_goal_words(route, cause, &notation),
            _ => self.move_words(&notation),
        }
    }

    /// Says why the goal at the end of `route` is dead, and how to get out.
    fn dead_goal_words(&self, route: &Route, cause: DeadGoalCause, notation: &Notation) -> Line {
        let cross = Line::new("✗ ", Tone::Bad);
        match cause {
            DeadGoalCause::LosingMove(depth) => {
                let step = self.draft.steps(route)[depth];
                let losing = Move::of(self.draft.proof(), step, self.draft.problem.formulas());
                let lead = if losing.splits() { "The split at \"" } else { "The move \"" };
                let rest = "\" lost the proof. Press u to undo, d on that step to delete it, or w \
                            to see why.";
                let title = narrate::title(losing, notation);
                cross.and(lead, Tone::Text).then(&title).and(rest, Tone::Text)
            }
            DeadGoalCause::MissingCopy(formula) => cross
                .and("The focus is right, but ", Tone::Text)
                .then(&notation.formula(formula))
                .and(" is needed again later. Press u to undo, and copy it first.", Tone::Text),
            DeadGoalCause::UnprovableSequent => {
                cross.and("The sequent itself is unprovable. Press w to see why.", Tone::Text)
            }
            DeadGoalCause::Unknown => {
                cross.and("A goal is unprovable. Press u to undo, or w to see why.", Tone::Text)
            }
        }
    }

    /// Says what the selected move is good for, or why it does not apply.
    fn move_words(&self, notation: &Notation) -> Line {
        let Some(&selected) = self.moves().get(self.menu_cursor.selected) else {
            return Line::default();
        };
        let label = selected.rule.label();
        match selected.obstacle(&self.draft.problem, self.calculus(), &self.goal()) {
            Some(obstacle) => {
                let why = narrate::obstacle(obstacle, notation);
                Line::text(format!("{label} does not apply: {why}."))
            }
            None => Line::new(label, Tone::Rule)
                .and(format!(" {}", narrate::purpose(selected.rule)), Tone::Text),
        }
    }

    /// Reports a finished proof, and compares its length with the oracle's once that is known.
    fn success_words(&self) -> Line {
        let length = self.draft.proof().length();
        let steps = if length == 1 { "step" } else { "steps" };
        let mut words = format!("Proved and checked, in {length} {steps}.");
        if let Some(Ok(Some(solved))) = self.oracle_proof.as_ref().and_then(|job| job.get()) {
            let shortest = solved.derivation.length();
            if shortest < length {
                words += &format!(" The shortest that the oracle finds takes {shortest}.");
            } else {
                words += " The oracle finds none shorter.";
            }
        }
        Line::new("✓ ", Tone::Good).and(words, Tone::Text)
    }
}
