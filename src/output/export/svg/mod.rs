//! Writes a page as one self-contained SVG.
//!
//! The page is set as monospaced text, just as for a terminal, and `text` draws that. Diagrams of
//! orders, tableaux and machines are *figures*: blank rows keep their room in the text, and shapes
//! are drawn there. `machine` draws the last kind, and this file the other two.

mod machine;
mod text;

use std::fmt::Write;

use text::{CELL, INDENT, MARGIN, ROW, THIN_LINE, draw_line, figure_x};
pub use text::{escaped, is_right_to_left, parts};

use crate::output::tableau::TableauPicture;
use crate::output::{Block, Hasse, Line, Refused, Stroke, Tone, set_blocks};
use crate::syntax::Charset;

const HEADLINE_COLUMNS: usize = 110;
const FONT: &str = "font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" \
    font-size=\"20\" xml:space=\"preserve\"";
const MOST_ROWS: usize = 2_000;
const MOST_COLUMNS: usize = 1_200;

/// A page as rows of text, with blank rows where its figures go.
struct TextAndFigures<'a> {
    lines: Vec<Line>,
    /// Each figure with the row at which it starts.
    figures: Vec<(usize, &'a Block)>,
}

fn lay_out(blocks: &[Block]) -> TextAndFigures<'_> {
    let (headline, rest) = blocks.split_at(1.min(blocks.len()));
    let mut lines = set_blocks(headline, HEADLINE_COLUMNS, Charset::Unicode);
    let mut figures = Vec::new();
    // Each run is some text and then one figure, which the last run may lack.
    for run in rest.split_inclusive(|block| size(block).is_some()) {
        lines.push(Line::default());
        if let Some((figure, before)) = run.split_last()
            && let Some((columns, rows)) = size(figure)
        {
            lines.extend(set_blocks(before, MOST_COLUMNS, Charset::Unicode));
            figures.push((lines.len(), figure));
            lines.extend(vec![Line::default().padded(columns + INDENT); rows]);
        } else {
            lines.extend(set_blocks(run, MOST_COLUMNS, Charset::Unicode));
        }
    }
    TextAndFigures { lines, figures }
}

/// Writes the picture. The first block is the headline.
pub fn svg(blocks: &[Block]) -> Result<String, Refused> {
    let TextAndFigures { lines, figures } = lay_out(blocks);
    let columns = lines.iter().map(Line::width).max().unwrap_or(0);
    if lines.len() > MOST_ROWS || columns > MOST_COLUMNS {
        return Err(Refused(format!(
            "the picture would be {} rows by {columns} columns, past the limit of 2,000 by 1,200 \
             for SVG; LaTeX and text take more",
            lines.len()
        )));
    }
    let mut body = String::new();
    let mut top = MARGIN;
    for (row, line) in lines.iter().enumerate() {
        for (_, block) in figures.iter().filter(|&&(start, _)| start == row) {
            draw_figure(&mut body, block, top);
        }
        // An inference bar or a blank line needs less than a whole row.
        let is_bar = line.spans().any(|(_, tone)| tone == Tone::Stroke(Stroke::Bar));
        let height = if is_bar || line.is_empty() { 0.6 * ROW } else { ROW };
        draw_line(&mut body, line, 0, top, height);
        top += height;
    }
    let width = columns as f64 * CELL + 2.0 * MARGIN;
    let height = (top + MARGIN).round();
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" \
         {FONT}>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    ))
}

/// The columns and rows of a figure, or `None` if the block is set as text.
fn size(block: &Block) -> Option<(usize, usize)> {
    match block {
        Block::Order(hasse) => Some((hasse.columns(), hasse.rows())),
        Block::Branching(tree) => Some((tree.columns(), tree.rows())),
        Block::Drawing(drawing) => Some((drawing.diagram.columns, drawing.diagram.rows + 1)),
        _ => None,
    }
}

fn draw_figure(body: &mut String, block: &Block, top: f64) {
    match block {
        Block::Order(hasse) => draw_order(body, hasse, top),
        Block::Branching(tree) => draw_branching(body, tree, top),
        Block::Drawing(drawing) => machine::draw(body, drawing, top + ROW / 2.0),
        _ => {}
    }
}

/// Writes one figure by itself, to stand in a web page.
pub fn figure(block: &Block) -> String {
    let (columns, rows) = size(block).unwrap_or_default();
    let mut body = String::new();
    draw_figure(&mut body, block, 0.0);
    let left = MARGIN + INDENT as f64 * CELL;
    let width = (columns + 1) as f64 * CELL;
    let height = rows as f64 * ROW;
    format!(
        "<svg viewBox=\"{left} 0 {width} {height}\" style=\"--columns:{}\" role=\"img\" \
         {FONT}>\n{body}</svg>\n",
        columns + 1
    )
}

/// Draws a tableau, with a slanted line from each fork to the parts below it.
fn draw_branching(body: &mut String, tree: &TableauPicture, top: f64) {
    for part in &tree.parts {
        let start = top + part.top as f64 * ROW;
        if let Some(from) = part.from {
            let path = format!(
                "M{:.1} {:.1}L{:.1} {start:.1}",
                figure_x(from),
                start - ROW,
                figure_x(part.centre)
            );
            _ = writeln!(body, "<path d=\"{path}\" stroke=\"#222\" stroke-width=\"1.3\"/>");
        }
        for (row, line) in part.lines().enumerate() {
            draw_line(body, &line, INDENT + part.left(), start + row as f64 * ROW, ROW);
        }
    }
}

/// Draws the diagram of an order, with a straight line for each edge. A *spot* is a vertex, or an
/// invisible bend in a long edge.
fn draw_order(body: &mut String, hasse: &Hasse, top: f64) {
    for spot in &hasse.spots {
        let [upper, lower] = spot.extent().map(|row| top + row * ROW);
        for below in spot.covers.iter().map(|&below| &hasse.spots[below]) {
            let end = top + below.extent()[0] * ROW;
            _ = writeln!(
                body,
                "<path d=\"M{:.1} {lower:.1}L{:.1} {end:.1}\" {THIN_LINE}/>",
                figure_x(spot.centre),
                figure_x(below.centre)
            );
        }
        let Some(vertex) = &spot.vertex else { continue };
        // A double border is a second box inside the first.
        for inset in [0.0, 4.0].into_iter().take(vertex.border.line_count()) {
            let width = (spot.width - 1) as f64 * CELL - 2.0 * inset;
            let height = lower - upper - 2.0 * inset;
            let left = figure_x(spot.centre) - width / 2.0;
            let upper = upper + inset;
            _ = writeln!(
                body,
                "<rect x=\"{left:.1}\" y=\"{upper:.1}\" width=\"{width}\" height=\"{height:.1}\" \
                 rx=\"10\" {THIN_LINE}/>"
            );
        }
        for (row, line) in spot.label() {
            draw_line(
                body,
                line,
                INDENT + spot.centre - line.width() / 2,
                top + row as f64 * ROW,
                ROW,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_right_to_left_word_is_placed_by_itself_from_left_to_right() {
        let picture = svg(&[Block::Heading(Line::text("(אב → ג_1') → مطر ⊩ a → b"))]).unwrap();
        let mut words = Vec::new();
        let mut places = Vec::new();
        for element in picture.lines().filter_map(|line| line.strip_prefix("<text x=\"")) {
            places.push(element.split('"').next().unwrap().parse::<f64>().unwrap());
            words.push(element.split(['>', '<']).nth(1).unwrap());
        }
        assert_eq!(words, ["(", "אב", "→", "ג_1'", ") →", "مطر", "⊩", "a → b"]);
        assert!(places.is_sorted());
    }
}
