//! Lays out a diagram as a spanning tree from left to right, with each arrow in a row of its own.
//! The usual layout in layers would take three rows for each step of a run, which no terminal has.
//!
//! ```text
//! ──▶ p ── a ─▶ q ─┬─ b ─▶ leaf
//!               ▲  └─ c ─▶ r ── d ─┐
//!               └──────────────────┘
//! ```
//!
//! What happens at the end of an arrow depends on its target:
//!
//! - A leaf is drawn on the spot, as for b, however often it has been drawn before.
//! - A child in the tree is placed on the spot with all that hangs from it, as for a and c. If that
//!   would be too wide, the child starts a new row at the left margin.
//! - An ancestor is reached by a line that returns underneath what the loop encloses, as for d.
//! - Any other end stays *loose* until all nodes are placed, and then `route` looks for a way. If
//!   it finds none, the layout starts again, and that end gets a *pointer* such as "to q".
//!
//! An *end* is one head of an arrow, which has two if it branches. In the result a node stands at a
//! *site*, and an arrow is a *track*: a *stem* from the node to the label, and from there a *wire*
//! to each end, with a *joint* where two wires part. A `Point` is a row and then a column.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::diagram::{Arrow, Diagram, DiagramNode, MARGIN, NodeRole, NodeStyle, Site, Track};
use super::grid::Point;
use super::route::RoutingField;
use super::spanning::{ArrowEnd, SpanningTree};
use crate::syntax::Charset;

/// What stands before the name of a node in a pointer to it.
const POINTER: &str = "to ";
/// More lines than this across the tree could not be told apart.
const MOST_ROUTES: usize = 12;

/// After this many layouts in which some route failed, every loose end gets a pointer.
const MOST_ROUTED_ATTEMPTS: usize = 2;

impl Diagram {
    /// Lays out the nodes and arrows, within `width` columns where it can. The texts have to be in
    /// `charset` already.
    pub fn new(
        nodes: &[DiagramNode],
        arrows: &[Arrow],
        width: usize,
        look: NodeStyle,
        charset: Charset,
    ) -> Self {
        let tree = SpanningTree::new(nodes.len(), arrows);
        let mut pointers = Vec::new();
        let mut attempts = 0;
        loop {
            let mut placer = Placer {
                nodes,
                arrows,
                tree: &tree,
                pointers,
                most_routes: if attempts < MOST_ROUTED_ATTEMPTS { MOST_ROUTES } else { 0 },
                width,
                look,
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
                // Tidying closes up the rows that no line uses.
                return placer.diagram.tidied();
            }
            pointers = [placer.pointers, failed].concat();
            attempts += 1;
        }
    }
}

/// Where the parts of an arrow stand, in columns from the right border of the node that it leaves.
struct ArrowColumns {
    /// The blank before the label.
    before_label: usize,
    /// The blank after the label.
    after_label: usize,
    /// The left border of the targets.
    targets: usize,
}

/// How much of the tree below a node is to fit in the node's row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TreePortion {
    Whole,
    /// As far as the next states that could start a new row.
    ToNextStates,
}

/// One attempt at a layout.
struct Placer<'a> {
    nodes: &'a [DiagramNode],
    arrows: &'a [Arrow],
    tree: &'a SpanningTree,
    /// The ends for which an earlier attempt found no good route.
    pointers: Vec<ArrowEnd>,
    /// How many ends may be routed.
    most_routes: usize,
    width: usize,
    look: NodeStyle,
    diagram: Diagram,
    /// The nodes on the way from the root to the node that is being placed.
    ancestors: Vec<usize>,
    /// The ends that lead back to an ancestor of the node that they leave.
    returning: Vec<ArrowEnd>,
    /// The end of a row that has not branched, which goes on at the start of the next row.
    carried: Option<ArrowEnd>,
    /// The ends that are still to be routed.
    loose: Vec<ArrowEnd>,
}

impl Placer<'_> {
    /// The distance from one row of arrows to the next. The rows between are for routes, and
    /// `tidied` removes those that none uses.
    fn pitch(&self) -> usize {
        match self.look {
            NodeStyle::Boxed => 6,
            NodeStyle::Bare => 3,
        }
    }

    /// How many rows a box takes above its name, and again below it.
    fn border_rows(&self) -> usize {
        match self.look {
            NodeStyle::Boxed => 1,
            NodeStyle::Bare => 0,
        }
    }

    fn is_boxed(&self, role: NodeRole) -> bool {
        self.look == NodeStyle::Boxed && matches!(role, NodeRole::Main | NodeRole::Leaf)
    }

    /// The columns of a node's name, with a blank on each side and its box if it has one.
    fn node_width(&self, node: usize) -> usize {
        let DiagramNode { name, role, .. } = &self.nodes[node];
        name.width() + if self.is_boxed(*role) { 4 } else { 2 }
    }

    /// The node at an end. An end's `side` is its index among the arrow's one or two targets.
    fn target(&self, end: ArrowEnd) -> usize {
        self.arrows[end.arrow].to[end.side]
    }

    fn wire(&self, end: ArrowEnd) -> &[Point] {
        &self.diagram.tracks[end.arrow].wires[end.side]
    }

    /// The arrows that leave a node. Loops come last, so that their way back encloses little.
    fn leaving(&self, node: usize) -> Vec<usize> {
        let mut leaving: Vec<_> =
            (0..self.arrows.len()).filter(|&arrow| self.arrows[arrow].from == node).collect();
        leaving.sort_by_key(|&arrow| self.tree.in_loop[arrow]);
        leaving
    }

    /// Measures an arrow. `leaving` is how many arrows leave its node, this one included.
    fn arrow_columns(&self, arrow: usize, leaving: usize) -> ArrowColumns {
        let Arrow { label, to, .. } = &self.arrows[arrow];
        // Several arrows need room for the upright line that they share, and two targets for their
        // joint.
        let before_label = if leaving > 1 { 4 } else { 2 };
        let after_label =
            if label.is_empty() { before_label } else { before_label + label.width() + 1 };
        let targets = after_label + if to.len() > 1 { 5 } else { 3 };
        ArrowColumns { before_label, after_label, targets }
    }

    /// Whether more than one wire leaves a node.
    fn branches(&self, node: usize) -> bool {
        let leaving = self.arrows.iter().filter(|arrow| arrow.from == node);
        leaving.map(|arrow| arrow.to.len()).sum::<usize>() > 1
    }

    /// The columns that a node takes together with a portion of its tree.
    fn columns_needed(&self, node: usize, portion: TreePortion) -> usize {
        let leaving = self.leaving(node);
        let mut widest = 0;
        for &arrow in &leaving {
            for (side, &target) in self.arrows[arrow].to.iter().enumerate() {
                let role = self.nodes[target].role;
                let is_child = self.tree.parents[target] == Some(ArrowEnd { arrow, side });
                // These are the columns past the arrowhead. A leaf is always drawn there. So is a
                // child with its own tree, if the whole tree is wanted or the child is an
                // intermediate state, which cannot start a row.
                let beyond = if role == NodeRole::Leaf {
                    self.node_width(target)
                } else if is_child && (portion == TreePortion::Whole || role == NodeRole::Between) {
                    self.columns_needed(target, portion)
                } else if is_child && self.branches(node) {
                    // If the child starts a new row, a pointer may have to stand here.
                    self.node_width(target) + POINTER.len()
                } else {
                    0
                };
                widest = widest.max(self.arrow_columns(arrow, leaving.len()).targets + beyond);
            }
        }
        // An arrow's columns count from the node's right border, which is in its width already.
        self.node_width(node) + widest.saturating_sub(1)
    }

    /// Places every node. Each root starts a row at the left margin, and so does each node that
    /// finds no room beside its parent.
    fn place_all(&mut self) {
        let mut row = self.pitch();
        let mut roots: VecDeque<_> =
            (0..self.nodes.len()).filter(|&node| self.tree.parents[node].is_none()).collect();
        while let Some(root) = roots.pop_front() {
            // The state in which the machine starts gets an arrow from the left margin.
            if self.nodes[root].is_root {
                self.diagram.entry = Some(vec![(row, 1), (row, MARGIN)]);
            }
            if let Some(end) = self.carried.take() {
                self.carry_over(end, row);
            }
            row = self.place(root, (row, MARGIN), &mut roots) + self.pitch();
        }
    }

    /// Leads the wire at the end of one row back to the left, and into the node that starts `row`.
    fn carry_over(&mut self, end: ArrowEnd, row: usize) {
        let above = row - 1 - self.border_rows();
        let wire = &mut self.diagram.tracks[end.arrow].wires[end.side];
        let right = wire.last().map_or(MARGIN, |&(_, column)| column);
        // The wire goes down to just above the new row, left into the margin, down, and right into
        // the node.
        wire.extend([(above, right), (above, MARGIN - 2), (row, MARGIN - 2), (row, MARGIN)]);
    }

    fn add_site(&mut self, node: usize, role: NodeRole, (row, left): Point) {
        let mut name = self.nodes[node].name.clone();
        let mut width = self.node_width(node);
        if role == NodeRole::Pointer {
            name.insert_str(0, POINTER);
            width = name.width() + 2;
        }
        let is_boxed = self.is_boxed(role);
        self.diagram.sites.push(Site { node, name, role, row, left, width, is_boxed });
    }

    /// Places a node and the tree that hangs from it, and returns the last row of that. Nodes that
    /// have to start a new row are added to `roots`. The caller limits the number of nodes, and so
    /// the depth of the recursion.
    fn place(&mut self, node: usize, (top, left): Point, roots: &mut VecDeque<usize>) -> usize {
        self.add_site(node, self.nodes[node].role, (top, left));
        let right = left + self.node_width(node) - 1;
        let leaving = self.leaving(node);
        // The arrows are stacked. `row` is where the next end goes, below all that hangs from the
        // ends before it, and `last_row` is the last that is taken so far.
        let mut row = top;
        let mut last_row = top;
        self.ancestors.push(node);
        for &arrow in &leaving {
            let Arrow { label, joint, to, .. } = &self.arrows[arrow];
            let columns = self.arrow_columns(arrow, leaving.len());
            let label_row = row;
            let joint_column = right + columns.after_label + 2;
            let target_column = right + columns.targets;
            // A line is a list of corners, each a row and a column. The stem leaves the node, goes
            // down an upright that all its arrows share, two columns out, and turns to the label.
            self.diagram.tracks[arrow] = Track {
                stem: vec![
                    (top, right),
                    (top, right + 2),
                    (row, right + 2),
                    (row, right + columns.before_label),
                ],
                label: label.clone(),
                joint: joint.map(|joint| (joint, (label_row, joint_column))),
                wires: Vec::new(),
            };
            // Each end gets a wire from the label. If there are two, the second goes down from the
            // joint to its own row. Placing the target may place a whole subtree.
            for side in 0..to.len() {
                let mut wire = vec![(label_row, right + columns.after_label)];
                if to.len() > 1 {
                    wire.extend([(label_row, joint_column), (row, joint_column)]);
                }
                let placed =
                    self.place_target(ArrowEnd { arrow, side }, (row, target_column), roots);
                // An unfinished wire stops where its arrowhead would be.
                let end_column = if placed.is_some() { target_column } else { target_column - 1 };
                wire.push((row, end_column));
                self.diagram.tracks[arrow].wires.push(wire);
                last_row = placed.unwrap_or(row);
                row = last_row + self.pitch();
            }
        }
        self.ancestors.pop();
        // The ends in this tree that return to this node can now be led back underneath it.
        self.close_loops(node, (top, left), last_row)
    }

    /// Leads the ends that return to a node down past its tree, back underneath, and up into it.
    /// Takes the last row of the tree, and returns the last row with the loops.
    fn close_loops(&mut self, node: usize, (top, left): Point, last_row: usize) -> usize {
        let ends: Vec<_> =
            self.returning.iter().copied().filter(|&end| self.target(end) == node).collect();
        let starts: Vec<_> =
            ends.iter().filter_map(|&end| self.wire(end).last().copied()).collect();
        // With no returning ends there is nothing to draw.
        let Some(right) = self.clear_column(&starts) else { return last_row };
        let bottom = last_row + 2 + self.border_rows();
        let border = if self.is_boxed(self.nodes[node].role) { top + 1 } else { top };
        let middle = left + self.node_width(node) / 2;
        for (end, (row, _)) in ends.into_iter().zip(starts) {
            let way = [(row, right), (bottom, right), (bottom, middle), (border, middle)];
            self.diagram.tracks[end.arrow].wires[end.side].extend(way);
        }
        bottom
    }

    /// The first column in which lines from these loose ends can run down past all that has been
    /// placed. Returns `None` if there are no ends.
    fn clear_column(&self, starts: &[Point]) -> Option<usize> {
        let &(first_row, _) = starts.iter().min()?;
        let wires = self.diagram.tracks.iter().flat_map(|track| &track.wires);
        let borders = self.diagram.sites.iter().map(|site| (site.row, site.right()));
        let mut clear = 0;
        for (row, column) in wires.flatten().copied().chain(borders) {
            if row >= first_row {
                // A line may go down from the very end that it starts at, but keeps clear of
                // anything else.
                let gap = if starts.contains(&(row, column)) { 0 } else { 2 };
                clear = clear.max(column + gap);
            }
        }
        Some(clear)
    }

    /// Deals with the target of one end, as the header lists the cases. Returns the last row that
    /// the target takes, or `None` if nothing is drawn here and the wire is still to be finished.
    fn place_target(
        &mut self,
        end: ArrowEnd,
        at: Point,
        roots: &mut VecDeque<usize>,
    ) -> Option<usize> {
        let (row, column) = at;
        let target = self.target(end);
        let role = self.nodes[target].role;
        if role == NodeRole::Leaf {
            self.add_site(target, role, at);
            return Some(row);
        }
        // `close_loops` finishes this wire, once the ancestor's whole tree is placed.
        if self.ancestors.contains(&target) {
            self.returning.push(end);
            return None;
        }
        // The target is a child in the spanning tree, by this very end.
        if self.tree.parents[target] == Some(end) {
            // A new row does least harm before the first branching, where nothing is in the way of
            // the line to it. So the first node that branches stays only if its whole tree fits.
            let is_before_branching = !self.ancestors.iter().any(|&node| self.branches(node));
            let portion = if is_before_branching && self.branches(target) {
                TreePortion::Whole
            } else {
                TreePortion::ToNextStates
            };
            // An intermediate state lies within one step of a proof, and never starts a row.
            if role == NodeRole::Between
                || column + self.columns_needed(target, portion) < self.width
            {
                return Some(self.place(target, at, roots));
            }
            // The child does not fit, and starts a new row. Before any branching that is the very
            // next row, to which the wire is carried over. Otherwise the child waits its turn, and
            // the end is treated like any other.
            if is_before_branching {
                roots.push_front(target);
                self.carried = Some(end);
                return None;
            }
            roots.push_back(target);
        }
        // An end gets a pointer if an earlier attempt found no route for it, or if no more ends may
        // be routed.
        if self.pointers.contains(&end) || self.loose.len() >= self.most_routes {
            self.add_site(target, NodeRole::Pointer, at);
            return Some(row);
        }
        self.loose.push(end);
        None
    }

    /// Finishes the wires of the loose ends, and returns those that have no good route.
    fn route_all(&mut self) -> Vec<ArrowEnd> {
        /// How many corners `close_loops` adds to a wire.
        const LOOP_CORNERS: usize = 4;
        if self.loose.is_empty() {
            return Vec::new();
        }
        let mut field = RoutingField::new(&self.diagram, self.width);
        for &end in &self.returning {
            let wire = self.wire(end);
            // A route to the same node may merge into the part of this wire that leads back.
            field.allow_joining(self.target(end), &wire[wire.len().saturating_sub(LOOP_CORNERS)..]);
        }
        // Each entry has a loose end, the point at which its wire stops, and the site to be
        // reached. That point is reserved, so that no other route runs through it.
        let mut wanted = Vec::new();
        for &end in &self.loose {
            let node = self.target(end);
            let is_target = |site: &&Site| site.node == node && site.role != NodeRole::Pointer;
            if let Some(site) = self.diagram.sites.iter().find(is_target)
                && let Some(&start) = self.wire(end).last()
            {
                field.reserve(start);
                wanted.push((end, start, site));
            }
        }
        // Short routes come first, so that the long ones go round them or join them. A row counts
        // as four columns in the distance.
        wanted.sort_by_key(|&(_, (row, column), site)| {
            row.abs_diff(site.row) * 4 + column.abs_diff(site.left)
        });
        let mut failed = Vec::new();
        for (end, start, site) in wanted {
            match field.route(start, site) {
                Some(cells) => self.diagram.tracks[end.arrow].wires[end.side].extend(cells),
                None => failed.push(end),
            }
        }
        failed
    }
}
