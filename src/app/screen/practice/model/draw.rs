//! The layout of the countermodel editor.
//!
//! The *switches* are the cells by which the user sets the model, with a column for each world or
//! each value of a matrix. They stand on the left, and the value of each subformula on the right. A
//! set of worlds is a number with one bit for each world. A matrix also has its tables below them.
//! At the bottom comes the text from `words.rs`.
//!
//! The `attempt` is the model as the user has it now. The cursor is in the column `self.column`,
//! and in the row `self.row` of the switches, unless `self.inspected` gives its row in the *truth
//! table* on the right.

use std::collections::BTreeMap;

use ratatui::layout::Rect;

use super::{ModelEditor, SwitchRow};
use crate::app::action::{Action, Click};
use crate::app::screen::practice::editor::Drawn;
use crate::app::widget::{Canvas, inset, split_bottom, split_left, split_top};
use crate::handwork::Model;
use crate::kernel::{Algebra, Value, Worlds};
use crate::output::{Block, Line, Notation, Tone, table, why};
use crate::syntax::{Charset, FormulaId};

/// The columns that the name of a row of switches takes.
const NAME_WIDTH: usize = 9;
/// The columns that one switch takes.
const SWITCH_WIDTH: usize = 4;

impl Drawn for ModelEditor {
    fn status(&self) -> Line {
        if self.checked.is_ok() {
            Line::new("✓ refuted", Tone::Good)
        } else {
            Line::new("unfinished", Tone::Unsure)
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        // The border of a pane takes two rows, and with its margins four columns.
        let width = usize::from(area.width).saturating_sub(4);
        let words: Vec<_> = self.words().iter().flat_map(|line| canvas.wrap(line, width)).collect();
        let most_rows = usize::from(area.height / 4).max(3);
        let [rest, words_area] = split_bottom(area, words.len().clamp(3, most_rows) + 2);

        // A sentence about the cell at the cursor gets up to three rows, with no border, above that
        // text.
        let about_cell = match self.cell_words(width) {
            Some(line) => canvas.wrap(&line, width + 2),
            None => Vec::new(),
        };
        let [model_area, about_area] = split_bottom(rest, about_cell.len().min(3));
        canvas.lines(inset(about_area, 1, 0), &about_cell);

        match &self.attempt().model {
            Model::Frame { worlds, names } => {
                let [left, right] = self.split_beside_switches(model_area);
                self.draw_switches(canvas, left, "Worlds", names);
                canvas.footnote(left, "row Rxy, column z: Rxyz");
                self.draw_truth_table(canvas, right, worlds, names);
            }
            Model::Matrix { name, algebra, values } => {
                // The tables take a row for each value, one for their headings and two for the
                // border, but leave five rows for the switches.
                let room = usize::from(model_area.height.saturating_sub(5));
                let [above, below] = split_bottom(model_area, (algebra.size() + 3).min(room));
                let [left, right] = self.split_beside_switches(above);
                let headings: Vec<_> =
                    (0..algebra.size()).map(|value| why::matrix::heading(algebra, value)).collect();
                self.draw_switches(canvas, left, &format!("Matrix {name}"), &headings);
                self.draw_connectives(canvas, below, algebra);
                self.draw_values(canvas, right, algebra, values);
            }
        }
        let inside = canvas.pane(words_area, "What remains");
        canvas.lines(inside, &words);
    }
}

impl ModelEditor {
    /// Splits an area into the pane of the switches, and the pane to the right of that.
    fn split_beside_switches(&self, area: Rect) -> [Rect; 2] {
        const NARROWEST: usize = 28;
        // The six more columns are for the border, the margins and a little air.
        let wanted = NAME_WIDTH + SWITCH_WIDTH * self.columns() + 6;
        let widest = usize::from(area.width / 2).max(NARROWEST);
        split_left(area, wanted.clamp(NARROWEST, widest) as u16)
    }

    /// Draws the switches, with `headings` above their columns.
    fn draw_switches(&self, canvas: &mut Canvas, area: Rect, title: &str, headings: &[String]) {
        let charset = canvas.charset;
        let [head, body] = split_top(canvas.pane(area, title), 1);
        let fitted =
            |line: Line, width: usize| line.fit(charset).clipped(width - 1, charset).padded(width);
        let mut heading = Line::default().padded(NAME_WIDTH);
        for name in headings {
            heading =
                heading.then(&fitted(Line::new(format!(" {name}"), Tone::Rule), SWITCH_WIDTH));
        }
        canvas.put(head, 0, 0, &heading);

        // The table scrolls only as far as it must, to keep the cursor in sight.
        let rows = self.rows();
        let height = usize::from(body.height);
        let first = (self.row.selected + 1).saturating_sub(height);
        for (place, &row) in rows.iter().enumerate().skip(first).take(height) {
            let name = match row {
                SwitchRow::Normal => Line::text("normal"),
                SwitchRow::Star => Line::text("star"),
                SwitchRow::Atom(atom) => {
                    Notation::full(&self.problem, charset).within(NAME_WIDTH - 1).formula(atom)
                }
                SwitchRow::Access(x, y) => Line::text(format!("R {} {}", headings[x], headings[y])),
            };
            canvas.put(body, 0, place - first, &fitted(name, NAME_WIDTH));
            let tone = if let SwitchRow::Atom(_) = row { Tone::Formula } else { Tone::Text };
            for column in 0..headings.len() {
                let has_cursor =
                    self.inspected.is_none() && place == self.row.selected && column == self.column;
                let cell = cell(&self.sign(row, column, charset), tone, has_cursor);
                let x = NAME_WIDTH + SWITCH_WIDTH * column;
                let target = canvas.put(body, x, place - first, &cell);
                canvas.on_click(target, Click::Act(Action::Cell(place, column)));
            }
        }
        canvas.note_hidden(area, &[("↑", first), ("↓", rows.len().saturating_sub(first + height))]);
    }

    /// Returns what a switch shows: whether it is on, or for a star the first letter of that world.
    fn sign(&self, row: SwitchRow, column: usize, charset: Charset) -> String {
        let is_on = match (&self.attempt().model, row) {
            (Model::Frame { worlds, names }, SwitchRow::Star) => {
                return names[worlds.star[column]].chars().take(1).collect();
            }
            (Model::Frame { worlds, .. }, SwitchRow::Normal) => worlds.normal >> column & 1 == 1,
            (Model::Frame { worlds, .. }, SwitchRow::Atom(atom)) => {
                worlds.truths.get(&atom).is_some_and(|true_at| true_at >> column & 1 == 1)
            }
            (Model::Frame { worlds, .. }, SwitchRow::Access(x, y)) => worlds.has([x, y, column]),
            (Model::Matrix { values, .. }, SwitchRow::Atom(atom)) => {
                values.get(&atom) == Some(&column)
            }
            (Model::Matrix { .. }, _) => false,
        };
        if is_on { charset.pick("■", "#") } else { charset.pick("·", ".") }.into()
    }

    /// Draws at which worlds each subformula is true. If not all fit, the largest are shown, or
    /// those from the cursor on.
    fn draw_truth_table(&self, canvas: &mut Canvas, area: Rect, worlds: &Worlds, names: &[String]) {
        const TITLE: &str = "True at which worlds?";
        let problem = self.whole_formula();
        let Some(true_at) = worlds.values(&problem) else {
            let words = Line::text("Frames do not interpret !. Press M for a matrix.");
            return canvas.message(area, TITLE, &words);
        };
        let inside = canvas.pane(area, TITLE);
        let widest_name = names.iter().map(|name| canvas.width(&Line::text(name))).max();
        let cell_width = widest_name.unwrap_or(0).min(3) + 2;
        for (world, name) in names.iter().enumerate() {
            let heading = Line::new(name, Tone::Rule).clipped(cell_width - 1, canvas.charset);
            canvas.put(inside, cell_width * world + 1, 0, &heading);
        }

        let formula_column = cell_width * names.len() + 1;
        let formula_width = usize::from(inside.width).saturating_sub(formula_column).max(8);
        let notation = Notation::full(&problem, canvas.charset).within(formula_width);
        // The subformulas are listed with parts before wholes, so the largest are on the last page.
        let parts = problem.visible_parts();
        // The first row of the pane has the headings.
        let height = usize::from(inside.height);
        let last_page = (parts.len() + 1).saturating_sub(height);
        let first = self.inspected.map_or(last_page, |inspected| inspected.min(last_page));
        let switch_rows = self.rows().len();
        for ((place, &part), y) in parts.iter().enumerate().skip(first).zip(1..height) {
            for world in 0..names.len() {
                let is_true = true_at[part] >> world & 1 == 1;
                let (sign, tone) = if is_true { ("✓", Tone::Good) } else { ("✗", Tone::Bad) };
                let has_cursor = self.inspected == Some(place) && world == self.column;
                let target =
                    canvas.put(inside, cell_width * world, y, &cell(sign, tone, has_cursor));
                // For clicks, the rows of this table are numbered on from the last row of switches.
                canvas.on_click(target, Click::Act(Action::Cell(switch_rows + place, world)));
            }
            canvas.put(inside, formula_column, y, &notation.formula(part));
        }
    }

    /// Draws a matrix's tables for the connectives of the sequent, side by side.
    fn draw_connectives(&self, canvas: &mut Canvas, area: Rect, algebra: &Algebra) {
        const GAP: usize = 4;
        let inside = canvas.pane(area, "Row → column");
        let mut x = 0;
        // With no values of formulas and no cursor, no cell is marked.
        for rows in why::matrix::tables(&self.problem, algebra, &[], None) {
            // The width matters only for other kinds of block.
            let lines = Block::Table(rows).lines(0, canvas.charset);
            for (y, line) in lines.iter().enumerate() {
                canvas.put(inside, x, y, line);
            }
            x += lines.iter().map(Line::width).max().unwrap_or(0) + GAP;
        }
        canvas.footnote(area, "* is designated");
    }

    /// Draws the value of each subformula in a matrix. If not all fit, the largest are shown.
    fn draw_values(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        algebra: &Algebra,
        of_atoms: &BTreeMap<FormulaId, Value>,
    ) {
        /// The columns that are kept for the value and the reason.
        const BESIDE_FORMULA: usize = 15;
        let inside = canvas.pane(area, "Subformula, value, reason");
        let Ok(values) = algebra.evaluate(&self.problem, |atom| of_atoms.get(&atom).copied())
        else {
            return canvas.lines(inside, &[Line::faint("Give each atom a value first.")]);
        };
        let formula_width = usize::from(inside.width).saturating_sub(BESIDE_FORMULA).max(8);
        let notation = Notation::full(&self.problem, canvas.charset).within(formula_width);
        let parts = self.problem.visible_parts();
        let first = parts.len().saturating_sub(inside.height.into());
        let row = |&part: &FormulaId| why::matrix::evaluation(algebra, &values, part, &notation);
        let rows: Vec<_> = parts[first..].iter().map(row).collect();
        let column_gap = 2;
        canvas.lines(inside, &table(&rows, column_gap, canvas.charset));
    }
}

/// Shows one cell of either table, in brackets if it has the cursor.
fn cell(sign: &str, tone: Tone, has_cursor: bool) -> Line {
    if has_cursor {
        Line::new(format!("[{sign}]"), Tone::Cursor)
    } else {
        Line::new(format!(" {sign} "), tone)
    }
}
