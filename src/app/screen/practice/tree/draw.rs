//! The layout of the editor for sequent proofs: the proof, the menu of moves, the machine with its
//! counters, and below them the text from `words.rs`.
//!
//! A move that is a split opens a dialog on top of these. It asks which of the two premises gets
//! each hypothesis.

use ratatui::layout::Rect;

use super::TreeEditor;
use crate::app::screen::practice::editor::{Drawn, Editor};
use crate::app::screen::study::verdict_mark;
use crate::app::widget::{Canvas, inset, split_bottom, split_left, split_top};
use crate::kernel::{Calculus, Rule};
use crate::output::why::counted;
use crate::output::{Line, Tone, narrate};

/// From this many columns on, the machine stands beside the proof and not below it.
const WIDE_SCREEN: u16 = 130;

/// Where the panes go. One that is left out has an empty area.
struct TreeEditorPanes {
    proof: Rect,
    moves: Rect,
    machine: Rect,
    counters: Rect,
}

impl Drawn for TreeEditor {
    fn status(&self) -> Line {
        const MANY: usize = 100;
        match self.draft.open_goals(MANY).len() {
            0 => Line::new("✓ proved", Tone::Good),
            MANY.. => Line::new("many goals open", Tone::Unsure),
            open => Line::new(format!("{} open", counted(open, "goal")), Tone::Unsure),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let words = canvas.wrap(&self.words(area.width), inset(area, 1, 0).width.into());
        let [above, words_area] = split_bottom(area, words.len().clamp(2, 6));
        let panes = self.arrange(above);
        self.draw_proof(canvas, panes.proof);
        // The machine and its counters are the *side panes* of the proof.
        self.view.draw_sides(canvas, panes.machine, panes.counters);
        self.draw_moves(canvas, panes.moves);
        canvas.lines(inset(words_area, 1, 0), &words);

        let calculus = self.calculus();
        if let Some(dialog) = &mut self.split_dialog {
            // The dialog is as wide as the proof, and at least high enough to hide the moves.
            let room = Rect { width: panes.proof.width, ..above };
            dialog.draw(canvas, room, panes.moves.height.into(), &self.view.notation(), calculus);
        }
    }
}

impl TreeEditor {
    /// Abbreviates long hypotheses by letters if the sequent is too wide for its pane, in a window
    /// of so many columns.
    pub fn choose_letters(&mut self, columns: u16) {
        // The widths of the panes do not depend on the height, so one row will do.
        let panes = self.arrange(Rect::new(0, 0, columns, 1));
        self.view.choose_letters(panes.proof.width);
    }

    fn arrange(&self, area: Rect) -> TreeEditorPanes {
        let height = usize::from(area.height);
        if self.hides_machine {
            let [proof, moves] = split_bottom(area, (height / 3).clamp(5, 14));
            TreeEditorPanes { proof, moves, machine: Rect::ZERO, counters: Rect::ZERO }
        } else if area.width >= WIDE_SCREEN {
            let [left, machine, counters] = self.view.arrange(area);
            let [proof, moves] = split_bottom(left, height / 3);
            TreeEditorPanes { proof, moves, machine, counters }
        } else {
            let [proof, lower] = split_bottom(area, (height / 2).min(14));
            let [moves, side] = split_left(lower, lower.width / 2);
            let [machine, counters] = split_top(side, (usize::from(side.height) / 2).max(4));
            TreeEditorPanes { proof, moves, machine, counters }
        }
    }

    /// Draws the proof, with the oracle's verdict beside each open goal if marks are on.
    fn draw_proof(&mut self, canvas: &mut Canvas, area: Rect) {
        let proof = self.draft.proof();
        let charset = canvas.charset;
        self.view.draw_proof(canvas, area, "By hand: ", &|step| {
            if !self.marks_on || proof[step].rule != Rule::Open {
                return None;
            }
            Some(verdict_mark(self.marks.verdict(&proof[step].conclusion)).fit(charset))
        });
    }

    /// Draws the menu of moves for the cursor's sequent. Those that do not apply are in brackets.
    fn draw_moves(&mut self, canvas: &mut Canvas, area: Rect) {
        let calculus = self.calculus();
        if self.is_finished() {
            let mut words =
                "No goal is open. Press s to save the proof, or ← and → to read it.".to_owned();
            if calculus == Calculus::Gentzen {
                words += " Press G to have it focused.";
            }
            return canvas.message(area, "Moves", &Line::text(words));
        }
        let title = if self.is_at_open_goal() { "Moves" } else { "Moves, in place of this step" };
        let moves = self.moves();
        if moves.is_empty() {
            let words = Line::text("There is none: no hypothesis is left. Press u to undo.");
            return canvas.message(area, title, &words);
        }
        let goal = self.goal();
        let notation = self.view.notation();
        self.menu_cursor.draw_rows(canvas, area, title, moves.len(), |place, width| {
            // Formulas that are wider than the menu are cut.
            let line = narrate::title(moves[place], &notation.within(width));
            match moves[place].obstacle(notation.problem, calculus, &goal) {
                Some(_) => Line::faint(format!("({line})")),
                None => line,
            }
        });
    }
}
