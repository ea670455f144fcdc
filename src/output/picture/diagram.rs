//! States joined by labelled arrows: what is to be drawn, where it stands, and how it looks as text.

use std::sync::Arc;

use super::grid::{Grid, Pen, Point};
use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// Room on the left for the arrows that enter a node there.
pub const MARGIN: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeRole {
    Main,
    /// On the way through one rule of the logic.
    Between,
    /// Nothing leaves it, so it is drawn again wherever an arrow ends in it.
    Leaf,
    /// The name of a state that stands elsewhere, where a line to it would be hard to follow.
    Pointer,
}

impl NodeRole {
    /// How many lines go round it in a picture.
    pub fn borders(self) -> usize {
        match self {
            Self::Pointer => 0,
            Self::Main | Self::Between => 1,
            Self::Leaf => 2,
        }
    }
}

/// Boxes look better, but take more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nodes {
    Bare,
    Boxed,
}

#[derive(Clone, Debug)]
pub struct DiagramNode {
    pub name: String,
    pub role: NodeRole,
    pub is_root: bool,
}

/// Where an arrow branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Split,
    Fork,
}

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub label: String,
    pub joint: Option<Joint>,
    pub to: Vec<usize>,
}

/// Where a node stands. Its first and last columns are its border.
#[derive(Clone, Debug)]
pub struct Site {
    pub node: usize,
    pub name: String,
    pub role: NodeRole,
    pub row: usize,
    pub left: usize,
    pub width: usize,
    /// A box takes the rows above and below as well.
    pub is_boxed: bool,
}

impl Site {
    pub fn right(&self) -> usize {
        self.left + self.width - 1
    }

    pub fn rows(&self) -> std::ops::RangeInclusive<usize> {
        self.row - usize::from(self.is_boxed)..=self.row + usize::from(self.is_boxed)
    }
}

/// Where an arrow runs. Lines are given by their corners.
#[derive(Clone, Debug, Default)]
pub struct Track {
    /// From the node to the blank before the label.
    pub stem: Vec<Point>,
    pub label: String,
    pub joint: Option<(Joint, Point)>,
    /// From the blank after the label to the border of each target.
    pub wires: Vec<Vec<Point>>,
}

impl Track {
    pub fn label_start(&self) -> Point {
        self.stem.last().map_or((0, 0), |&(row, column)| (row, column + 1))
    }
}

/// Nodes and arrows laid out on character cells. There is one track for each arrow, in their order.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub sites: Vec<Site>,
    pub tracks: Vec<Track>,
    /// The arrow from nowhere that marks the root.
    pub entry: Option<Vec<Point>>,
    pub crossings: Vec<Point>,
    pub rows: usize,
    pub columns: usize,
    pub charset: Charset,
}

impl Diagram {
    /// Whether a wire ends in a node that has no box, and so no border at the end of its cell.
    pub fn ends_unboxed(&self, wire: &[Point]) -> bool {
        let Some(&(row, column)) = wire.last() else { return false };
        let is_inside =
            |site: &Site| site.row == row && (site.left + 1..site.right()).contains(&column);
        self.sites.iter().any(|site| !site.is_boxed && is_inside(site))
    }
}

/// How a node or an arrow stands to the cursor of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    Ahead,
    Passed,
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
    /// The arrows with their marks, and those that stand out last, so that they lie on top.
    pub fn tracks(&self) -> Vec<(usize, &Track, Emphasis)> {
        let numbered = self.diagram.tracks.iter().enumerate();
        let mut tracks: Vec<_> =
            numbered.map(|(arrow, track)| (arrow, track, self.arrows[arrow])).collect();
        tracks.sort_by_key(|&(.., mark)| mark);
        tracks
    }

    /// A pointer is never the current state: that stands elsewhere.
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
            grid.path(&track.stem, mark.pen());
            for wire in &track.wires {
                draw_wire(&mut grid, wire, mark.pen(), charset);
            }
            if !track.label.is_empty() {
                let (row, column) = track.label_start();
                let tone = if mark == Emphasis::Ahead { Tone::Text } else { mark.pen().tone() };
                grid.write(row, column - 1, Line::new(format!(" {} ", track.label), tone));
            }
            if let Some((joint, (row, column))) = track.joint {
                let sign = if joint == Joint::Split {
                    charset.pick("○", "o")
                } else {
                    charset.pick("◆", "&")
                };
                let tone = if mark == Emphasis::Ahead { Tone::Text } else { mark.pen().tone() };
                grid.write(row, column, Line::new(sign, tone));
            }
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

fn draw_wire(grid: &mut Grid, wire: &[Point], pen: Pen, charset: Charset) {
    let [.., before, (row, column)] = *wire else { return };
    grid.path(wire, pen);
    let (row, column, sign) = if before.0 < row {
        (row - 1, column, charset.pick("▼", "v"))
    } else if before.0 > row {
        (row + 1, column, charset.pick("▲", "^"))
    } else {
        (row, column.saturating_sub(1), charset.pick("▶", ">"))
    };
    grid.write(row, column, Line::new(sign, pen.tone()));
}

fn draw_site(grid: &mut Grid, site: &Site, mark: Emphasis, charset: Charset) {
    let tone = match (mark, site.role) {
        (Emphasis::Now, _) => Tone::Cursor,
        (_, NodeRole::Main | NodeRole::Leaf) => Tone::Heading,
        _ => Tone::Text,
    };
    if !site.is_boxed {
        let (open, close) = if mark == Emphasis::Now { ('[', ']') } else { (' ', ' ') };
        return grid.write(
            site.row,
            site.left,
            Line::new(format!("{open}{}{close}", site.name), tone),
        );
    }
    let signs = match (mark, site.role) {
        (Emphasis::Now, _) => charset.pick("┏┓┗┛━┃", "####=#"),
        (_, NodeRole::Leaf) => charset.pick("╔╗╚╝═║", "++++=|"),
        _ => charset.pick("╭╮╰╯─│", "..''-|"),
    };
    let signs: Vec<_> = signs.chars().map(String::from).collect();
    let border = mark.pen().tone();
    let bar = signs[4].repeat(site.width - 2);
    let middle =
        Line::new(&signs[5], border).and(format!(" {} ", site.name), tone).and(&signs[5], border);
    grid.write(
        site.row - 1,
        site.left,
        Line::new(format!("{}{bar}{}", signs[0], signs[1]), border),
    );
    grid.write(site.row, site.left, middle);
    grid.write(
        site.row + 1,
        site.left,
        Line::new(format!("{}{bar}{}", signs[2], signs[3]), border),
    );
}
