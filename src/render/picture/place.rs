//! Lays out a diagram: a spanning tree from left to right, each arrow in a row of its own, and then a route for
//! every arrow that is not in the tree.
//!
//! A layered layout would take three rows for each step of a run, which no terminal has.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Arrow, Diagram, Node, Role, Site, Track};
use super::grid::Point;
use super::route::Field;
use crate::syntax::Charset;

/// Room on the left for the arrows that enter a node there.
const MARGIN: usize = 4;
/// More lines than this across the tree could not be told apart.
const MOST_ROUTES: usize = 24;

/// An arrow, and which of its targets.
type End = (usize, usize);

impl Diagram {
    /// It keeps to `width` where it can. The texts have to be in `charset` already.
    pub fn new(nodes: &[Node], arrows: &[Arrow], width: usize, boxes: bool, charset: Charset) -> Self {
        let (parents, mut pointers) = (spanning_tree(nodes, arrows), Vec::new());
        let mut attempts = 0;
        loop {
            let diagram = Self { tracks: vec![Track::default(); arrows.len()], charset, ..Self::default() };
            let routes = if attempts < 3 { MOST_ROUTES } else { 0 };
            let (parents, loose) = (&parents, Vec::new());
            let mut placer =
                Placer { nodes, arrows, parents, pointers, routes, width, boxes, diagram, loose };
            placer.place_all();
            let failed = placer.route_all();
            if failed.is_empty() {
                return placer.diagram.compacted();
            }
            pointers = [placer.pointers, failed].concat();
            attempts += 1;
        }
    }

    /// Drops the rows that hold nothing but vertical lines, and keeps only the corners of each line.
    fn compacted(mut self) -> Self {
        let mut kept = self.busy_rows();
        kept.push(false);
        let mut renamed = Vec::with_capacity(kept.len());
        for is_kept in kept {
            self.rows += usize::from(is_kept);
            renamed.push(self.rows.saturating_sub(1));
        }
        let mut columns = 0;
        let mut rename = |point: &mut Point| {
            point.0 = renamed[point.0];
            columns = columns.max(point.1 + 1);
        };
        self.crossings.iter_mut().chain(self.entry.iter_mut().flatten()).for_each(&mut rename);
        for track in &mut self.tracks {
            track.joint.iter_mut().for_each(|(_, point)| rename(point));
            for line in track.wires.iter_mut().chain([&mut track.stem]) {
                line.iter_mut().for_each(&mut rename);
                *line = corners(line);
            }
        }
        for site in &mut self.sites {
            site.row = renamed[site.row];
            columns = columns.max(site.right() + 1);
        }
        Self { columns, ..self }
    }

    /// For each row, whether it has a node, an arrowhead or a horizontal line.
    fn busy_rows(&self) -> Vec<bool> {
        let mut rows: Vec<_> = self.sites.iter().flat_map(Site::rows).collect();
        for wire in self.tracks.iter().flat_map(|track| &track.wires) {
            rows.extend(wire.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0));
            rows.extend(wire.iter().rev().nth(1).map(|head| head.0));
        }
        let mut busy = vec![false; rows.iter().max().map_or(0, |last| last + 1)];
        rows.into_iter().for_each(|row| busy[row] = true);
        busy
    }
}

fn corners(line: &[Point]) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for &point in line {
        if let [.., before, last] = corners[..]
            && ((before.0 == last.0 && last.0 == point.0) || (before.1 == last.1 && last.1 == point.1))
        {
            corners.pop();
        }
        if corners.last() != Some(&point) {
            corners.push(point);
        }
    }
    corners
}

/// For each node the end of the arrow that it hangs from, breadth first, so that the tree is shallow.
fn spanning_tree(nodes: &[Node], arrows: &[Arrow]) -> Vec<Option<End>> {
    let (mut parents, mut seen) = (vec![None; nodes.len()], vec![false; nodes.len()]);
    for root in 0..nodes.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            for (index, arrow) in arrows.iter().enumerate().filter(|(_, arrow)| arrow.from == node) {
                for (side, &target) in arrow.to.iter().enumerate() {
                    if !std::mem::replace(&mut seen[target], true) {
                        parents[target] = Some((index, side));
                        queue.push_back(target);
                    }
                }
            }
        }
    }
    parents
}

struct Placer<'a> {
    nodes: &'a [Node],
    arrows: &'a [Arrow],
    parents: &'a [Option<End>],
    /// The ends for which an earlier attempt found no good route.
    pointers: Vec<End>,
    /// How many ends may be routed.
    routes: usize,
    width: usize,
    boxes: bool,
    diagram: Diagram,
    /// The ends that are still to be routed.
    loose: Vec<End>,
}

impl Placer<'_> {
    /// From one row of arrows to the next. The rows between are for routes, and go again if none uses them.
    fn pitch(&self) -> usize {
        if self.boxes { 5 } else { 2 }
    }

    fn is_boxed(&self, role: Role) -> bool {
        self.boxes && matches!(role, Role::Main | Role::Leaf)
    }

    fn node_width(&self, node: usize) -> usize {
        self.nodes[node].name.width() + if self.is_boxed(self.nodes[node].role) { 4 } else { 2 }
    }

    fn leaving(&self, node: usize) -> Vec<usize> {
        (0..self.arrows.len()).filter(|&arrow| self.arrows[arrow].from == node).collect()
    }

    /// The columns from a node's right border to the blank before a label, the blank after it, and the targets.
    fn stops(&self, arrow: usize, has_siblings: bool) -> [usize; 3] {
        let Arrow { label, to, .. } = &self.arrows[arrow];
        let before = if has_siblings { 4 } else { 2 };
        let after = if label.is_empty() { before } else { before + label.width() + 1 };
        [before, after, after + if to.len() > 1 { 5 } else { 3 }]
    }

    /// The columns that a node needs with its arrows, up to the next states that could start a new row.
    fn reach(&self, node: usize) -> usize {
        let (leaving, mut widest) = (self.leaving(node), 0);
        for &arrow in &leaving {
            for (side, &target) in self.arrows[arrow].to.iter().enumerate() {
                let beyond = match self.nodes[target].role {
                    Role::Leaf => self.node_width(target),
                    Role::Between if self.parents[target] == Some((arrow, side)) => self.reach(target),
                    _ => 0,
                };
                widest = widest.max(self.stops(arrow, leaving.len() > 1)[2] + beyond);
            }
        }
        self.node_width(node) + widest.saturating_sub(1)
    }

    fn place_all(&mut self) {
        let mut row = self.pitch();
        let mut roots: VecDeque<_> =
            (0..self.nodes.len()).filter(|&node| self.parents[node].is_none()).collect();
        while let Some(root) = roots.pop_front() {
            if self.nodes[root].is_root {
                self.diagram.entry = Some(vec![(row, 1), (row, MARGIN)]);
            }
            row = self.place(root, (row, MARGIN), &mut roots) + self.pitch();
        }
    }

    fn add_site(&mut self, node: usize, role: Role, (row, left): Point) {
        let (mut name, mut width) = (self.nodes[node].name.clone(), self.node_width(node));
        if role == Role::Pointer {
            name.insert_str(0, "to ");
            width = name.width() + 2;
        }
        self.diagram.sites.push(Site { node, name, role, row, left, width, is_boxed: self.is_boxed(role) });
    }

    /// Places a node and the tree that hangs from it, and returns the last row of that. The caller limits the
    /// number of nodes, and so the depth.
    fn place(&mut self, node: usize, (top, left): Point, roots: &mut VecDeque<usize>) -> usize {
        self.add_site(node, self.nodes[node].role, (top, left));
        let (right, leaving) = (left + self.node_width(node) - 1, self.leaving(node));
        let (mut row, mut last) = (top, top);
        for &arrow in &leaving {
            let Arrow { label, joint, to, .. } = &self.arrows[arrow];
            let [before, after, targets] = self.stops(arrow, leaving.len() > 1).map(|stop| right + stop);
            let stem = vec![(top, right), (top, right + 2), (row, right + 2), (row, before)];
            let (first, branch) = (row, after + 2);
            let joint = joint.map(|joint| (joint, (first, branch)));
            self.diagram.tracks[arrow] = Track { stem, label: label.clone(), joint, wires: Vec::new() };
            for side in 0..to.len() {
                let mut wire = vec![(first, after)];
                if to.len() > 1 {
                    wire.extend([(first, branch), (row, branch)]);
                }
                let placed = self.place_target((arrow, side), (row, targets), roots);
                wire.push((row, if placed.is_some() { targets } else { targets - 1 }));
                self.diagram.tracks[arrow].wires.push(wire);
                last = placed.unwrap_or(row);
                row = last + self.pitch();
            }
        }
        last
    }

    /// Returns the last row that it takes, or `None` if the end is left loose.
    fn place_target(&mut self, end: End, at: Point, roots: &mut VecDeque<usize>) -> Option<usize> {
        let target = self.arrows[end.0].to[end.1];
        let role = self.nodes[target].role;
        if role == Role::Leaf {
            self.add_site(target, role, at);
            return Some(at.0);
        }
        if self.parents[target] == Some(end) {
            let needed = if role == Role::Main { self.reach(target) } else { self.node_width(target) };
            if at.1 + needed <= self.width {
                return Some(self.place(target, at, roots));
            }
            roots.push_back(target);
        }
        if self.pointers.contains(&end) || self.loose.len() >= self.routes {
            self.add_site(target, Role::Pointer, at);
            return Some(at.0);
        }
        self.loose.push(end);
        None
    }

    /// Returns the ends that have no good route.
    fn route_all(&mut self) -> Vec<End> {
        let mut field = Field::new(&self.diagram, self.diagram.busy_rows(), self.width);
        let mut journeys = Vec::new();
        for &(arrow, side) in &self.loose {
            let node = self.arrows[arrow].to[side];
            let site = self.diagram.sites.iter().find(|site| site.node == node && site.role != Role::Pointer);
            if let (Some(site), Some(&start)) = (site, self.diagram.tracks[arrow].wires[side].last()) {
                field.reserve(start);
                journeys.push(((arrow, side), start, site));
            }
        }
        // Short routes first, so that the long ones go round them or join them.
        journeys
            .sort_by_key(|&(_, start, site)| start.0.abs_diff(site.row) * 4 + start.1.abs_diff(site.left));
        let mut failed = Vec::new();
        for (end, start, site) in journeys {
            match field.route(start, site) {
                Some(cells) => self.diagram.tracks[end.0].wires[end.1].extend(cells),
                None => failed.push(end),
            }
        }
        self.diagram.crossings = field.crossings;
        failed
    }
}
