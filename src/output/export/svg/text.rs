//! Draws lines of text on the grid of an SVG, and has the measures of that grid.
//!
//! The viewer chooses the font, so each span is put at its own column and stretched to its own
//! width. The strokes of a proof, such as its inference bars, are drawn as real lines.

use std::fmt::Write;

use unicode_bidi::{BidiClass, bidi_class};
use unicode_normalization::char::is_combining_mark;

use crate::output::{Line, Stroke, Tone};

/// The width of a column, in pixels.
pub const CELL: f64 = 12.0;
/// The height of a row.
pub const ROW: f64 = 28.0;
/// The blank border around the picture.
pub const MARGIN: f64 = 24.0;
/// How far the baseline of a text lies below the middle of its row.
const BASELINE_DROP: f64 = 7.0;
/// The columns by which a figure is indented.
pub const INDENT: usize = 2;
/// The attributes of a plain thin line.
pub const THIN_LINE: &str = "fill=\"none\" stroke=\"#222\" stroke-width=\"1.3\"";

/// The x of the middle of a figure's column.
pub fn figure_x(column: usize) -> f64 {
    MARGIN + ((column + INDENT) as f64 + 0.5) * CELL
}

/// Escapes a text to stand between tags, in SVG or HTML. It is not safe inside an attribute.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Draws a line from `column` on, in the row that starts at the y `top`.
pub fn draw_line(body: &mut String, line: &Line, mut column: usize, top: f64, height: f64) {
    for (text, tone) in line.spans() {
        for part in parts(text) {
            draw_span(body, part, tone, column, top, height);
            column += Line::text(part).width();
        }
    }
}

/// Cuts a text into the parts that each get their own place on the grid. Most texts are one part. A
/// right-to-left word is a part by itself, and a part ends after `⊩`.
pub fn parts(text: &str) -> Vec<&str> {
    let in_word =
        |sign: char| sign.is_alphanumeric() || is_combining_mark(sign) || "_'".contains(sign);
    let mut parts = Vec::new();
    // `text[start..end]` has been read, and is in no part yet. If W is a Hebrew word, `a, W ⊩ b`
    // comes apart into `a, `, `W`, ` ⊩` and ` b`.
    let mut start = 0;
    let mut end = 0;
    while let Some(first) = text[end..].chars().next() {
        let rest = &text[end..];
        // The next token is a whole word, or else one character.
        let word = rest.find(|sign| !in_word(sign)).unwrap_or(rest.len());
        let token = &rest[..word.max(first.len_utf8())];
        // A viewer would swap two right-to-left words, and mirror the brackets between them.
        let token_start = end;
        end += token.len();
        if is_right_to_left(token) {
            parts.extend([&text[start..token_start], token]);
            start = end;
        }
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

/// Whether the text has a character that makes a viewer reorder it, as Hebrew and Arabic do.
pub fn is_right_to_left(text: &str) -> bool {
    text.chars()
        .any(|sign| matches!(bidi_class(sign), BidiClass::R | BidiClass::AL | BidiClass::AN))
}

/// Draws the strokes that take `columns` columns from `column` on, as real lines.
fn draw_strokes(
    body: &mut String,
    stroke: Stroke,
    column: usize,
    columns: usize,
    top: f64,
    height: f64,
) {
    let x = |offset: usize| MARGIN + (column + offset) as f64 * CELL;
    let middle = top + height / 2.0;
    let bottom = top + height;
    // A bar is one line however long it is. Every other stroke is a sign and a blank, as in `│ │ `,
    // so there is one in every two columns.
    let period = if stroke == Stroke::Bar { usize::MAX } else { 2 };
    let mut path = String::new();
    for offset in (0..columns).step_by(period) {
        let stem = x(offset) + CELL / 2.0;
        // A stem or a branch is an upright line through the whole row. A corner begins 4 units
        // below the top, to set it off from a subproof above, and has a foot that underlines the
        // start of the hypothesis. The last branch ends halfway, and turns right.
        path += &match stroke {
            Stroke::Bar => format!("M{:.1} {middle:.1}H{:.1}", x(0), x(columns)),
            Stroke::Stem | Stroke::Branch => format!("M{stem:.1} {top:.1}V{bottom:.1}"),
            Stroke::Corner => format!("M{stem:.1} {:.1}V{bottom:.1}h{:.1}", top + 4.0, 2.5 * CELL),
            Stroke::LastBranch => format!("M{stem:.1} {top:.1}V{middle:.1}h{:.1}", CELL / 2.0),
        };
    }
    _ = writeln!(body, "<path d=\"{path}\" {THIN_LINE}/>");
}

/// Draws a text in the style of its tone.
fn draw_span(body: &mut String, text: &str, tone: Tone, column: usize, top: f64, height: f64) {
    if let Tone::Stroke(stroke) = tone {
        draw_strokes(body, stroke, column, Line::text(text).width(), top, height);
        return;
    }
    let start = MARGIN + column as f64 * CELL;
    if tone == Tone::Cursor {
        let left = start - 4.0;
        let width = Line::text(text).width() as f64 * CELL + 8.0;
        _ = writeln!(
            body,
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width}\" height=\"{height}\" rx=\"5\" \
             fill=\"#dce9fb\"/>"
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
    draw_text(body, text, style, start, top + height / 2.0);
}

/// Writes one `<text>` element without the blanks around it. `style` has its attributes.
pub fn draw_text(body: &mut String, text: &str, style: &str, left: f64, middle: f64) {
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
        "<text x=\"{start:.1}\" y=\"{:.1}\" textLength=\"{length}\"{stretch} \
         {style}>{escaped}</text>",
        middle + BASELINE_DROP
    );
}
