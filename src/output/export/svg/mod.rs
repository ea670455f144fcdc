//! A self-contained SVG of a page: monospaced text on a grid, with bars drawn as lines.

mod machine;

use std::fmt::Write;

use unicode_bidi::{BidiClass, bidi_class};
use unicode_normalization::char::is_combining_mark;

use crate::output::tableau::Branching;
use crate::output::{Block, Hasse, Line, Refused, Stroke, Tone, set};
use crate::syntax::Charset;

const CELL: f64 = 12.0;
const ROW: f64 = 28.0;
const MARGIN: f64 = 24.0;
const INDENT: usize = 2;
const FONT: &str = "font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"20\" xml:space=\"preserve\"";
const MOST_ROWS: usize = 2_000;
const MOST_COLUMNS: usize = 1_200;

pub fn svg(blocks: &[Block]) -> Result<String, Refused> {
    let (headings, rest) = blocks.split_at(1.min(blocks.len()));
    let mut lines = set(headings, 110, Charset::Unicode);
    let mut figures = Vec::new();
    for run in rest.split_inclusive(|block| size(block).is_some()) {
        lines.push(Line::default());
        let Some((last, before)) = run.split_last() else { continue };
        let Some((columns, rows)) = size(last) else {
            lines.extend(set(run, MOST_COLUMNS, Charset::Unicode));
            continue;
        };
        lines.extend(set(before, MOST_COLUMNS, Charset::Unicode));
        figures.push((lines.len(), last));
        // Blanks keep its room.
        lines.extend(vec![Line::default().padded(columns + INDENT); rows]);
    }
    let columns = lines.iter().map(Line::width).max().unwrap_or(0);
    if lines.len() > MOST_ROWS || columns > MOST_COLUMNS {
        return Err(Refused(format!(
            "the picture would be {} rows by {columns} columns, past the limit of 2,000 by 1,200 for SVG; LaTeX and text take more",
            lines.len()
        )));
    }
    let mut body = String::new();
    let mut top = MARGIN;
    for (row, line) in lines.iter().enumerate() {
        for (_, block) in figures.iter().filter(|&&(start, _)| start == row) {
            draw_figure(&mut body, block, top);
        }
        let is_bar = line.spans().any(|(_, tone)| tone == Tone::Stroke(Stroke::Bar));
        let height = if is_bar || line.is_empty() { 0.6 * ROW } else { ROW };
        draw_line(&mut body, line, 0, top, height);
        top += height;
    }
    let width = columns as f64 * CELL + 2.0 * MARGIN;
    let height = (top + MARGIN).round();
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         {FONT}>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    ))
}

/// The columns and rows of a block that is drawn with shapes.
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

/// An order or a drawing by itself, to stand in a web page.
pub fn figure(block: &Block) -> String {
    let (columns, rows) = size(block).unwrap_or_default();
    let mut body = String::new();
    draw_figure(&mut body, block, 0.0);
    let left = MARGIN + INDENT as f64 * CELL;
    let width = (columns + 1) as f64 * CELL;
    let height = rows as f64 * ROW;
    format!(
        "<svg viewBox=\"{left} 0 {width} {height}\" style=\"--columns:{}\" role=\"img\" {FONT}>\n{body}</svg>\n",
        columns + 1
    )
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn draw_line(body: &mut String, line: &Line, mut column: usize, top: f64, height: f64) {
    for (text, tone) in line.spans() {
        for part in parts(text) {
            draw(body, part, tone, column, top, height);
            column += Line::text(part).width();
        }
    }
}

fn draw_branching(body: &mut String, tree: &Branching, top: f64) {
    let x = |centre: usize| MARGIN + ((centre + INDENT) as f64 + 0.5) * CELL;
    for part in &tree.parts {
        let start = top + part.top as f64 * ROW;
        if let Some(from) = part.from {
            let path =
                format!("M{:.1} {:.1}L{:.1} {start:.1}", x(from), start - ROW, x(part.centre));
            _ = writeln!(body, "<path d=\"{path}\" stroke=\"#222\" stroke-width=\"1.3\"/>");
        }
        for (row, line) in part.lines().enumerate() {
            draw_line(body, &line, INDENT + part.left(), start + row as f64 * ROW, ROW);
        }
    }
}

fn draw_order(body: &mut String, hasse: &Hasse, top: f64) {
    let x = |centre: usize| MARGIN + ((centre + INDENT) as f64 + 0.5) * CELL;
    let stroke = "fill=\"none\" stroke=\"#222\" stroke-width=\"1.3\"";
    for spot in &hasse.spots {
        let [upper, lower] = spot.extent().map(|row| top + row * ROW);
        for below in spot.covers.iter().map(|&below| &hasse.spots[below]) {
            let end = top + below.extent()[0] * ROW;
            _ = writeln!(
                body,
                "<path d=\"M{:.1} {lower:.1}L{:.1} {end:.1}\" {stroke}/>",
                x(spot.centre),
                x(below.centre)
            );
        }
        let Some(vertex) = &spot.vertex else { continue };
        for inset in [0.0, 4.0].into_iter().take(vertex.border as usize) {
            let width = (spot.width - 1) as f64 * CELL - 2.0 * inset;
            let height = lower - upper - 2.0 * inset;
            let left = x(spot.centre) - width / 2.0;
            let upper = upper + inset;
            _ = writeln!(
                body,
                "<rect x=\"{left:.1}\" y=\"{upper:.1}\" width=\"{width}\" height=\"{height:.1}\" rx=\"10\" {stroke}/>"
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

/// Cuts a text into the parts that each get their own place on the grid.
pub fn parts(text: &str) -> Vec<&str> {
    let in_word =
        |sign: char| sign.is_alphanumeric() || is_combining_mark(sign) || "_'".contains(sign);
    let mut parts = Vec::new();
    let mut start = 0;
    let mut end = 0;
    while let Some(first) = text[end..].chars().next() {
        let rest = &text[end..];
        let word = rest.find(|sign| !in_word(sign)).unwrap_or(rest.len());
        let token = &rest[..word.max(first.len_utf8())];
        // A viewer would swap two right-to-left words, and mirror the brackets between them.
        if is_right_to_left(token) {
            parts.extend([&text[start..end], token]);
            start = end + token.len();
        }
        end += token.len();
        // Few monospaced fonts have ⊩, and one from elsewhere must not push the rest off the grid.
        if first == '⊩' {
            parts.push(&text[start..end]);
            start = end;
        }
    }
    parts.push(&text[start..]);
    parts.retain(|part| !part.is_empty());
    parts
}

pub fn is_right_to_left(text: &str) -> bool {
    text.chars()
        .any(|sign| matches!(bidi_class(sign), BidiClass::R | BidiClass::AL | BidiClass::AN))
}

fn draw(body: &mut String, text: &str, tone: Tone, column: usize, top: f64, height: f64) {
    let x = |offset: usize| MARGIN + (column + offset) as f64 * CELL;
    let middle = top + height / 2.0;
    let bottom = top + height;
    if let Tone::Stroke(stroke) = tone {
        let columns = Line::text(text).width();
        let mut path = String::new();
        for offset in (0..columns).step_by(if stroke == Stroke::Bar { usize::MAX } else { 2 }) {
            let stem = x(offset) + CELL / 2.0;
            _ = match stroke {
                Stroke::Bar => write!(path, "M{:.1} {middle:.1}H{:.1}", x(0), x(columns)),
                Stroke::Stem | Stroke::Branch => write!(path, "M{stem:.1} {top:.1}V{bottom:.1}"),
                Stroke::Corner => {
                    write!(path, "M{stem:.1} {:.1}V{bottom:.1}h{:.1}", top + 4.0, 2.5 * CELL)
                }
                Stroke::LastBranch => {
                    write!(path, "M{stem:.1} {top:.1}V{middle:.1}h{:.1}", CELL / 2.0)
                }
            };
        }
        _ = writeln!(
            body,
            "<path d=\"{path}\" fill=\"none\" stroke=\"#222\" stroke-width=\"1.3\"/>"
        );
        return;
    }
    if tone == Tone::Cursor {
        let left = x(0) - 4.0;
        let width = Line::text(text).width() as f64 * CELL + 8.0;
        _ = writeln!(
            body,
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width}\" height=\"{height}\" rx=\"5\" fill=\"#dce9fb\"/>"
        );
    }
    let style = match tone {
        Tone::Focus | Tone::Cursor => "fill=\"#0b4fa8\" font-weight=\"bold\"",
        Tone::Marked | Tone::Bad => "fill=\"#b3261e\" font-weight=\"bold\"",
        Tone::Heading => "font-weight=\"bold\"",
        Tone::Rule => "fill=\"#6b3fa0\"",
        Tone::Good => "fill=\"#1b6e2d\"",
        Tone::Unsure => "fill=\"#8a5a00\"",
        Tone::Faint => "fill=\"#666\"",
        _ => "fill=\"#111\"",
    };
    draw_text(body, text, style, x(0), middle);
}

fn draw_text(body: &mut String, text: &str, style: &str, left: f64, middle: f64) {
    let shown = text.trim();
    if shown.is_empty() {
        return;
    }
    let escaped = escaped(shown);
    // The stated length keeps the text on the grid whichever font the viewer has.
    let start = left + (text.len() - text.trim_start().len()) as f64 * CELL;
    let length = Line::text(shown).width() as f64 * CELL;
    // Gaps between letters would break the joins of Arabic.
    let stretch = if is_right_to_left(shown) { " lengthAdjust=\"spacingAndGlyphs\"" } else { "" };
    _ = writeln!(
        body,
        "<text x=\"{start:.1}\" y=\"{:.1}\" textLength=\"{length}\"{stretch} {style}>{escaped}</text>",
        middle + 7.0
    );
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
