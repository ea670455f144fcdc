//! Draws a machine as SVG shapes, at the places that the text drawing has for them.
//!
//! Each state and each rule is a group with its index in a `data-` attribute, and takes its colour
//! from that group. So the script of a web page can mark them anew as its cursor moves.
//!
//! A *site* is where a node stands, and a *track* is an arrow: a *stem* from the node to the label,
//! and from there a *wire* to each target, with a *joint* where two wires part. A node is *bare* if
//! the text drawing has no box around it. A *mark* says whether a run has yet to reach a node or an
//! arrow, has passed it, or is at it.

use std::fmt::Write;

use super::text::{CELL, ROW, draw_text, figure_x, parts};
use crate::output::picture::diagram::{Joint, NodeRole, Site};
use crate::output::picture::grid::Point;
use crate::output::{Drawing, Emphasis, Line};

/// Half the height of the thin frame around a node that has no box in the text drawing.
const BARE_HALF_HEIGHT: f64 = 12.0;
/// The measures of an arrowhead.
const HEAD_LENGTH: f64 = 11.0;
const HEAD_HALF_WIDTH: f64 = 6.0;

/// Appends the shapes of a drawing whose first row starts at the y `top`.
pub fn draw(body: &mut String, drawing: &Drawing, top: f64) {
    let at = |(row, column): Point| (figure_x(column), top + (row as f64 + 0.5) * ROW);
    let diagram = &drawing.diagram;
    let draw_wire = |body: &mut String, wire: &[Point]| {
        let short_by = if diagram.ends_unboxed(wire) { BARE_HALF_HEIGHT } else { 0.0 };
        draw_arrow(body, wire.iter().copied().map(at).collect(), short_by);
    };
    *body += "<g class=\"rules\">\n";
    if let Some(entry) = &diagram.entry {
        _ = writeln!(body, "<g {}>", style(Emphasis::Passed));
        draw_wire(body, entry);
        *body += "</g>\n";
    }
    for (arrow, track, mark) in drawing.tracks() {
        _ = writeln!(body, "<g data-rule=\"{arrow}\" {}>", style(mark));
        draw_path(body, &track.stem.iter().copied().map(at).collect::<Vec<_>>());
        for wire in &track.wires {
            draw_wire(body, wire);
        }
        draw_label(body, &track.label, at(track.label_start()));
        if let Some((joint, point)) = track.joint {
            draw_joint(body, joint, at(point));
        }
        *body += "</g>\n";
    }
    *body += "</g>\n";
    for site in &diagram.sites {
        let mark = drawing.mark_of(site);
        let kind = if site.role == NodeRole::Pointer { "pointer" } else { "state" };
        _ = writeln!(body, "<g data-{kind}=\"{}\" {}>", site.node, style(mark));
        draw_site(body, site, at((site.row, site.left)), mark);
        *body += "</g>\n";
    }
}

/// The attributes of a group with this mark.
fn style(mark: Emphasis) -> &'static str {
    match mark {
        Emphasis::Ahead => {
            "class=\"ahead\" color=\"#737a85\" stroke-width=\"1.4\" stroke-dasharray=\"5 4\""
        }
        Emphasis::Passed => "class=\"passed\" color=\"#6b3fa0\" stroke-width=\"1.8\"",
        Emphasis::Now => {
            "class=\"now\" color=\"#0b4fa8\" stroke-width=\"3.6\" font-weight=\"bold\""
        }
    }
}

/// Draws a text whose first cell has its middle at the given point.
fn draw_label(body: &mut String, text: &str, (x, y): (f64, f64)) {
    let mut left = x - CELL / 2.0;
    for part in parts(text) {
        draw_text(body, part, "fill=\"currentColor\"", left, y);
        left += Line::text(part).width() as f64 * CELL;
    }
}

fn draw_site(body: &mut String, site: &Site, (left, middle): (f64, f64), mark: Emphasis) {
    let width = (site.width - 1) as f64 * CELL;
    let half = if site.is_boxed { ROW } else { BARE_HALF_HEIGHT };
    let fill = if mark == Emphasis::Now { "#dce9fb" } else { "white" };
    // A double border is a second box inside the first.
    for inset in [0.0, 5.0].into_iter().take(site.role.borders()) {
        _ = writeln!(
            body,
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{:.1}\" \
             fill=\"{fill}\" stroke=\"currentColor\" stroke-dasharray=\"none\"/>",
            left + inset,
            middle - half + inset,
            width - 2.0 * inset,
            2.0 * (half - inset),
            if site.is_boxed { 18.0 - inset } else { 6.0 }
        );
    }
    // The name starts after the blank, and after the border if the node has one.
    let columns_before = if site.is_boxed { 2.0 } else { 1.0 };
    draw_label(body, &site.name, (left + columns_before * CELL, middle));
}

/// Draws a split as a hollow circle, and a fork as a solid diamond.
fn draw_joint(body: &mut String, joint: Joint, (x, y): (f64, f64)) {
    let shape = match joint {
        Joint::Split => format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"7\" fill=\"white\" stroke=\"currentColor\" \
             stroke-dasharray=\"none\"/>"
        ),
        Joint::Fork => format!(
            "<path d=\"M{x:.1} {:.1}l10 10l-10 10l-10 -10z\" fill=\"currentColor\"/>",
            y - 10.0
        ),
    };
    _ = writeln!(body, "{shape}");
}

/// Draws a line with an arrowhead. One that comes from above or below stops `short_by` before its
/// last point, which is in the middle of a bare node's row.
fn draw_arrow(body: &mut String, mut points: Vec<(f64, f64)>, short_by: f64) {
    let [.., before, (x, y)] = points[..] else { return };
    let (across, down) = heading(before, (x, y));
    let y = y - down * short_by;
    let base_x = x - across * HEAD_LENGTH;
    let base_y = y - down * HEAD_LENGTH;
    points.pop();
    points.push((base_x, base_y));
    draw_path(body, &points);
    let side_x = down * HEAD_HALF_WIDTH;
    let side_y = across * HEAD_HALF_WIDTH;
    _ = writeln!(
        body,
        "<path d=\"M{x:.1} {y:.1}L{:.1} {:.1}L{:.1} {:.1}z\" fill=\"currentColor\"/>",
        base_x + side_x,
        base_y + side_y,
        base_x - side_x,
        base_y - side_y
    );
}

/// The unit vector from one point to another in the same row or column.
fn heading(from: (f64, f64), to: (f64, f64)) -> (f64, f64) {
    let length = ((to.0 - from.0).abs() + (to.1 - from.1).abs()).max(1.0);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

/// Draws a line with round corners, which also show which way it goes where it joins another.
fn draw_path(body: &mut String, points: &[(f64, f64)]) {
    const RADIUS: f64 = 6.0;
    let [first, .., last] = points else { return };
    let mut path = format!("M{:.1} {:.1}", first.0, first.1);
    for three in points.windows(3) {
        let (x, y) = three[1];
        let into = heading(three[0], three[1]);
        let out = heading(three[1], three[2]);
        let start = (x - into.0 * RADIUS, y - into.1 * RADIUS);
        let end = (x + out.0 * RADIUS, y + out.1 * RADIUS);
        _ = write!(path, "L{:.1} {:.1}Q{x:.1} {y:.1} {:.1} {:.1}", start.0, start.1, end.0, end.1);
    }
    _ = writeln!(
        body,
        "<path d=\"{path}L{:.1} {:.1}\" fill=\"none\" stroke=\"currentColor\"/>",
        last.0, last.1
    );
}
