//! A diagram with the progress of a run marked on it, and how it looks as text.
//!
//! Laying out a diagram takes time, so a drawing shares its diagram and adds only the marks. They
//! change with every move of the cursor, and the layout stays.
//!
//! The diagram has a *site* for each place where a node stands, and a *track* for each arrow. A
//! track is a *stem* from the node to the label, and from there a *wire* to each target, with a
//! *joint* where two wires part. A *mark* is an `Emphasis`.

use std::sync::Arc;

use super::diagram::{Diagram, Joint, NodeRole, Site, Track};
use super::grid::{Grid, Pen, Point};
use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// How a node or an arrow stands to the cursor of a run. The script of the HTML export,
/// `stepper.js`, knows the variants by their numbers, so their order has to stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    /// The run has not come to it.
    Ahead,
    /// The run has been through it.
    Passed,
    /// It is the current state, or a rule that the current step fires.
    Now,
}

impl Emphasis {
    fn pen(self) -> Pen {
        match self {
            Self::Ahead => Pen::Dashed,
            Self::Passed => Pen::Coloured,
            Self::Now => Pen::Heavy,
        }
    }
}

/// A diagram with a mark for each node and each arrow.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub diagram: Arc<Diagram>,
    pub nodes: Vec<Emphasis>,
    pub arrows: Vec<Emphasis>,
}

impl Drawing {
    /// Each track with the index of its arrow and its mark. Those that stand out come last, so that
    /// they are drawn on top.
    pub fn tracks(&self) -> Vec<(usize, &Track, Emphasis)> {
        let numbered = self.diagram.tracks.iter().enumerate();
        let mut tracks: Vec<_> =
            numbered.map(|(arrow, track)| (arrow, track, self.arrows[arrow])).collect();
        tracks.sort_by_key(|&(.., mark)| mark);
        tracks
    }

    /// The mark of a site. A pointer, the words "to q" in place of a line to q, is never marked as
    /// current, since the state itself stands elsewhere.
    pub fn mark_of(&self, site: &Site) -> Emphasis {
        let mark = self.nodes[site.node];
        if site.role == NodeRole::Pointer { mark.min(Emphasis::Passed) } else { mark }
    }

    pub fn lines(&self) -> Vec<Line> {
        let mut grid = Grid::default();
        let charset = self.diagram.charset;
        if let Some(entry) = &self.diagram.entry {
            draw_wire(&mut grid, entry, Pen::Coloured, charset);
        }
        for (_, track, mark) in self.tracks() {
            draw_track(&mut grid, track, mark, charset);
        }
        for &(row, column) in &self.diagram.crossings {
            grid.bridge(row, column);
        }
        for site in &self.diagram.sites {
            draw_site(&mut grid, site, self.mark_of(site), charset);
        }
        grid.lines(charset)
    }
}

fn draw_track(grid: &mut Grid, track: &Track, mark: Emphasis, charset: Charset) {
    grid.path(&track.stem, mark.pen());
    for wire in &track.wires {
        draw_wire(grid, wire, mark.pen(), charset);
    }
    let tone = if mark == Emphasis::Ahead { Tone::Text } else { mark.pen().tone() };
    if !track.label.is_empty() {
        let (row, column) = track.label_start();
        grid.write(row, column - 1, Line::new(format!(" {} ", track.label), tone));
    }
    if let Some((joint, (row, column))) = track.joint {
        let sign = match joint {
            Joint::Split => charset.pick("○", "o"),
            Joint::Fork => charset.pick("◆", "&"),
        };
        grid.write(row, column, Line::new(sign, tone));
    }
}

/// Draws a line with an arrowhead in the last cell before its end.
fn draw_wire(grid: &mut Grid, wire: &[Point], pen: Pen, charset: Charset) {
    let [.., (previous_row, _), (row, column)] = *wire else { return };
    grid.path(wire, pen);
    let (row, column, sign) = if previous_row < row {
        (row - 1, column, charset.pick("▼", "v"))
    } else if previous_row > row {
        (row + 1, column, charset.pick("▲", "^"))
    } else {
        // No line enters a node from the right.
        (row, column.saturating_sub(1), charset.pick("▶", ">"))
    };
    grid.write(row, column, Line::new(sign, pen.tone()));
}

/// Draws a node. The current one gets a heavy box or brackets, so that it shows without colour.
fn draw_site(grid: &mut Grid, site: &Site, mark: Emphasis, charset: Charset) {
    let tone = match (mark, site.role) {
        (Emphasis::Now, _) => Tone::Cursor,
        (_, NodeRole::Main | NodeRole::Leaf) => Tone::Heading,
        _ => Tone::Text,
    };
    if !site.is_boxed {
        let (open, close) = if mark == Emphasis::Now { ('[', ']') } else { (' ', ' ') };
        grid.write(site.row, site.left, Line::new(format!("{open}{}{close}", site.name), tone));
        return;
    }
    let signs = match (mark, site.role) {
        (Emphasis::Now, _) => {
            charset.pick(["┏", "┓", "┗", "┛", "━", "┃"], ["#", "#", "#", "#", "=", "#"])
        }
        (_, NodeRole::Leaf) => {
            charset.pick(["╔", "╗", "╚", "╝", "═", "║"], ["+", "+", "+", "+", "=", "|"])
        }
        _ => charset.pick(["╭", "╮", "╰", "╯", "─", "│"], [".", ".", "'", "'", "-", "|"]),
    };
    let [top_left, top_right, bottom_left, bottom_right, across, down] = signs;
    let border = mark.pen().tone();
    let bar = across.repeat(site.width - 2);
    let top = Line::new(format!("{top_left}{bar}{top_right}"), border);
    let middle = Line::new(down, border).and(format!(" {} ", site.name), tone).and(down, border);
    let bottom = Line::new(format!("{bottom_left}{bar}{bottom_right}"), border);
    grid.write(site.row - 1, site.left, top);
    grid.write(site.row, site.left, middle);
    grid.write(site.row + 1, site.left, bottom);
}
