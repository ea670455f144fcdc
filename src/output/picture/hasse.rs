//! The diagram of a finite order: greater things stand higher, and a line joins each to those just below it.

use std::collections::BTreeSet;

use super::grid::Grid;
use crate::output::{Line, Tone};
use crate::syntax::Charset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Border {
    None,
    Single,
    Double,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    pub label: Vec<Line>,
    pub border: Border,
}

/// Where a vertex stands, in character cells. A spot with no vertex is a bend in a long edge.
#[derive(Clone, Debug, Default)]
pub struct VertexBox {
    pub vertex: Option<Vertex>,
    pub centre: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
    /// The spots just below it.
    pub covers: Vec<usize>,
    level: usize,
}

#[derive(Clone, Debug)]
pub struct Hasse {
    /// The vertices in the order given, and then the bends.
    pub spots: Vec<VertexBox>,
    /// From the top down, and each from left to right.
    layers: Vec<Vec<usize>>,
    charset: Charset,
}

impl Hasse {
    const GAP: usize = 3;

    /// Two things that are each below the other stand side by side.
    pub fn new(
        vertices: Vec<Vertex>,
        below: impl Fn(usize, usize) -> bool,
        charset: Charset,
    ) -> Self {
        let mut hasse = Self::levelled(vertices, below, |_| 0, charset);
        hasse.arrange();
        hasse.stack();
        hasse
    }

    /// With each vertex in a given column, and no lower than a given level. A long edge runs down its lower end's
    /// column.
    pub fn placed(
        vertices: Vec<Vertex>,
        below: impl Fn(usize, usize) -> bool,
        places: &[(usize, usize)],
        charset: Charset,
    ) -> Self {
        let mut hasse = Self::levelled(vertices, below, |vertex| places[vertex].1, charset);
        let overhang = |(spot, &(column, _)): (&VertexBox, &(usize, usize))| {
            (spot.width / 2).saturating_sub(column)
        };
        let margin = hasse.spots.iter().zip(places).map(overhang).max().unwrap_or(0);
        for spot in 0..hasse.spots.len() {
            let lower = || hasse.spots[hasse.spots[spot].covers[0]].centre;
            hasse.spots[spot].centre =
                places.get(spot).map_or_else(lower, |&(column, _)| margin + column);
        }
        hasse.stack();
        hasse
    }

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
        let mut upward: Vec<_> = all.clone().collect();
        upward.sort_by_key(|&y| all.clone().filter(|&x| less(x, y)).count());
        for (done, &y) in upward.iter().enumerate() {
            let lower = || upward[..done].iter().copied().filter(|&x| less(x, y));
            let covered: Vec<_> = lower().filter(|&x| !lower().any(|z| less(x, z))).collect();
            spots[y].level =
                covered.iter().map(|&x| spots[x].level + 1).fold(lowest(y), usize::max);
            for mut x in covered {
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

    /// Puts each layer above the last, with each spot as near as can be to those that it covers.
    fn arrange(&mut self) {
        let mut layers = std::mem::take(&mut self.layers);
        let breadth = |layer: &[usize], spots: &[VertexBox]| {
            layer.iter().map(|&spot| spots[spot].width + Self::GAP).sum::<usize>()
        };
        let widest = layers.iter().map(|layer| breadth(layer, &self.spots)).max().unwrap_or(0);
        for level in 0..layers.len() {
            layers[level].sort_by_key(|&spot| {
                let covers = &self.spots[spot].covers;
                covers.iter().map(|&lower| self.spots[lower].centre).sum::<usize>()
                    / covers.len().max(1)
            });
            let mut left = (widest - breadth(&layers[level], &self.spots)) / 2;
            for &spot in &layers[level] {
                let VertexBox { covers, width, .. } = &self.spots[spot];
                let mut centre = left + width / 2;
                // Two stems in one column would look like an edge.
                let stems = || {
                    layers[..level]
                        .last()
                        .into_iter()
                        .flatten()
                        .filter(|lower| !covers.contains(lower))
                };
                while stems().any(|&lower| self.spots[lower].centre == centre) {
                    centre += 2;
                }
                left = centre + width.div_ceil(2) + Self::GAP;
                self.spots[spot].centre = centre;
            }
        }
        self.layers = layers;
    }

    /// Gives each layer its rows.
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
            top += height
                + self.tracks(layer).iter().filter(|track| !self.is_straight(track)).count().max(1);
        }
        self.layers = layers;
    }

    /// The spots of a layer that cover the same ones share one horizontal line.
    fn tracks(&self, layer: &[usize]) -> Vec<Vec<usize>> {
        let sorted = |spot: usize| self.spots[spot].covers.iter().copied().collect::<BTreeSet<_>>();
        let mut tracks: Vec<Vec<usize>> = Vec::new();
        for &spot in layer.iter().filter(|&&spot| !self.spots[spot].covers.is_empty()) {
            match tracks.iter_mut().find(|track| sorted(track[0]) == sorted(spot)) {
                Some(track) => track.push(spot),
                None => tracks.push(vec![spot]),
            }
        }
        tracks.sort_by_key(|track| !self.is_straight(track));
        tracks
    }

    /// Whether a track is one upright line, which needs no row of its own.
    fn is_straight(&self, track: &[usize]) -> bool {
        let upper = &self.spots[track[0]];
        track.len() == 1
            && upper.covers.iter().all(|&lower| self.spots[lower].centre == upper.centre)
    }

    pub fn columns(&self) -> usize {
        self.spots.iter().map(|spot| spot.centre + spot.width.div_ceil(2)).max().unwrap_or(0)
    }

    pub fn rows(&self) -> usize {
        self.spots.iter().map(|spot| spot.top + spot.height).max().unwrap_or(0)
    }

    pub fn lines(&self) -> Vec<Line> {
        let mut grid = Grid::default();
        let mut crossings = Vec::new();
        for layer in &self.layers {
            let tracks = self.tracks(layer);
            let mut stems = Vec::new();
            let mut bars = Vec::new();
            for (place, uppers) in tracks.iter().enumerate() {
                let lowers = &self.spots[uppers[0]].covers;
                let row = self.spots[lowers[0]].top
                    - if self.is_straight(uppers) { 1 } else { tracks.len() - place };
                stems.extend(
                    uppers
                        .iter()
                        .map(|&upper| (self.spots[upper].centre, self.spots[upper].top, row)),
                );
                stems.extend(
                    lowers
                        .iter()
                        .map(|&lower| (self.spots[lower].centre, row, self.spots[lower].top)),
                );
                let ends: BTreeSet<_> =
                    uppers.iter().chain(lowers).map(|&spot| self.spots[spot].centre).collect();
                grid.horizontal(
                    row,
                    ends.first().copied().unwrap_or(0),
                    ends.last().copied().unwrap_or(0),
                );
                bars.push((row, ends));
            }
            for (column, top, bottom) in stems {
                grid.vertical(column, top, bottom);
                let passed = bars
                    .iter()
                    .filter(|(row, ends)| (top..bottom).contains(row) && !ends.contains(&column));
                crossings.extend(passed.map(|&(row, _)| (row, column)));
            }
        }
        for (row, column) in crossings {
            grid.bridge(row, column);
        }
        for spot in &self.spots {
            for (row, line) in spot.lines(self.charset).into_iter().enumerate() {
                grid.write(spot.top + row, spot.centre - spot.width / 2, line);
            }
        }
        grid.lines(self.charset)
    }
}

impl VertexBox {
    fn of(mut vertex: Vertex, charset: Charset) -> Self {
        vertex.label = vertex.label.iter().map(|line| line.fit(charset)).collect();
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

    /// Its upper and lower edge as a drawing with real lines has them, in rows.
    pub fn extent(&self) -> [f64; 2] {
        let top = self.top as f64;
        let bottom = (self.top + self.height) as f64;
        match self.vertex.as_ref().map(|vertex| vertex.border) {
            None => [top + 0.5; 2],
            Some(Border::None) => [top, bottom],
            Some(_) => [top + 0.6, bottom - 0.6],
        }
    }

    /// Each line of its label, with its row.
    pub fn label(&self) -> impl Iterator<Item = (usize, &Line)> {
        self.vertex.iter().flat_map(|vertex| {
            (self.top + usize::from(vertex.border != Border::None)..).zip(&vertex.label)
        })
    }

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
        [
            vec![edge(top_left, top_right)],
            label.iter().map(inside).collect(),
            vec![edge(bottom_left, bottom_right)],
        ]
        .concat()
    }
}
