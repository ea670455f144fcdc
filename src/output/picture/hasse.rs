//! The diagram of a finite order: greater things stand higher, and a line joins each to those that
//! it *covers*, which are those just below it.
//!
//! ```text
//!        top           level 2
//!     ┌───┴───┐
//!   left    right      level 1
//!     └───┬───┘
//!      bottom          level 0
//! ```
//!
//! The layout has three steps.
//!
//! 1. Each vertex gets a level, one above the highest that it covers. An edge that passes a level
//!    gets an invisible *bend* there, so that every edge joins neighbouring levels. Vertices and
//!    bends are both called *spots*, and the spots of one level are a *layer*.
//! 2. Each spot gets a column, near to those that it covers, unless the caller gives the columns.
//! 3. Each layer gets its rows. Spots that cover the same ones form a *bundle*, which shares one
//!    horizontal line. Above, `left` and `right` are a bundle, and `top` is another.

use std::collections::BTreeSet;

use super::grid::{Grid, Point};
use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// The frame around a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Border {
    None,
    Single,
    Double,
}

impl Border {
    /// How many lines go round the vertex.
    pub fn line_count(self) -> usize {
        match self {
            Self::None => 0,
            Self::Single => 1,
            Self::Double => 2,
        }
    }
}

/// One element of the order.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// The rows of its text.
    pub label: Vec<Line>,
    pub border: Border,
}

/// Where a vertex stands, in character cells. A spot with no vertex is a bend in a long edge.
#[derive(Clone, Debug, Default)]
pub struct VertexBox {
    pub vertex: Option<Vertex>,
    /// The middle column, in which its edges meet it.
    pub centre: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
    /// The indices of the spots just below it.
    pub covers: Vec<usize>,
    level: usize,
}

/// An order that has been laid out on character cells.
#[derive(Clone, Debug)]
pub struct Hasse {
    /// The vertices in the order given, and then the bends.
    pub spots: Vec<VertexBox>,
    /// The spots of each layer. Once the layout is done, the top layer comes first.
    layers: Vec<Vec<usize>>,
    charset: Charset,
}

impl Hasse {
    /// The columns between two spots of a layer.
    const GAP: usize = 3;

    /// Lays out the vertices. `below(x, y)` says whether the vertex with index x is at or below
    /// that with index y. Two that are each below the other stand side by side.
    pub fn new(
        vertices: Vec<Vertex>,
        below: impl Fn(usize, usize) -> bool,
        charset: Charset,
    ) -> Self {
        let lowest_level = |_vertex| 0;
        let mut hasse = Self::levelled(vertices, below, lowest_level, charset);
        hasse.arrange();
        hasse.stack();
        hasse
    }

    /// Like `new`, but `places` gives each vertex its column and the lowest level that it may have.
    /// A long edge runs down the column of its lower end.
    pub fn placed(
        vertices: Vec<Vertex>,
        below: impl Fn(usize, usize) -> bool,
        places: &[(usize, usize)],
        charset: Charset,
    ) -> Self {
        let lowest_level = |vertex: usize| places[vertex].1;
        let mut hasse = Self::levelled(vertices, below, lowest_level, charset);
        // Everything moves to the right until no label sticks out on the left.
        let mut margin = 0;
        for (spot, &(column, _)) in hasse.spots.iter().zip(places) {
            margin = margin.max((spot.width / 2).saturating_sub(column));
        }
        for spot in 0..hasse.spots.len() {
            hasse.spots[spot].centre = match places.get(spot) {
                Some(&(column, _)) => margin + column,
                // A bend takes the column of the one spot that it covers. That spot comes earlier
                // in the list, so its column is known.
                None => hasse.spots[hasse.spots[spot].covers[0]].centre,
            };
        }
        hasse.stack();
        hasse
    }

    /// Gives each vertex its level, at least `lowest`, and adds the bends. The bottom layer comes
    /// first.
    fn levelled(
        vertices: Vec<Vertex>,
        below: impl Fn(usize, usize) -> bool,
        lowest: impl Fn(usize) -> usize,
        charset: Charset,
    ) -> Self {
        let all = 0..vertices.len();
        let less = |x, y| below(x, y) && !below(y, x);
        let mut spots: Vec<_> =
            vertices.into_iter().map(|vertex| VertexBox::of(vertex, charset)).collect();
        // A vertex has more below it than any lesser one has, so this puts the lesser ones first.
        let mut upward: Vec<_> = all.clone().collect();
        upward.sort_by_key(|&y| all.clone().filter(|&x| less(x, y)).count());
        for (done, &y) in upward.iter().enumerate() {
            // y covers each vertex below it that has no other vertex between the two.
            let lower = || upward[..done].iter().copied().filter(|&x| less(x, y));
            let covered: Vec<_> = lower().filter(|&x| !lower().any(|z| less(x, z))).collect();
            spots[y].level =
                covered.iter().map(|&x| spots[x].level + 1).fold(lowest(y), usize::max);
            for mut x in covered {
                // A chain of bends leads up from x to the level just below y.
                for level in spots[x].level + 1..spots[y].level {
                    spots.push(VertexBox {
                        covers: vec![x],
                        level,
                        width: 1,
                        ..VertexBox::default()
                    });
                    x = spots.len() - 1;
                }
                spots[y].covers.push(x);
            }
        }
        let levels = spots.iter().map(|spot| spot.level + 1).max().unwrap_or(0);
        let at_level =
            |level| (0..spots.len()).filter(|&spot| spots[spot].level == level).collect();
        Self { layers: (0..levels).map(at_level).collect(), spots, charset }
    }

    /// Gives each spot its column, from the bottom layer up. A layer is centred, and its spots are
    /// sorted by the mean column of those that they cover.
    fn arrange(&mut self) {
        let mut layers = std::mem::take(&mut self.layers);
        let widest = layers.iter().map(|layer| self.breadth(layer)).max().unwrap_or(0);
        let mut layer_below: &[usize] = &[];
        for layer in &mut layers {
            layer.sort_by_key(|&spot| self.mean_column_below(spot));
            let mut left = (widest - self.breadth(layer)) / 2;
            for &spot in layer.iter() {
                let VertexBox { covers, width, .. } = &self.spots[spot];
                let mut centre = left + width / 2;
                // If this spot stood right above one that it does not cover, its line down and the
                // other's line up would meet, and look like an edge between them.
                let unrelated = || layer_below.iter().filter(|lower| !covers.contains(lower));
                while unrelated().any(|&lower| self.spots[lower].centre == centre) {
                    centre += 2;
                }
                left = centre + width.div_ceil(2) + Self::GAP;
                self.spots[spot].centre = centre;
            }
            layer_below = layer;
        }
        self.layers = layers;
    }

    /// The columns that a layer takes, with a gap after each spot.
    fn breadth(&self, layer: &[usize]) -> usize {
        layer.iter().map(|&spot| self.spots[spot].width + Self::GAP).sum()
    }

    fn mean_column_below(&self, spot: usize) -> usize {
        let covers = &self.spots[spot].covers;
        let sum: usize = covers.iter().map(|&lower| self.spots[lower].centre).sum();
        sum / covers.len().max(1)
    }

    /// Gives each layer its rows, and turns the list of layers so that the top one comes first.
    fn stack(&mut self) {
        let mut layers = std::mem::take(&mut self.layers);
        layers.retain(|layer| !layer.is_empty());
        layers.reverse();
        let mut top = 0;
        for layer in &layers {
            let height = layer.iter().map(|&spot| self.spots[spot].height).max().unwrap_or(1);
            for &spot in layer {
                self.spots[spot].top = top;
            }
            let bundles = self.bundles(layer);
            // Below the layer, each horizontal line takes a row, and at least one row is left for
            // the upright ones.
            let horizontal_lines =
                bundles.iter().filter(|bundle| !self.is_straight(bundle)).count();
            top += height + horizontal_lines.max(1);
        }
        self.layers = layers;
    }

    /// Groups the spots of a layer that cover the same ones. The straight bundles come first.
    fn bundles(&self, layer: &[usize]) -> Vec<Vec<usize>> {
        let sorted = |spot: usize| self.spots[spot].covers.iter().copied().collect::<BTreeSet<_>>();
        let mut bundles: Vec<Vec<usize>> = Vec::new();
        for &spot in layer.iter().filter(|&&spot| !self.spots[spot].covers.is_empty()) {
            match bundles.iter_mut().find(|bundle| sorted(bundle[0]) == sorted(spot)) {
                Some(bundle) => bundle.push(spot),
                None => bundles.push(vec![spot]),
            }
        }
        bundles.sort_by_key(|bundle| !self.is_straight(bundle));
        bundles
    }

    /// Whether a bundle is one upright line, which needs no row of its own.
    fn is_straight(&self, bundle: &[usize]) -> bool {
        let upper = &self.spots[bundle[0]];
        bundle.len() == 1
            && upper.covers.iter().all(|&lower| self.spots[lower].centre == upper.centre)
    }

    pub fn columns(&self) -> usize {
        self.spots.iter().map(|spot| spot.centre + spot.width.div_ceil(2)).max().unwrap_or(0)
    }

    pub fn rows(&self) -> usize {
        self.spots.iter().map(|spot| spot.top + spot.height).max().unwrap_or(0)
    }

    /// Draws the diagram as text.
    pub fn lines(&self) -> Vec<Line> {
        let mut grid = Grid::default();
        let mut crossings = Vec::new();
        for layer in &self.layers {
            crossings.extend(self.draw_edges_below(layer, &mut grid));
        }
        for (row, column) in crossings {
            // A bridge shows that two lines cross and do not join.
            grid.bridge(row, column);
        }
        for spot in &self.spots {
            for (row, line) in spot.lines(self.charset).into_iter().enumerate() {
                grid.write(spot.top + row, spot.centre - spot.width / 2, line);
            }
        }
        grid.lines(self.charset)
    }

    /// Draws the edges from a layer to the one below it, and returns the cells in which they cross.
    fn draw_edges_below(&self, layer: &[usize], grid: &mut Grid) -> Vec<Point> {
        let bundles = self.bundles(layer);
        // The upright lines, each as its column and its rows.
        let mut stems = Vec::new();
        // The horizontal lines, each as its row and the columns in which its own stems meet it.
        let mut bars = Vec::new();
        for (place, uppers) in bundles.iter().enumerate() {
            let lowers = &self.spots[uppers[0]].covers;
            // Each bundle with a horizontal line has a row of its own, the last bundle the lowest.
            // `rows_above` counts up from the top of the lower layer.
            let rows_above = if self.is_straight(uppers) { 1 } else { bundles.len() - place };
            let row = self.spots[lowers[0]].top - rows_above;
            let mut ends = BTreeSet::new();
            for &upper in uppers {
                let VertexBox { centre, top, .. } = self.spots[upper];
                stems.push((centre, top..row));
                ends.insert(centre);
            }
            for &lower in lowers {
                let VertexBox { centre, top, .. } = self.spots[lower];
                stems.push((centre, row..top));
                ends.insert(centre);
            }
            if let (Some(&left), Some(&right)) = (ends.first(), ends.last()) {
                grid.horizontal(row, left, right);
            }
            bars.push((row, ends));
        }
        let mut crossings = Vec::new();
        for (column, rows) in stems {
            grid.vertical(column, rows.start, rows.end);
            // The stem may cross a bar in whose row it runs, unless it is one of that bar's ends.
            for (row, ends) in &bars {
                if rows.contains(row) && !ends.contains(&column) {
                    crossings.push((*row, column));
                }
            }
        }
        crossings
    }
}

impl VertexBox {
    fn of(mut vertex: Vertex, charset: Charset) -> Self {
        vertex.label = vertex.label.iter().map(|line| line.fit(charset)).collect();
        // A border takes two rows, and four columns with the blanks inside it.
        let frame = if vertex.border == Border::None { 0 } else { 2 };
        let width = vertex.label.iter().map(Line::width).max().unwrap_or(0) + 2 * frame;
        // An odd width has a middle column for the stem.
        Self {
            width: width | 1,
            height: vertex.label.len() + frame,
            vertex: Some(vertex),
            ..Self::default()
        }
    }

    /// The upper and the lower edge of the spot in rows, for an export that draws real lines. A
    /// border runs through the inside of its row of cells, and a bend is a point.
    pub fn extent(&self) -> [f64; 2] {
        let top = self.top as f64;
        let bottom = (self.top + self.height) as f64;
        match self.vertex.as_ref().map(|vertex| vertex.border) {
            None => [top + 0.5; 2],
            Some(Border::None) => [top, bottom],
            Some(_) => [top + 0.6, bottom - 0.6],
        }
    }

    /// Each line of the spot's label, with its row.
    pub fn label(&self) -> impl Iterator<Item = (usize, &Line)> {
        self.vertex.iter().flat_map(|vertex| {
            let first_row = if vertex.border == Border::None { self.top } else { self.top + 1 };
            (first_row..).zip(&vertex.label)
        })
    }

    /// The rows of the vertex with its border. A bend has none.
    fn lines(&self, charset: Charset) -> Vec<Line> {
        let Some(Vertex { label, border }) = &self.vertex else { return Vec::new() };
        let centred = |line: &Line, width: usize| {
            Line::default().padded((width - line.width()) / 2).then(line).padded(width)
        };
        let [top_left, top_right, bottom_left, bottom_right, across, down] = match border {
            Border::None => return label.iter().map(|line| centred(line, self.width)).collect(),
            Border::Single => {
                charset.pick(["┌", "┐", "└", "┘", "─", "│"], ["+", "+", "+", "+", "-", "|"])
            }
            Border::Double => {
                charset.pick(["╔", "╗", "╚", "╝", "═", "║"], ["#", "#", "#", "#", "=", "#"])
            }
        };
        let edge = |left, right| {
            Line::new(format!("{left}{}{right}", across.repeat(self.width - 2)), Tone::Border)
        };
        let inside = |line| {
            Line::new(down, Tone::Border)
                .then(&centred(line, self.width - 2))
                .and(down, Tone::Border)
        };
        let mut lines = vec![edge(top_left, top_right)];
        lines.extend(label.iter().map(inside));
        lines.push(edge(bottom_left, bottom_right));
        lines
    }
}
