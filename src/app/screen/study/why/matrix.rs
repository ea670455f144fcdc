//! The page of the Why tab that shows a matrix, and how each subformula looks its value up in it.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::{Canvas, ListCursor, inset, split_bottom, split_left, split_top};
use crate::kernel::Countermodel;
use crate::output::why::matrix;
use crate::output::{Block, Line, Notation, Part, Tone};
use crate::syntax::{Charset, FormulaId, Problem};

/// The narrowest that the pane of tables gets.
const TABLES_WIDTH: u16 = 25;

#[derive(Default)]
pub struct MatrixPage {
    subformula: ListCursor,
}

impl MatrixPage {
    pub const NAME: &'static str = "Matrix";

    /// Draws the tables on the left, with the cell in use marked, and the subformulas on the right.
    fn draw_model(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        problem: &Problem,
        model: &Countermodel,
    ) {
        let [panes, conclusion] = split_bottom(area, 1);
        let subformulas = problem.visible_parts();
        let Some(&current) = subformulas.get(self.subformula.selected) else { return };
        let right = draw_tables(canvas, panes, problem, model, current);

        let algebra = model.algebra();
        let name_lengths = (0..algebra.size()).map(|value| matrix::name(algebra, value).len());
        let value_width = name_lengths.max().unwrap_or(0) + 3;
        let notation = Notation::full(problem, canvas.charset);
        let row = |index: usize, width: usize| {
            // The value and its reason together have three values in them.
            let room = width.saturating_sub(3 * value_width + 2).clamp(8, 60);
            let cells = matrix::evaluation(
                algebra,
                model.values(),
                subformulas[index],
                &notation.within(room),
            );
            // The three cells are the subformula, its value, and the reason for that value.
            let formula = cells[0].clone().padded(room + 2);
            formula.then(&cells[1].clone().padded(value_width)).then(&cells[2])
        };
        self.subformula.draw_rows(
            canvas,
            right,
            "Subformula, value, reason",
            subformulas.len(),
            row,
        );
        canvas.put(conclusion, 1, 0, &Line::text(matrix::conclusion(problem, model)));
    }
}

impl Page<Findings> for MatrixPage {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn is_listed(&self, findings: &Findings) -> bool {
        let Some(refuted) = findings.refuted() else { return false };
        match refuted.matrix.get() {
            Some(search) => search.found.is_some(),
            // Below R only R's matrices are tried, and often none of those will do.
            None => !findings.problem.is_below_r(),
        }
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        vec![KeyScope::List]
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        self.subformula.act(action, findings.problem.visible_parts().len());
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        let Some(refuted) = findings.refuted() else { return };
        let Some(search) = refuted.matrix.get() else {
            return canvas.message(area, Self::NAME, &refuted.matrix.progress("Looking for one"));
        };
        let summary = Line::text(matrix::summary(&findings.problem, search));
        let Some(model) = &search.found else { return canvas.message(area, Self::NAME, &summary) };
        let summary = canvas.wrap(&summary, inset(area, 1, 0).width.into());
        let [top, rest] = split_top(area, summary.len());
        canvas.lines(inset(top, 1, 0), &summary);
        self.draw_model(canvas, rest, &findings.problem, model);
    }

    fn export(&self, _: &Findings, _: Charset) -> PageExport {
        PageExport::Answer(Some(Part::Countermodel))
    }
}

/// Draws the matrix's tables and its order at the left of an area, and returns the room beside
/// them.
fn draw_tables(
    canvas: &mut Canvas,
    area: Rect,
    problem: &Problem,
    model: &Countermodel,
    current: FormulaId,
) -> Rect {
    let charset = canvas.charset;
    let mut tables = Vec::new();
    for rows in matrix::tables(problem, model.algebra(), model.values(), Some(current)) {
        tables.push(Block::Table(rows).lines(0, charset));
    }
    if let Some(order) = matrix::order(problem, model, Some(current), charset) {
        tables.push(order.lines());
    }
    let wanted = tables.iter().flatten().map(Line::width).max().unwrap_or(0) as u16 + 6;
    let widest = (area.width * 2 / 3).max(TABLES_WIDTH);
    let [left, right] = split_left(area, wanted.clamp(TABLES_WIDTH, widest));

    let height: usize = tables.iter().map(|table| table.len() + 1).sum();
    if height > usize::from(left.height) {
        // Not all of them fit, so the one in use comes first.
        let is_in_use = |table: &[Line]| {
            table.iter().flat_map(Line::spans).any(|(_, tone)| tone == Tone::Cursor)
        };
        tables.sort_by_key(|table| !is_in_use(table));
    }
    let title =
        if problem.features().additive() { "Row → column; order" } else { "Row → column" };
    let inside = canvas.pane(left, title);
    canvas.lines(inside, &tables.join(&Line::default()));
    right
}
