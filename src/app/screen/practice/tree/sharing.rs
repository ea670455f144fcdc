//! The dialog that shares out the hypotheses at a split.

use ratatui::layout::Rect;

use crate::app::action::{Action, Click};
use crate::app::widget::{Canvas, ListCursor, inset, split_bottom};
use crate::kernel::{Calculus, Judgement};
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::derivations::{Move, Side};
use crate::syntax::{FormulaId, Problem};

const SIDES: [(Side, &str); 3] =
    [(Side::Left, "left"), (Side::Both, "both"), (Side::Right, "right")];

pub struct Sharing {
    pub by: Move,
    goal: Judgement,
    /// One for each copy, in the order that the move expects.
    pub sides: Vec<Side>,
    /// The same copies in the order of the screen, each with its place in `sides`.
    rows: Vec<(usize, FormulaId)>,
    choice: ListCursor,
}

impl Sharing {
    pub fn new(problem: &Problem, by: Move, goal: Judgement) -> Self {
        let mut rows: Vec<_> = by.shared(&goal).iter().enumerate().collect();
        let sides = rows
            .iter()
            .map(
                |&(_, held)| {
                    if problem.formulas()[held].is_bang() { Side::Both } else { Side::Left }
                },
            )
            .collect();
        rows.sort_by_key(|&(_, held)| problem.rank(held));
        Self { by, goal, sides, rows, choice: ListCursor::default() }
    }

    pub fn act(&mut self, action: Action) {
        self.choice.act(
            if let Action::Send(row, _) = action { Action::Select(row) } else { action },
            self.rows.len(),
        );
        let side = &mut self.sides[self.rows[self.choice.selected].0];
        *side = match (action, *side) {
            (Action::Send(_, chosen), _) => chosen,
            (Action::Previous, Side::Right) | (Action::Next, Side::Left) => Side::Both,
            (Action::Previous, _) => Side::Left,
            (Action::Next, _) => Side::Right,
            (_, unchanged) => unchanged,
        };
    }

    /// Covers the bottom of the area, so that the proof stays in sight.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        least_height: usize,
        notation: &Notation,
        calculus: Calculus,
    ) {
        let height = (self.rows.len() + 6).max(least_height);
        let popup = canvas.popup(split_bottom(area, height)[1], area.width, height);
        let [list, preview] = split_bottom(popup, 4);
        let notation = notation.within(popup.width.into());

        let title = format!(
            "Share out the hypotheses for {}",
            narrate::title(self.by, &notation.within(30))
        );
        self.choice.draw(canvas, list, &title, self.rows.len(), |index, _| {
            let (place, held) = self.rows[index];
            let button = |(side, name)| {
                if side == self.sides[place] {
                    Line::new(format!("[{name}]"), Tone::Key).padded(8)
                } else {
                    Line::faint(format!(" {name} ")).padded(8)
                }
            };
            vec![
                SIDES
                    .map(button)
                    .iter()
                    .fold(Line::default(), Line::then)
                    .then(&notation.formula(held)),
            ]
        });
        let rows = canvas.clicks.iter().filter_map(|(target, click)| match click {
            Click::Act(Action::Select(row)) if target.intersects(list) => Some((*target, *row)),
            _ => None,
        });
        for (target, row) in rows.collect::<Vec<_>>() {
            for ((side, _), x) in SIDES.into_iter().zip((target.x + 2..).step_by(8)) {
                canvas
                    .on_click(Rect { x, width: 8, ..target }, Click::Act(Action::Send(row, side)));
            }
        }
        let (_, premises) = self.by.step(&mut notation.problem.clone(), &self.goal, &self.sides);
        let lines = premises
            .iter()
            .zip(["left   ", "right  "])
            .map(|(premise, lead)| Line::faint(lead).then(&notation.judgement(premise, calculus)));
        canvas.pane(preview, "The two new goals");
        canvas.lines(inset(preview, 2, 1), &lines.collect::<Vec<_>>());
    }
}
