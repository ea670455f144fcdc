//! Sets diagrams of finite orders, tableaux and proof trees as LaTeX.
//!
//! Orders and tableaux are drawn in LaTeX's own `picture`, which needs no package. Its y axis
//! points up, so rows are counted from the bottom, and `\qbezier` with a control point in the
//! middle draws a straight line at any slope. Proof trees are left to `bussproofs`.
//!
//! A *spot* of an order is a vertex, or an invisible bend in a long edge. A *part* of a tableau is
//! a stretch of rows with no fork between them. On slides a proof is *uncovered*: it appears in
//! steps, which beamer counts from 1.

use super::measure::tree_rows;
use super::pages::Boxed;
use super::setter::{Baseline, Setter, check_width, tabular};
use crate::output::tableau::TableauPicture;
use crate::output::{Hasse, InferenceFigure, Line, Refused, TreePicture};

const TOO_LARGE: &str = "a tree would be larger than the 5 metres that LaTeX can measure";
/// A sequent in a tree that is wider than this many points is broken into several rows.
const SEQUENT_ROOM: usize = 2_000;
const MOST_TABLEAU_ROWS: usize = 1_000;

impl Setter {
    /// Draws the diagram of an order, with a straight line for each edge.
    pub(super) fn order(&self, hasse: &Hasse) -> Result<Boxed, Refused> {
        // The diagram is laid out in character cells, and these are a cell's size in points. `x`
        // gives the middle of a column, and `y` the height of a row's upper edge.
        const COLUMN: f64 = 6.5;
        const ROW: f64 = 14.0;
        check_width(hasse.columns())?;
        let x = |column: usize| (column as f64 + 0.5) * COLUMN;
        let y = |row: f64| (hasse.rows() as f64 - row) * ROW;
        let mut code = format!(
            "{{\\unitlength=1pt\\begin{{picture}}({:.1},{:.1})\n",
            x(hasse.columns()),
            y(0.0)
        );
        for spot in &hasse.spots {
            let centre = x(spot.centre);
            let [upper, lower] = spot.extent().map(y);
            // An edge goes from the bottom of this spot to the top of each that it covers, which
            // are those just below it.
            for below in spot.covers.iter().map(|&below| &hasse.spots[below]) {
                let across = x(below.centre);
                let end = y(below.extent()[0]);
                let mid_x = centre.midpoint(across);
                let mid_y = lower.midpoint(end);
                code += &format!(
                    "\\qbezier({centre:.1},{lower:.1})({mid_x:.1},{mid_y:.1})\
                     ({across:.1},{end:.1})\n"
                );
            }
            // A vertex has its border and its label drawn. A bend has no border.
            let borders = spot.vertex.as_ref().map_or(0, |vertex| vertex.border.line_count());
            // A double border is a second box, 2 points inside the first.
            for inset in [0.0, 2.0].into_iter().take(borders) {
                let width = x(spot.width - 1) - 2.0 * inset;
                let height = upper - lower - 2.0 * inset;
                let left = centre - width / 2.0;
                let bottom = lower + inset;
                code += &format!(
                    "\\put({left:.1},{bottom:.1}){{\\framebox({width:.1},{height:.1}){{}}}}\n"
                );
            }
            for (row, line) in spot.label() {
                let middle = y(row as f64 + 0.5);
                let label = self.cell(line)?.code;
                code += &format!("\\put({centre:.1},{middle:.1}){{\\makebox(0,0){{{label}}}}}\n");
            }
        }
        Ok(Boxed { code: code + "\\end{picture}}", rows: hasse.rows() + 1, is_heading: false })
    }

    /// Draws a tableau, with a small table for each part.
    pub(super) fn branching(&self, tree: &TableauPicture) -> Result<Boxed, Refused> {
        // The tableau is laid out in character cells, and these are a cell's size in points.
        const COLUMN: f64 = 5.5;
        const ROW: f64 = 14.0;
        check_width(tree.columns())?;
        if tree.rows() > MOST_TABLEAU_ROWS {
            return Err(Refused(TOO_LARGE.into()));
        }
        let x = |column: usize| column as f64 * COLUMN;
        let y = |row: usize| (tree.rows() - row) as f64 * ROW;
        let mut code =
            format!("{{\\unitlength=1pt\\begin{{picture}}({:.1},{:.1})\n", x(tree.columns()), y(0));
        // On slides the rows appear one by one, and each edge with the first row below it.
        let mut step = 1;
        for part in &tree.parts {
            let centre = x(part.centre);
            let top = y(part.top);
            // `from` is the centre of the part that this one forks from. The edge between them
            // crosses the one row above this part.
            if let Some(from) = part.from.map(x) {
                let middle = format!("{:.1},{:.1}", from.midpoint(centre), top + ROW / 2.0);
                let edge = format!(
                    "\\qbezier({from:.1},{:.1})({middle})({centre:.1},{top:.1})",
                    top + ROW
                );
                code += &if self.uncovers {
                    format!("\\only<{step}->{{{edge}}}\n")
                } else {
                    edge + "\n"
                };
            }
            // The part itself is a table of number, claim and reason, hung from the middle of its
            // top.
            let mut rows = Vec::new();
            for cells in &part.cells {
                let [number, claim, reason] =
                    cells.each_ref().map(|cell| self.at_step(step, self.escaper.line(cell)));
                step += 1;
                // The invisible rule makes every row exactly `ROW` points high.
                rows.push(format!(
                    "\\vrule width 0pt height 10pt depth 4pt{{}}{number} & {claim} & \
                     \\footnotesize {reason}"
                ));
            }
            let table = tabular("{@{}r@{\\ \\ }l@{\\quad}l@{}}", &rows);
            code += &format!(
                "\\put({centre:.1},{top:.1}){{\\makebox(0,0)[t]{{\\normalsize{table}}}}}\n"
            );
        }
        Ok(Boxed { code: code + "\\end{picture}}", rows: tree.rows() + 1, is_heading: false })
    }

    /// Sets a proof tree. `bussproofs` works on a stack, so each step is written after its
    /// premises.
    pub(super) fn tree(&self, inferences: &[InferenceFigure]) -> Result<Boxed, Refused> {
        check_width(TreePicture::new(inferences.to_vec()).width)?;
        let Some(rows) = tree_rows(inferences, SEQUENT_ROOM) else {
            return Err(Refused(TOO_LARGE.into()));
        };
        // On slides a tree grows from its root, which is there at step 1. Each further step adds
        // one rule together with its premises.
        let rule_appears = |step: usize| step + 2;
        let mut sequent_appears = vec![1; inferences.len()];
        for (step, inference) in inferences.iter().enumerate() {
            for &premise in &inference.premises {
                sequent_appears[premise] = rule_appears(step);
            }
        }
        let mut code = String::new();
        for step in premises_first(inferences) {
            code += &self.inference(&inferences[step], sequent_appears[step], rule_appears(step));
        }
        Ok(Boxed { code: code + "\\DisplayProof", rows, is_heading: false })
    }

    /// The commands for one step of a tree, whose premises have been written.
    fn inference(
        &self,
        inference: &InferenceFigure,
        sequent_appears: usize,
        rule_appears: usize,
    ) -> String {
        let InferenceFigure { conclusion, rule, stand_in, premises } = inference;
        let set = |line: &Line| self.folded(line, SEQUENT_ROOM, Baseline::Bottom).code;
        let mut code = String::new();
        if premises.is_empty() {
            let above = stand_in.as_ref().map(set).unwrap_or_default();
            code += &format!("\\AxiomC{{{}}}\n", self.at_step(rule_appears, above));
        }
        if self.uncovers {
            code += &format!("\\only<-{}>{{\\noLine}}", rule_appears - 1);
        }
        match rule {
            Some(rule) => {
                let label = self.at_step(rule_appears, set(rule));
                code += &format!("\\RightLabel{{\\scriptsize {label}}}");
            }
            None => code += "\\noLine",
        }
        let arity = if premises.len() == 2 { "Binary" } else { "Unary" };
        let sequent = self.at_step(sequent_appears, set(conclusion));
        code + &format!("\\{arity}InfC{{{sequent}}}\n")
    }
}

/// Lists the steps of a tree so that each comes right after its subtrees, the left one first.
fn premises_first(inferences: &[InferenceFigure]) -> Vec<usize> {
    // That is the reverse of the order that has each step before its subtrees, the right one first.
    let mut order = Vec::with_capacity(inferences.len());
    let mut pending = vec![0];
    while let Some(step) = pending.pop() {
        order.push(step);
        pending.extend(&inferences[step].premises);
    }
    order.reverse();
    order
}
