//! Lays out a diagram as a spanning tree from left to right, with each arrow in a row of its own. A loop returns
//! underneath what it encloses, and any other arrow gets a route if there is a plain one.
//!
//! A layered layout would take three rows for each step of a run, which no terminal has.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Arrow, Diagram, DiagramNode, MARGIN, NodeRole, Nodes, Site, Track};
use super::grid::Point;
use super::route::RoutingField;
use crate::syntax::Charset;

const POINTER: &str = "to ";
/// More lines than this across the tree could not be told apart.
const MOST_ROUTES: usize = 12;

/// An arrow, and which of its targets.
type End = (usize, usize);

impl Diagram {
    /// It keeps to `width` where it can. The texts have to be in `charset` already.
    pub fn new(
        nodes: &[DiagramNode],
        arrows: &[Arrow],
        width: usize,
        look: Nodes,
        charset: Charset,
    ) -> Self {
        let boxes = look == Nodes::Boxed;
        let parents = spanning_tree(nodes, arrows);
        let in_loop = loops(arrows, &parents);
        let mut pointers = Vec::new();
        let mut attempts = 0;
        loop {
            let mut placer = Placer {
                nodes,
                arrows,
                parents: &parents,
                in_loop: &in_loop,
                pointers,
                routes: if attempts < 2 { MOST_ROUTES } else { 0 },
                width,
                boxes,
                diagram: Self {
                    tracks: vec![Track::default(); arrows.len()],
                    charset,
                    ..Self::default()
                },
                ancestors: Vec::new(),
                returning: Vec::new(),
                carried: None,
                loose: Vec::new(),
            };
            placer.place_all();
            let failed = placer.route_all();
            if failed.is_empty() {
                return placer.diagram.tidied();
            }
            pointers = [placer.pointers, failed].concat();
            attempts += 1;
        }
    }
}

/// For each arrow, whether it lies on a loop that comes back to a node of the tree.
fn loops(arrows: &[Arrow], parents: &[Option<End>]) -> Vec<bool> {
    let mut in_loop = vec![false; arrows.len()];
    for (index, arrow) in arrows.iter().enumerate() {
        let earlier = |&arrow: &usize| parents[arrows[arrow].from].map(|(parent, _)| parent);
        let way: Vec<_> = std::iter::successors(Some(index), earlier).collect();
        if let Some(start) = way.iter().rposition(|&step| arrow.to.contains(&arrows[step].from)) {
            for &step in way[..=start].iter() {
                in_loop[step] = true;
            }
        }
    }
    in_loop
}

/// For each node the end of the arrow that it hangs from, breadth first, so that the tree is shallow.
fn spanning_tree(nodes: &[DiagramNode], arrows: &[Arrow]) -> Vec<Option<End>> {
    let mut parents = vec![None; nodes.len()];
    let mut seen = vec![false; nodes.len()];
    for root in 0..nodes.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            for (index, arrow) in arrows.iter().enumerate().filter(|(_, arrow)| arrow.from == node)
            {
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
    nodes: &'a [DiagramNode],
    arrows: &'a [Arrow],
    parents: &'a [Option<End>],
    in_loop: &'a [bool],
    /// The ends for which an earlier attempt found no good route.
    pointers: Vec<End>,
    /// How many ends may be routed.
    routes: usize,
    width: usize,
    boxes: bool,
    diagram: Diagram,
    /// The nodes on the way to the one being placed.
    ancestors: Vec<usize>,
    /// The ends that lead back to one of their ancestors.
    returning: Vec<End>,
    /// The end of a row that has not branched, which goes on at the start of the next.
    carried: Option<End>,
    /// The ends that are still to be routed.
    loose: Vec<End>,
}

impl Placer<'_> {
    /// From one row of arrows to the next. The rows between are for routes, and go again if none uses them.
    fn pitch(&self) -> usize {
        if self.boxes { 6 } else { 3 }
    }

    fn is_boxed(&self, role: NodeRole) -> bool {
        self.boxes && matches!(role, NodeRole::Main | NodeRole::Leaf)
    }

    fn node_width(&self, node: usize) -> usize {
        self.nodes[node].name.width() + if self.is_boxed(self.nodes[node].role) { 4 } else { 2 }
    }

    /// Loops come last, so that their way back encloses little.
    fn leaving(&self, node: usize) -> Vec<usize> {
        let mut leaving: Vec<_> =
            (0..self.arrows.len()).filter(|&arrow| self.arrows[arrow].from == node).collect();
        leaving.sort_by_key(|&arrow| self.in_loop[arrow]);
        leaving
    }

    /// The columns from a node's right border to the blank before a label, the blank after it, and the targets.
    fn stops(&self, arrow: usize, has_siblings: bool) -> [usize; 3] {
        let Arrow { label, to, .. } = &self.arrows[arrow];
        let before = if has_siblings { 4 } else { 2 };
        let after = if label.is_empty() { before } else { before + label.width() + 1 };
        [before, after, after + if to.len() > 1 { 5 } else { 3 }]
    }

    fn branches(&self, node: usize) -> bool {
        self.arrows
            .iter()
            .filter(|arrow| arrow.from == node)
            .map(|arrow| arrow.to.len())
            .sum::<usize>()
            > 1
    }

    /// The columns that a node needs with its whole tree, or else up to the next states that could start a new row.
    fn reach(&self, node: usize, whole: bool) -> usize {
        let leaving = self.leaving(node);
        let mut widest = 0;
        for &arrow in &leaving {
            for (side, &target) in self.arrows[arrow].to.iter().enumerate() {
                let role = self.nodes[target].role;
                let is_child = self.parents[target] == Some((arrow, side));
                let beyond = if role == NodeRole::Leaf {
                    self.node_width(target)
                } else if is_child && (whole || role == NodeRole::Between) {
                    self.reach(target, whole)
                } else if is_child && self.branches(node) {
                    self.node_width(target) + POINTER.len()
                } else {
                    0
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
            if let Some((arrow, side)) = self.carried.take() {
                let wire = &mut self.diagram.tracks[arrow].wires[side];
                let above = row - 1 - usize::from(self.boxes);
                let right = wire.last().map_or(MARGIN, |end| end.1);
                wire.extend([
                    (above, right),
                    (above, MARGIN - 2),
                    (row, MARGIN - 2),
                    (row, MARGIN),
                ]);
            }
            row = self.place(root, (row, MARGIN), &mut roots) + self.pitch();
        }
    }

    fn add_site(&mut self, node: usize, role: NodeRole, (row, left): Point) {
        let mut name = self.nodes[node].name.clone();
        let mut width = self.node_width(node);
        if role == NodeRole::Pointer {
            name.insert_str(0, POINTER);
            width = name.width() + 2;
        }
        self.diagram.sites.push(Site {
            node,
            name,
            role,
            row,
            left,
            width,
            is_boxed: self.is_boxed(role),
        });
    }

    /// Places a node and the tree that hangs from it, and returns the last row of that. The caller limits the
    /// number of nodes, and so the depth.
    fn place(&mut self, node: usize, (top, left): Point, roots: &mut VecDeque<usize>) -> usize {
        self.add_site(node, self.nodes[node].role, (top, left));
        let right = left + self.node_width(node) - 1;
        let leaving = self.leaving(node);
        let mut row = top;
        let mut last = top;
        self.ancestors.push(node);
        for &arrow in &leaving {
            let Arrow { label, joint, to, .. } = &self.arrows[arrow];
            let [before, after, targets] =
                self.stops(arrow, leaving.len() > 1).map(|stop| right + stop);
            let stem = vec![(top, right), (top, right + 2), (row, right + 2), (row, before)];
            let first = row;
            let branch = after + 2;
            let joint = joint.map(|joint| (joint, (first, branch)));
            self.diagram.tracks[arrow] =
                Track { stem, label: label.clone(), joint, wires: Vec::new() };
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
        self.ancestors.pop();
        self.close_loops(node, (top, left), last)
    }

    /// Leads the ends that return to a node down past its tree, back underneath, and up into it. Returns the last row.
    fn close_loops(&mut self, node: usize, (top, left): Point, last: usize) -> usize {
        let leads_here = |&(arrow, side): &End| self.arrows[arrow].to[side] == node;
        let ends: Vec<_> = self.returning.iter().copied().filter(leads_here).collect();
        let start = |&(arrow, side): &End| self.diagram.tracks[arrow].wires[side].last().copied();
        let starts: Vec<_> = ends.iter().filter_map(start).collect();
        let Some(&(first, _)) = starts.iter().min() else { return last };
        let points =
            self.diagram.tracks.iter().flat_map(|track| track.wires.iter().flatten().copied());
        let beside = points.chain(self.diagram.sites.iter().map(|site| (site.row, site.right())));
        let clear = beside
            .filter(|point| point.0 >= first)
            .map(|point| point.1 + if starts.contains(&point) { 0 } else { 2 });
        let right = clear.max().unwrap_or(left);
        let bottom = last + 2 + usize::from(self.boxes);
        let border = top + usize::from(self.is_boxed(self.nodes[node].role));
        let middle = left + self.node_width(node) / 2;
        for ((arrow, side), (row, _)) in ends.into_iter().zip(starts) {
            let way = [(row, right), (bottom, right), (bottom, middle), (border, middle)];
            self.diagram.tracks[arrow].wires[side].extend(way);
        }
        bottom
    }

    /// Returns the last row that it takes, or `None` if its line is still to be finished.
    fn place_target(&mut self, end: End, at: Point, roots: &mut VecDeque<usize>) -> Option<usize> {
        let target = self.arrows[end.0].to[end.1];
        let role = self.nodes[target].role;
        if role == NodeRole::Leaf {
            self.add_site(target, role, at);
            return Some(at.0);
        }
        if self.ancestors.contains(&target) {
            self.returning.push(end);
            return None;
        }
        if self.parents[target] == Some(end) {
            // A new row does least harm before the first branching, where nothing is in the way of the line to it.
            let is_alone = !self.ancestors.iter().any(|&node| self.branches(node));
            if role == NodeRole::Between
                || at.1 + self.reach(target, is_alone && self.branches(target)) < self.width
            {
                return Some(self.place(target, at, roots));
            }
            if is_alone {
                roots.push_front(target);
                self.carried = Some(end);
                return None;
            }
            roots.push_back(target);
        }
        if self.pointers.contains(&end) || self.loose.len() >= self.routes {
            self.add_site(target, NodeRole::Pointer, at);
            return Some(at.0);
        }
        self.loose.push(end);
        None
    }

    /// Returns the ends that have no good route.
    fn route_all(&mut self) -> Vec<End> {
        if self.loose.is_empty() {
            return Vec::new();
        }
        let mut field = RoutingField::new(&self.diagram, self.width);
        for &(arrow, side) in &self.returning {
            let wire = &self.diagram.tracks[arrow].wires[side];
            field.offer(self.arrows[arrow].to[side], &wire[wire.len().saturating_sub(4)..]);
        }
        let mut journeys = Vec::new();
        for &(arrow, side) in &self.loose {
            let node = self.arrows[arrow].to[side];
            let site = self
                .diagram
                .sites
                .iter()
                .find(|site| site.node == node && site.role != NodeRole::Pointer);
            if let (Some(site), Some(&start)) =
                (site, self.diagram.tracks[arrow].wires[side].last())
            {
                field.reserve(start);
                journeys.push(((arrow, side), start, site));
            }
        }
        // Short routes first, so that the long ones go round them or join them.
        journeys.sort_by_key(|&(_, start, site)| {
            start.0.abs_diff(site.row) * 4 + start.1.abs_diff(site.left)
        });
        let mut failed = Vec::new();
        for (end, start, site) in journeys {
            match field.route(start, site) {
                Some(cells) => self.diagram.tracks[end.0].wires[end.1].extend(cells),
                None => failed.push(end),
            }
        }

        failed
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use fastrand::Rng;

    use super::*;
    use crate::output::picture::diagram::Joint;
    use crate::output::{Drawing, Emphasis};

    fn random_machine(random: &mut Rng) -> (Vec<DiagramNode>, Vec<Arrow>) {
        let count = random.usize(2..12);
        let role = |node| if node == count - 1 { NodeRole::Leaf } else { NodeRole::Main };
        let nodes = (0..count).map(|node| DiagramNode {
            name: format!("q{node}q"),
            role: role(node),
            is_root: node == 0,
        });
        let mut arrows = Vec::new();
        for number in 0..random.usize(..24) {
            let joint = [None, None, Some(Joint::Split), Some(Joint::Fork)][random.usize(..4)];
            let to = (0..1 + usize::from(joint.is_some())).map(|_| random.usize(..count)).collect();
            arrows.push(Arrow {
                from: random.usize(..count - 1),
                label: format!("r{number}r"),
                joint,
                to,
            });
        }
        (nodes.collect(), arrows)
    }

    #[test]
    fn every_arrow_joins_its_own_states_and_no_text_is_covered() {
        let mut random = Rng::with_seed(1);
        for _ in 0..400 {
            let (nodes, arrows) = random_machine(&mut random);
            let diagram = Arc::new(Diagram::new(
                &nodes,
                &arrows,
                random.usize(..130),
                if random.bool() { Nodes::Boxed } else { Nodes::Bare },
                Charset::Unicode,
            ));
            let states = vec![Emphasis::Passed; nodes.len()];
            let rules = vec![Emphasis::Passed; arrows.len()];
            let lines = Drawing { diagram: diagram.clone(), nodes: states, arrows: rules }.lines();
            let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
            let node_at = |point: Option<&Point>| {
                let &(row, column) = point?;
                let covers = |site: &&Site| {
                    site.rows().contains(&row) && (site.left..=site.right()).contains(&column)
                };
                diagram.sites.iter().find(covers).map(|site| site.node)
            };
            for (arrow, track) in arrows.iter().zip(&diagram.tracks) {
                assert_eq!(node_at(track.stem.first()), Some(arrow.from), "{text}");
                let ends: Vec<_> =
                    track.wires.iter().filter_map(|wire| node_at(wire.last())).collect();
                assert_eq!(ends, arrow.to, "{text}");
                let is_straight = |pair: &[Point]| pair[0].0 == pair[1].0 || pair[0].1 == pair[1].1;
                assert!(track.wires.iter().all(|wire| wire.windows(2).all(is_straight)), "{text}");
                assert!(text.contains(&arrow.label), "{text}");
            }
            assert!(nodes.iter().all(|node| text.contains(&node.name)), "{text}");
        }
    }
}
