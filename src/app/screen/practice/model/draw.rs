//! How the builder looks: the switches, the value of each subformula, and what still stands in the way.

use ratatui::layout::Rect;

use super::{ModelEditor, Row};
use crate::app::action::{Action, Click};
use crate::app::screen::practice::editor::Drawn;
use crate::app::widget::{Canvas, split_bottom, split_left, split_top};
use crate::kernel::{Algebra, Value, Worlds};
use crate::render::{Block, Line, Notation, Tone, table, why};
use crate::syntax::{Charset, FormulaId};
use crate::typed::Model;

/// The columns of a row's name, and of each of its cells.
const LEAD: usize = 9;
const CELL: usize = 4;

impl ModelEditor {
    fn draw_switches(&mut self, canvas: &mut Canvas, area: Rect, title: &str, names: &[String]) {
        let rows = self.rows();
        let charset = canvas.charset;
        let [head, body] = split_top(canvas.pane(area, title), 1);
        let padded = |line: Line, width: usize| line.fit(charset).clipped(width - 1, charset).padded(width);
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
                Row::Atom(atom) => Notation::full(&self.problem, charset).within(LEAD - 1).formula(atom),
                Row::Access(x, y) => Line::text(format!("R {} {}", names[x], names[y])),
            };
            canvas.put(body, 0, place - first, &padded(name, LEAD));
            for column in 0..names.len() {
                let sign = self.sign(row, column, charset);
                let tone = if matches!(row, Row::Atom(_)) { Tone::Formula } else { Tone::Text };
                let is_selected = (place, column) == (self.row.selected, self.column);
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

    /// If not all subformulas fit, the largest are shown.
    fn truths(
        &self,
        worlds: &Worlds,
        names: &[String],
        [width, height]: [usize; 2],
        charset: Charset,
    ) -> Vec<Line> {
        let problem = self.problem.as_one_formula().with_brackets(self.problem.formulas.brackets);
        let Some(values) = worlds.values(&problem) else {
            return vec![Line::text("Frames do not interpret !. Press v for a matrix.")];
        };
        let notation = Notation::full(&problem, charset).within(width.saturating_sub(3 * names.len()).max(8));
        let mark = |is_true| if is_true { Line::new("✓", Tone::Good) } else { Line::new("✗", Tone::Bad) };
        let mut rows = vec![
            names.iter().map(|name| Line::new(name, Tone::Rule)).chain([Line::default()]).collect::<Vec<_>>(),
        ];
        let parts = problem.visible_parts();
        for &id in &parts[parts.len().saturating_sub(height.saturating_sub(1))..] {
            rows.push(
                (0..names.len())
                    .map(|world| mark(values[id] >> world & 1 == 1))
                    .chain([notation.formula(id)])
                    .collect(),
            );
        }
        table(&rows, 2, charset)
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
        let notation = Notation::full(&self.problem, charset).within(width.saturating_sub(15).max(8));
        let row = |&id: &FormulaId| why::matrix::evaluation(algebra, &values, id, &notation);
        table(&all[all.len().saturating_sub(height)..].iter().map(row).collect::<Vec<_>>(), 2, charset)
    }

    fn words(&self) -> Vec<Line> {
        let mut lines = Vec::from_iter(self.hints.words());
        let lacking = |words: String| Line::new("✗ ", Tone::Bad).and(words, Tone::Text);
        match (&self.outcome, &self.sketch().model) {
            (Ok(()), Model::Frame { .. }) => lines.push(Line::new("✓ ", Tone::Good).and(
                "Refuted and checked: every condition holds, and it is false at a normal world.",
                Tone::Text,
            )),
            (Ok(()), Model::Matrix { .. }) => lines.push(
                Line::new("✓ ", Tone::Good)
                    .and("Refuted and checked: it takes a value that is not designated.", Tone::Text),
            ),
            (Err(cause), Model::Frame { worlds, names }) => {
                let breaches = worlds.breaches(&self.problem, 12);
                if breaches.iter().any(|breach| !breach.missing.is_empty()) {
                    lines.push(Line::text("Press f to add the triples that these conditions ask for."));
                }
                lines.extend(breaches.iter().map(|breach| lacking(breach.words(names, &self.problem))));
                if breaches.is_empty() {
                    lines.push({
                        Line::text(format!(
                            "It is no countermodel yet: {cause}. Enter switches a cell, and + adds a world."
                        ))
                    });
                }
            }
            (Err(cause), Model::Matrix { .. }) => lines.push(Line::text(format!(
                "It is no countermodel yet: {cause}. Enter chooses a value, and v another matrix."
            ))),
        }
        lines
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
        let words: Vec<_> = self
            .words()
            .iter()
            .flat_map(|line| canvas.wrap(line, usize::from(area.width).saturating_sub(4)))
            .collect();
        let [top, bottom] = split_bottom(area, words.len().clamp(3, usize::from(area.height / 5).max(3)) + 2);
        let [left, right] = split_left(
            top,
            (LEAD + CELL * self.columns() + 6).clamp(28, usize::from(top.width / 2).max(28)) as u16,
        );
        let width = usize::from(right.width).saturating_sub(4);
        let height = usize::from(right.height).saturating_sub(2);
        let (title, lines) = match &sketch.model {
            Model::Frame { worlds, names } => {
                self.draw_switches(canvas, left, "Worlds", names);
                canvas.footnote(left, "row Rxy, column z: Rxyz");
                ("True at which worlds?", self.truths(worlds, names, [width, height], charset))
            }
            Model::Matrix { name, algebra, values } => {
                let [switches, below] = split_top(left, self.rows().len().min(5) + 3);
                let star = |value| why::matrix::heading(algebra, value);
                self.draw_switches(
                    canvas,
                    switches,
                    &format!("Matrix {name}"),
                    &(0..algebra.size()).map(star).collect::<Vec<_>>(),
                );
                let tables = why::matrix::tables(&self.problem, algebra, &[], None)
                    .into_iter()
                    .flat_map(|rows| Block::Table(rows).lines(0, charset));
                let inside = canvas.pane(below, "Row → column");
                canvas.lines(inside, &tables.collect::<Vec<_>>());
                canvas.footnote(below, "* is designated");
                (
                    "Subformula, value, reason",
                    self.values(algebra, |atom| values.get(&atom).copied(), [width, height], charset),
                )
            }
        };
        let inside = canvas.pane(right, title);
        canvas.lines(inside, &lines);
        let inside = canvas.pane(bottom, "What remains");
        canvas.lines(inside, &words);
    }
}
