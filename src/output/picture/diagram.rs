//! A diagram of nodes and labelled arrows: what is to be drawn, and where it stands once it is laid
//! out.
//!
//! `DiagramNode` and `Arrow` are the input of the layout. In its result a node stands at a *site*,
//! and an arrow runs along a *track*. A track has a *stem* from the node to the label, and from
//! there one *wire* to each target. An arrow with two targets branches at a *joint*.
//!
//! ```text
//! site  stem  label  joint  wires
//!  ⟨b⟩ ────── split ───○───▶ ⟨a⟩
//!                      └───▶ get b
//! ```

use super::grid::Point;
use crate::syntax::Charset;

/// The column at which each row of nodes starts. It leaves room for the arrows that enter from the
/// left.
pub const MARGIN: usize = 4;

/// What kind of state a node is, which decides how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeRole {
    /// An ordinary state.
    Main,
    /// An intermediate state, which the machine passes in the course of one rule of the logic.
    Between,
    /// A final state. Nothing leaves it, so it is drawn again wherever an arrow ends in it.
    Leaf,
    /// The words "to q", which stand in for a state q where a line to it would be hard to follow.
    Pointer,
}

impl NodeRole {
    /// How many lines go round such a node in SVG and LaTeX.
    pub fn borders(self) -> usize {
        match self {
            Self::Pointer => 0,
            Self::Main | Self::Between => 1,
            Self::Leaf => 2,
        }
    }
}

/// Whether nodes are drawn in boxes, which look better but take more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStyle {
    Bare,
    Boxed,
}

/// A node that is to be laid out.
#[derive(Clone, Debug)]
pub struct DiagramNode {
    pub name: String,
    pub role: NodeRole,
    /// Whether the machine starts here.
    pub is_root: bool,
}

/// How an arrow with two targets branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// The two branches share the counters out.
    Split,
    /// Each branch gets all the counters.
    Fork,
}

/// An arrow that is to be laid out. It names nodes by their indices.
#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub label: String,
    pub joint: Option<Joint>,
    /// Its one or two targets.
    pub to: Vec<usize>,
}

/// Where a node stands. Its first and last columns are its border.
#[derive(Clone, Debug)]
pub struct Site {
    /// The index of the node. A leaf may have several sites, and so may a node for which a
    /// `Pointer` stands somewhere.
    pub node: usize,
    pub name: String,
    pub role: NodeRole,
    /// The row of the name.
    pub row: usize,
    pub left: usize,
    pub width: usize,
    /// A box takes the rows above and below as well.
    pub is_boxed: bool,
}

impl Site {
    /// The last column of the site.
    pub fn right(&self) -> usize {
        self.left + self.width - 1
    }

    pub fn rows(&self) -> std::ops::RangeInclusive<usize> {
        if self.is_boxed { self.row - 1..=self.row + 1 } else { self.row..=self.row }
    }
}

/// Where an arrow runs. Lines are given by their corners.
#[derive(Clone, Debug, Default)]
pub struct Track {
    /// The line from the node to the blank before the label.
    pub stem: Vec<Point>,
    pub label: String,
    pub joint: Option<(Joint, Point)>,
    /// For each target, the line from the blank after the label to the target's border.
    pub wires: Vec<Vec<Point>>,
}

impl Track {
    /// The cell of the label's first character.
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
    /// The cells in which two lines cross and do not join.
    pub crossings: Vec<Point>,
    pub rows: usize,
    pub columns: usize,
    pub charset: Charset,
}

impl Diagram {
    /// Whether a wire comes from above or below into a node that has no box. It then ends in the
    /// row of the name itself, so an export that draws a frame there has to stop it short.
    pub fn ends_unboxed(&self, wire: &[Point]) -> bool {
        let Some(&(row, column)) = wire.last() else { return false };
        let is_inside =
            |site: &Site| site.row == row && (site.left + 1..site.right()).contains(&column);
        self.sites.iter().any(|site| !site.is_boxed && is_inside(site))
    }
}
