//! Turns blocks into HTML.
//!
//! All text goes through `line`, which escapes it. None is ever put into an attribute or a script.

use std::fmt::Write;
use std::ops::Range;

use crate::output::export::svg::{escaped, figure, is_right_to_left, parts};
use crate::output::{Block, InferenceFigure, Line, Listing, Notation, Tone, TreePicture};
use crate::syntax::Charset;

pub fn line(line: &Line) -> String {
    let mut html = String::new();
    for (text, tone) in line.spans() {
        // A browser would swap two right-to-left atoms, and mirror the brackets between them.
        let isolated = |part| {
            if is_right_to_left(part) {
                format!("<bdi>{}</bdi>", escaped(part))
            } else {
                escaped(part)
            }
        };
        let text: String = parts(text).into_iter().map(isolated).collect();
        if tone == Tone::Text {
            html += &text;
        } else {
            // The style sheet has a class for each tone, by its name.
            let class = format!("{:?}", tone.named()).to_lowercase();
            _ = write!(html, "<span class=\"{class}\">{text}</span>");
        }
    }
    html
}

pub fn all(blocks: &[Block]) -> String {
    blocks.iter().map(block).collect()
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("<h2>{}</h2>\n", line(text)),
        Block::Paragraph(text) => format!("<p>{}</p>\n", line(text)),
        Block::Prose(texts) => {
            texts.iter().map(|text| format!("<p>{}</p>\n", line(text))).collect()
        }
        Block::Display(text) => format!("<p class=\"display\">{}</p>\n", line(text)),
        Block::Lines(lines) => {
            format!("<pre>{}</pre>\n", lines.iter().map(line).collect::<Vec<_>>().join("\n"))
        }
        Block::Table(rows) => scrolling("", &table(rows, 1)),
        Block::Tree(inferences) => scrolling("", &tree(inferences)),
        Block::Listing(lines) => scrolling("", &listing(lines)),
        Block::Order(_) => scrolling("order", &figure(block)),
        Block::Drawing(_) | Block::Branching(_) => scrolling("machine", &figure(block)),
    }
}

/// Wraps HTML in a box that scrolls by itself, so that on a phone the page does not.
pub fn scrolling(class: &str, html: &str) -> String {
    format!("<div class=\"scroll {class}\">{html}</div>\n")
}

/// Writes a table whose first `head` rows are its head.
pub fn table(rows: &[Vec<Line>], head: usize) -> String {
    let mut html = String::from("<table class=\"grid\">");
    for (place, row) in rows.iter().enumerate() {
        let tag = if place < head { "th" } else { "td" };
        html += "<tr>";
        html.extend(row.iter().map(|cell| format!("<{tag}>{}</{tag}>", line(cell))));
        html += "</tr>\n";
    }
    html + "</table>"
}

/// Writes a proof in numbered lines. Each row names the step that it comes from, so that the page
/// on which a reader steps through a proof can mark it.
pub fn listing(listing: &Listing) -> String {
    let notation = Notation::full(&listing.problem, Charset::Unicode);
    let mut html = String::from("<table class=\"listing\">");
    for (entry, number) in listing.entries.iter().zip(1..) {
        // The style sheet draws each empty `<i>` as the bar of one subproof.
        let mut bars = "<i></i>".repeat(entry.outer_depth());
        if entry.opens_subproof {
            bars += "<i class=\"opens\"></i>";
        }
        _ = writeln!(
            html,
            "<tr data-origin=\"{}\"><td \
             class=\"faint\">{number}</td><td><div>{bars}{}</div></td><td>{}</td><td>{}</td></tr>",
            entry.origin,
            line(&notation.formula(entry.formula)),
            line(&Line::text(entry.indices_text())),
            line(&entry.reason_line())
        );
    }
    html += "</table>";
    html.extend(listing.flaws().map(|flaw| format!("<p>{}</p>", line(&flaw))));
    html
}

/// Writes a proof tree on the grid of the text view. The style sheet places each part by its `--x`,
/// `--y` and `--w`, and each sequent has its index in `data-step`.
pub fn tree(inferences: &[InferenceFigure]) -> String {
    let picture = TreePicture::new(inferences.to_vec());
    let mut html =
        format!("<div class=\"tree\" style=\"--w:{};--y:{}\">\n", picture.width, picture.height);
    let mut put = |attributes: &str, row: usize, columns: &Range<usize>, content: String| {
        let left = columns.start;
        let width = columns.len();
        _ = writeln!(
            html,
            "<div {attributes} style=\"--x:{left};--w:{width};--y:{row}\">{content}</div>"
        );
    };
    for (step, (inference, placed)) in inferences.iter().zip(&picture.placed).enumerate() {
        let InferenceFigure { conclusion, rule, stand_in, .. } = inference;
        put(
            &format!("class=\"sequent\" data-step=\"{step}\""),
            placed.row,
            &placed.columns,
            line(conclusion),
        );
        if let Some(rule) = rule {
            put(
                "class=\"bar\"",
                placed.row - 1,
                &placed.bar,
                format!("<small>{}</small>", line(rule)),
            );
        }
        if let Some(stand_in) = stand_in {
            put("class=\"above\"", placed.stand_in_row(inference), &placed.columns, line(stand_in));
        }
    }
    html + "</div>"
}
