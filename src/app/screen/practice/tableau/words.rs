//! What the tableau editor says below its panes.
//!
//! A branch is *complete* if it is open and no move is left on it. It may then describe a
//! countermodel, which the editor points out. In the sentences, `A, +1` says that A is true at the
//! world 1, and `A, −1` that it is not.

use super::TableauEditor;
use super::moves::MoveDescriber;
use crate::app::screen::practice::editor::Editor;
use crate::output::tableau::{postulates_used, sentence};
use crate::output::why::matrix;
use crate::output::{Line, Notation, Tone};
use crate::prover::explain::joined;
use crate::prover::models::{four_values, frame_of_branch};
use crate::syntax::{Charset, ModelKind};

impl TableauEditor {
    /// Returns a describer for the moves on the current branch.
    pub(super) fn describer(&self) -> MoveDescriber<'_> {
        MoveDescriber { problem: &self.view.rows.problem, branch: self.branch() }
    }

    /// Returns a hint or a remark, or else words about the selection, or else about the cursor's
    /// row.
    pub(super) fn words(&self, width: usize) -> Line {
        if let Some(remark) = self.hints.words() {
            return remark;
        }
        match self.selected_moves() {
            [] => self.words_at_cursor(width),
            [only] => self.describer().effect(only, width / 3),
            ways => {
                Line::text(format!("It can be used in {} ways here. Enter lists them.", ways.len()))
            }
        }
    }

    fn words_at_cursor(&self, width: usize) -> Line {
        let rows = &self.view.rows;
        let cursor = self.view.cursor;
        if self.is_finished() && cursor == 0 {
            let words = format!("Checked. {}", postulates_used(rows));
            Line::new("✓ ", Tone::Good).and(words, Tone::Text)
        } else if !rows.is_open_end(cursor) {
            let notation = Notation::full(&rows.problem, Charset::Unicode).within(width / 3);
            sentence(rows, cursor, &notation)
        } else if self.groups.is_empty() {
            let model = self.model_of_branch().unwrap_or_default();
            let words = format!("no rule adds to it.{model} Press R to give a countermodel.");
            Line::new("This branch is complete, and open: ", Tone::Unsure).and(words, Tone::Text)
        } else if self.is_closable(&self.branch()) == Some(false) {
            let words =
                "No rules close this branch. Go on until it is complete, or press R to refute.";
            Line::new("✗ ", Tone::Bad).and(words, Tone::Text)
        } else {
            Line::text(
                "Pick a line or a postulate with ↑ and ↓, and press Enter. A branch closes by \
                 itself once it has A, +1 and A, −1.",
            )
        }
    }

    /// Describes the countermodel that a complete branch gives, in sentences that start with a
    /// space.
    fn model_of_branch(&self) -> Option<String> {
        const MOST_ATOMS: usize = 12;
        let problem = &self.view.rows.problem;
        let frame = frame_of_branch(&self.branch(), problem, &self.limits.for_writing())?;
        if problem.model_kind() == ModelKind::FourValues
            && let Some(row) = four_values(&frame)
        {
            let describe = |atom| {
                let name = problem.formulas().brief(atom, Charset::Unicode, 20);
                format!("{name} is {}", matrix::name(row.algebra(), row.value(atom)))
            };
            let values = joined(problem.atoms().take(MOST_ATOMS).map(describe).collect());
            return Some(format!(
                " An atom is true if it has +0, and false unless it has +0*. So it is refuted \
                 where {values}."
            ));
        }
        Some(" Its worlds and triples make a frame that refutes the sequent.".into())
    }
}
