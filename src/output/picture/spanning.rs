//! Picks the spanning tree along which a diagram is laid out, and finds the loops that return into
//! it.
//!
//! With the arrows p → q, q → r and r → q, the node q hangs from the first and r from the second.
//! The second and the third make a loop.

use std::collections::VecDeque;

use super::diagram::Arrow;

/// One head of an arrow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ArrowEnd {
    pub arrow: usize,
    /// Which of the arrow's targets it points to.
    pub side: usize,
}

pub struct SpanningTree {
    /// For each node, the end that it hangs from. A node with `None` starts a tree of its own.
    pub parents: Vec<Option<ArrowEnd>>,
    /// For each arrow, whether it lies on a loop that comes back to a node of the tree.
    pub in_loop: Vec<bool>,
}

impl SpanningTree {
    pub fn new(node_count: usize, arrows: &[Arrow]) -> Self {
        let parents = parents(node_count, arrows);
        Self { in_loop: loops(arrows, &parents), parents }
    }
}

/// Finds the end that each node hangs from. The search is breadth first, so that the tree is
/// shallow.
fn parents(node_count: usize, arrows: &[Arrow]) -> Vec<Option<ArrowEnd>> {
    let mut parents = vec![None; node_count];
    let mut seen = vec![false; node_count];
    for root in 0..node_count {
        if seen[root] {
            continue;
        }
        seen[root] = true;
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            let leaving = (0..arrows.len()).filter(|&arrow| arrows[arrow].from == node);
            for arrow in leaving {
                for (side, &target) in arrows[arrow].to.iter().enumerate() {
                    if !seen[target] {
                        seen[target] = true;
                        parents[target] = Some(ArrowEnd { arrow, side });
                        queue.push_back(target);
                    }
                }
            }
        }
    }
    parents
}

/// Says for each arrow whether it lies on a loop. An arrow that leads back to a node on its own way
/// from the root closes a loop, which consists of that arrow and the tree's arrows from that node
/// on.
fn loops(arrows: &[Arrow], parents: &[Option<ArrowEnd>]) -> Vec<bool> {
    let mut in_loop = vec![false; arrows.len()];
    let arrow_before = |&arrow: &usize| parents[arrows[arrow].from].map(|end| end.arrow);
    for (index, arrow) in arrows.iter().enumerate() {
        let way_to_root: Vec<_> = std::iter::successors(Some(index), arrow_before).collect();
        // The loop starts at the node nearest to the root that this arrow leads back to.
        let is_led_back_to = |&earlier: &usize| arrow.to.contains(&arrows[earlier].from);
        if let Some(start) = way_to_root.iter().rposition(is_led_back_to) {
            for &earlier in &way_to_root[..=start] {
                in_loop[earlier] = true;
            }
        }
    }
    in_loop
}
