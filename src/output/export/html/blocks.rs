//! Blocks as HTML. All text goes through `line`, and so stays text; none is ever put into an attribute or a script.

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
            _ = write!(
                html,
                "<span class=\"{}\">{text}</span>",
                format!("{:?}", tone.named()).to_lowercase()
            );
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

/// What is too wide for a phone scrolls by itself, and the page does not.
pub fn scrolling(class: &str, html: &str) -> String {
    format!("<div class=\"scroll {class}\">{html}</div>\n")
}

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

/// Each line knows the step that it comes from.
pub fn listing(listing: &Listing) -> String {
    let notation = Notation::full(&listing.problem, Charset::Unicode);
    let mut html = String::from("<table class=\"listing\">");
    for (entry, number) in listing.entries.iter().zip(1..) {
        let mut bars = "<i></i>".repeat(entry.depth.saturating_sub(entry.opens_subproof.into()));
        bars += if entry.opens_subproof { "<i class=\"opens\"></i>" } else { "" };
        _ = writeln!(
            html,
            "<tr data-origin=\"{}\"><td class=\"faint\">{number}</td><td><div>{bars}{}</div></td><td>{}</td><td>{}</td></tr>",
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

/// On the grid of the text view. Each sequent has its place among
/// the inferences.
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
            put(
                "class=\"above\"",
                placed.row - 1 - usize::from(rule.is_some()),
                &placed.columns,
                line(stand_in),
            );
        }
    }
    html + "</div>"
}
