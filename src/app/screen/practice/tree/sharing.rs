//! The dialog that shares out the hypotheses at a *split*, which is a move with two premises.
//!
//! Each hypothesis has to be used, so it goes to the left premise, to the right one, or by a
//! contraction to both. The dialog has a row of three buttons for each, and shows the two goals
//! that would result:
//!
//! ```text
//!  left    both   [right] a → b
//!  left   [both]   right  a
//! ```

use ratatui::layout::Rect;

use crate::app::action::{Action, Click};
use crate::app::widget::{Canvas, ListCursor, inset, split_bottom};
use crate::kernel::{Calculus, Judgement};
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::derivations::{Move, Side};
use crate::syntax::{FormulaId, Problem};

/// The buttons of a row, from left to right.
const SIDES: [(Side, &str); 3] =
    [(Side::Left, "left"), (Side::Both, "both"), (Side::Right, "right")];
const BUTTON_WIDTH: u16 = 8;

/// The state of the dialog.
pub struct SharingDialog {
    pub split: Move,
    /// The sequent that is being split.
    goal: Judgement,
    /// Where each copy of a hypothesis goes, in the order that the move expects.
    pub sides: Vec<Side>,
    /// The same copies, in the order in which a sequent shows them.
    rows: Vec<SharedHypothesis>,
    cursor: ListCursor,
}

/// One row of the dialog.
struct SharedHypothesis {
    formula: FormulaId,
    /// Its index in `sides`.
    place: usize,
}

impl SharingDialog {
    /// Opens the dialog for a split that has at least one hypothesis to share out.
    pub fn new(problem: &Problem, split: Move, goal: Judgement) -> Self {
        let mut rows = Vec::new();
        let mut sides = Vec::new();
        for (place, formula) in split.shared(&goal).iter().enumerate() {
            rows.push(SharedHypothesis { formula, place });
            // A `!` formula may go unused, so it does no harm on both sides.
            let is_bang = problem.formulas()[formula].is_bang();
            sides.push(if is_bang { Side::Both } else { Side::Left });
        }
        rows.sort_by_key(|row| problem.rank(row.formula));
        Self { split, goal, sides, rows, cursor: ListCursor::default() }
    }

    /// Moves the cursor among the rows, or sends the hypothesis at the cursor another way.
    pub fn act(&mut self, action: Action) {
        // A click on a button also selects its row.
        let in_list = if let Action::Send(row, _) = action { Action::Select(row) } else { action };
        self.cursor.act(in_list, self.rows.len());
        let side = &mut self.sides[self.rows[self.cursor.selected].place];
        *side = match (action, *side) {
            (Action::Send(_, chosen), _) => chosen,
            (Action::Previous, Side::Right) | (Action::Next, Side::Left) => Side::Both,
            (Action::Previous, _) => Side::Left,
            (Action::Next, _) => Side::Right,
            (_, unchanged) => unchanged,
        };
    }

    /// Draws the dialog over the bottom of the area, so that the proof stays in sight.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        least_height: usize,
        notation: &Notation,
        calculus: Calculus,
    ) {
        const BORDER_ROWS: usize = 2;
        const PREVIEW_ROWS: usize = 2 + BORDER_ROWS;
        let height = (self.rows.len() + BORDER_ROWS + PREVIEW_ROWS).max(least_height);
        let [_, bottom] = split_bottom(area, height);
        let popup = canvas.popup(bottom, area.width, height);
        let [list, preview] = split_bottom(popup, PREVIEW_ROWS);
        let notation = notation.within(popup.width.into());

        let split = narrate::title(self.split, &notation.within(30));
        let title = format!("Share out the hypotheses for {split}");
        self.cursor.draw(canvas, list, &title, self.rows.len(), |index, _| {
            let row = &self.rows[index];
            vec![buttons(self.sides[row.place]).then(&notation.formula(row.formula))]
        });
        record_button_clicks(canvas, list);
        self.draw_preview(canvas, preview, &notation, calculus);
    }

    fn draw_preview(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        notation: &Notation,
        calculus: Calculus,
    ) {
        // The step may add formulas to the arena, so it gets a copy.
        let (_, premises) = self.split.step(&mut notation.problem.clone(), &self.goal, &self.sides);
        let mut lines = Vec::new();
        for (premise, lead) in premises.iter().zip(["left   ", "right  "]) {
            lines.push(Line::faint(lead).then(&notation.judgement(premise, calculus)));
        }
        canvas.pane(area, "The two new goals");
        canvas.lines(inset(area, 2, 1), &lines);
    }
}

/// Shows the three buttons of a row, with the chosen one in brackets.
fn buttons(chosen: Side) -> Line {
    let mut line = Line::default();
    for (side, name) in SIDES {
        let button = if side == chosen {
            Line::new(format!("[{name}]"), Tone::Key)
        } else {
            Line::faint(format!(" {name} "))
        };
        line = line.then(&button.padded(BUTTON_WIDTH.into()));
    }
    line
}

/// Makes the buttons clickable. The list has recorded where it drew each row that is in sight, and
/// the buttons are laid over those places.
fn record_button_clicks(canvas: &mut Canvas, list: Rect) {
    /// The list keeps these columns in front of each row, for its cursor.
    const CURSOR_WIDTH: u16 = 2;
    let mut drawn_rows = Vec::new();
    for (target, click) in &canvas.clicks {
        if let Click::Act(Action::Select(row)) = *click
            && target.intersects(list)
        {
            drawn_rows.push((*target, row));
        }
    }
    for (target, row) in drawn_rows {
        let mut x = target.x + CURSOR_WIDTH;
        for (side, _) in SIDES {
            let button = Rect { x, width: BUTTON_WIDTH, ..target };
            canvas.on_click(button, Click::Act(Action::Send(row, side)));
            x += BUTTON_WIDTH;
        }
    }
}
