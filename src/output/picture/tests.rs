//! Lays out random machines, and checks that in each drawing every arrow runs from its own state to
//! its own targets, and that every name and label can be read.

use std::sync::Arc;

use fastrand::Rng;

use super::diagram::{Arrow, Diagram, DiagramNode, Joint, NodeRole, NodeStyle, Site};
use super::grid::Point;
use crate::output::{Drawing, Emphasis};
use crate::syntax::Charset;

/// A machine whose last state is its leaf. No name or label is a part of another, so each can be
/// looked for in the text.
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
        let targets = if joint.is_some() { 2 } else { 1 };
        let to = (0..targets).map(|_| random.usize(..count)).collect();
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
            if random.bool() { NodeStyle::Boxed } else { NodeStyle::Bare },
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
            let ends: Vec<_> = track.wires.iter().filter_map(|wire| node_at(wire.last())).collect();
            assert_eq!(ends, arrow.to, "{text}");
            let is_straight = |pair: &[Point]| pair[0].0 == pair[1].0 || pair[0].1 == pair[1].1;
            assert!(track.wires.iter().all(|wire| wire.windows(2).all(is_straight)), "{text}");
            assert!(text.contains(&arrow.label), "{text}");
        }
        assert!(nodes.iter().all(|node| text.contains(&node.name)), "{text}");
    }
}
