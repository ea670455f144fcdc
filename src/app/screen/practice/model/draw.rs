//! How the builder looks: the switches, the value of each subformula, and what still stands in the way.

use ratatui::layout::Rect;

use super::{ModelEditor, Row};
use crate::app::action::{Action, Click};
use crate::app::screen::practice::editor::Drawn;
use crate::app::widget::{Canvas, inset, split_bottom, split_left, split_top};
use crate::handwork::Model;
use crate::kernel::{Algebra, Value, Worlds};
use crate::output::{Block, Line, Notation, Tone, table, why};
use crate::syntax::{Charset, FormulaId};

/// The columns of a row's name, and of each of its cells.
const LEAD: usize = 9;
const CELL: usize = 4;

impl ModelEditor {
    fn draw_switches(&mut self, canvas: &mut Canvas, area: Rect, title: &str, names: &[String]) {
        let rows = self.rows();
        let charset = canvas.charset;
        let [head, body] = split_top(canvas.pane(area, title), 1);
        let padded =
            |line: Line, width: usize| line.fit(charset).clipped(width - 1, charset).padded(width);
        canvas.put(
            head,
            0,
            0,
            &names.iter().fold(Line::default().padded(LEAD), |line, name| {
                line.then(&padded(Line::new(format!(" {name}"), Tone::Rule), CELL))
            }),
        );
        self.row.selected = self.row.selected.min(rows.len().saturating_sub(1));
        let first = (self.row.selected + 1).saturating_sub(body.height.into());
        for (place, &row) in rows.iter().enumerate().skip(first).take(body.height.into()) {
            let name = match row {
                Row::Normal => Line::text("normal"),
                Row::Star => Line::text("star"),
                Row::Atom(atom) => {
                    Notation::full(&self.problem, charset).within(LEAD - 1).formula(atom)
                }
                Row::Access(x, y) => Line::text(format!("R {} {}", names[x], names[y])),
            };
            canvas.put(body, 0, place - first, &padded(name, LEAD));
            for column in 0..names.len() {
                let sign = self.sign(row, column, charset);
                let tone = if matches!(row, Row::Atom(_)) { Tone::Formula } else { Tone::Text };
                let is_selected =
                    self.inspected.is_none() && (place, column) == (self.row.selected, self.column);
                let cell = if is_selected {
                    Line::new(format!("[{sign}]"), Tone::Cursor)
                } else {
                    Line::new(format!(" {sign} "), tone)
                };
                let target = canvas.put(body, LEAD + CELL * column, place - first, &cell);
                canvas.on_click(target, Click::Act(Action::Cell(place, column)));
            }
        }
        canvas.beyond(
            area,
            &[("↑", first), ("↓", rows.len().saturating_sub(first + usize::from(body.height)))],
        );
    }

    fn sign(&self, row: Row, column: usize, charset: Charset) -> String {
        let is_on = match (&self.sketch().model, row) {
            (Model::Frame { worlds, names }, Row::Star) => {
                return names[worlds.star[column]].chars().take(1).collect();
            }
            (Model::Frame { worlds, .. }, Row::Normal) => worlds.normal >> column & 1 == 1,
            (Model::Frame { worlds, .. }, Row::Atom(atom)) => {
                worlds.truths.get(&atom).is_some_and(|set| set >> column & 1 == 1)
            }
            (Model::Frame { worlds, .. }, Row::Access(x, y)) => worlds.has([x, y, column]),
            (Model::Matrix { values, .. }, Row::Atom(atom)) => values.get(&atom) == Some(&column),
            (Model::Matrix { .. }, _) => false,
        };
        if is_on { charset.pick("■", "#") } else { charset.pick("·", ".") }.into()
    }

    /// If not all subformulas fit, the largest are shown, or those up from the cursor.
    fn draw_truths(&self, canvas: &mut Canvas, area: Rect, worlds: &Worlds, names: &[String]) {
        let title = "True at which worlds?";
        let problem = self.whole();
        let Some(values) = worlds.values(&problem) else {
            return canvas.message(
                area,
                title,
                &Line::text("Frames do not interpret !. Press M for a matrix."),
            );
        };
        let inside = canvas.pane(area, title);
        let cell =
            names.iter().map(|name| canvas.width(&Line::text(name))).max().unwrap_or(0).min(3) + 2;
        let lead = cell * names.len() + 1;
        let notation = Notation::full(&problem, canvas.charset)
            .within(usize::from(inside.width).saturating_sub(lead).max(8));
        for (world, name) in names.iter().enumerate() {
            canvas.put(
                inside,
                cell * world + 1,
                0,
                &Line::new(name, Tone::Rule).clipped(cell - 1, canvas.charset),
            );
        }
        let parts = problem.visible_parts();
        let first = (parts.len() + 1)
            .saturating_sub(inside.height.into())
            .min(self.inspected.unwrap_or(usize::MAX));
        let switches = self.rows().len();
        for ((place, &id), row) in
            parts.iter().enumerate().skip(first).zip(1..usize::from(inside.height))
        {
            for world in 0..names.len() {
                let (sign, tone) = if values[id] >> world & 1 == 1 {
                    ("✓", Tone::Good)
                } else {
                    ("✗", Tone::Bad)
                };
                let mark = if (Some(place), world) == (self.inspected, self.column) {
                    Line::new(format!("[{sign}]"), Tone::Cursor)
                } else {
                    Line::new(format!(" {sign} "), tone)
                };
                let target = canvas.put(inside, cell * world, row, &mark);
                canvas.on_click(target, Click::Act(Action::Cell(switches + place, world)));
            }
            canvas.put(inside, lead, row, &notation.formula(id));
        }
    }

    fn values(
        &self,
        algebra: &Algebra,
        valuation: impl Fn(FormulaId) -> Option<Value>,
        [width, height]: [usize; 2],
        charset: Charset,
    ) -> Vec<Line> {
        let Ok(values) = algebra.evaluate(&self.problem, valuation) else {
            return vec![Line::faint("Give each atom a value first.")];
        };
        let all = self.problem.visible_parts();
        let notation =
            Notation::full(&self.problem, charset).within(width.saturating_sub(15).max(8));
        let row = |&id: &FormulaId| why::matrix::evaluation(algebra, &values, id, &notation);
        table(
            &all[all.len().saturating_sub(height)..].iter().map(row).collect::<Vec<_>>(),
            2,
            charset,
        )
    }
}

impl Drawn for ModelEditor {
    fn status(&self) -> Line {
        if self.outcome.is_ok() {
            Line::new("✓ refuted", Tone::Good)
        } else {
            Line::new("unfinished", Tone::Unsure)
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let sketch = self.sketch().clone();
        let charset = canvas.charset;
        let room = usize::from(area.width).saturating_sub(4);
        let words: Vec<_> = self.words().iter().flat_map(|line| canvas.wrap(line, room)).collect();
        let [rest, bottom] =
            split_bottom(area, words.len().clamp(3, usize::from(area.height / 4).max(3)) + 2);
        let about =
            self.cell_words(room).map(|line| canvas.wrap(&line, room + 2)).unwrap_or_default();
        let [top, between] = split_bottom(rest, about.len().min(3));
        canvas.lines(inset(between, 1, 0), &about);
        let [left, right] = split_left(
            top,
            (LEAD + CELL * self.columns() + 6).clamp(28, usize::from(top.width / 2).max(28)) as u16,
        );
        let width = usize::from(right.width).saturating_sub(4);
        match &sketch.model {
            Model::Frame { worlds, names } => {
                self.draw_switches(canvas, left, "Worlds", names);
                canvas.footnote(left, "row Rxy, column z: Rxyz");
                self.draw_truths(canvas, right, worlds, names);
            }
            Model::Matrix { name, algebra, values } => {
                let tables = why::matrix::tables(&self.problem, algebra, &[], None);
                let tables: Vec<_> =
                    tables.into_iter().map(|rows| Block::Table(rows).lines(0, charset)).collect();
                let [above, below] = split_bottom(
                    top,
                    (algebra.size() + 3).min(usize::from(top.height.saturating_sub(5))),
                );
                let [switches, right] = split_left(above, left.width);
                let height = usize::from(right.height).saturating_sub(2);
                let star = |value| why::matrix::heading(algebra, value);
                self.draw_switches(
                    canvas,
                    switches,
                    &format!("Matrix {name}"),
                    &(0..algebra.size()).map(star).collect::<Vec<_>>(),
                );
                let inside = canvas.pane(below, "Row → column");
                let mut column = 0;
                for table in &tables {
                    for (row, line) in table.iter().enumerate() {
                        canvas.put(inside, column, row, line);
                    }
                    column += table.iter().map(Line::width).max().unwrap_or(0) + 4;
                }
                canvas.footnote(below, "* is designated");
                let inside = canvas.pane(right, "Subformula, value, reason");
                canvas.lines(
                    inside,
                    &self.values(
                        algebra,
                        |atom| values.get(&atom).copied(),
                        [width, height],
                        charset,
                    ),
                );
            }
        }
        let inside = canvas.pane(bottom, "What remains");
        canvas.lines(inside, &words);
    }
}
