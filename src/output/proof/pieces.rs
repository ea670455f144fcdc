//! Cuts a large tree into named parts, so that each fits a page and no shared part is written twice.

use crate::kernel::StepId;
use crate::output::{InferenceFigure, Line, Skeleton};

/// How large one part may be.
#[derive(Clone, Copy)]
pub struct Room {
    pub steps: usize,
    pub columns: usize,
}

/// The parts in the order in which they build on each other; the last is the root's, and has no name.
/// `inference` gives a step without its premises, and `word` is what a named part is called.
pub fn pieces(
    skeleton: &Skeleton,
    room: Room,
    word: &str,
    inference: impl Fn(StepId) -> InferenceFigure,
) -> Vec<(Option<String>, Vec<InferenceFigure>)> {
    let root = skeleton.root().step();
    let mut parents = vec![0_usize; skeleton.ids().count()];
    parents[root] = 1;
    for step in skeleton.ids().rev() {
        if parents[step] > 0 {
            for &premise in skeleton.premises(step).iter() {
                parents[premise] += 1;
            }
        }
    }
    let bare: Vec<_> = skeleton
        .ids()
        .map(|step| if parents[step] > 0 { inference(step) } else { InferenceFigure::default() })
        .collect();

    // A small proof reads better with a repeated part written out again.
    let worth_sharing =
        |step| parents[step] > 1 && skeleton.size(step) > 6 && skeleton.total() > 60;
    let mut cut: Vec<bool> = skeleton.ids().map(worth_sharing).collect();
    let mut extents: Vec<(usize, usize)> = Vec::with_capacity(bare.len());
    for step in skeleton.ids() {
        let own = |step: StepId| bare[step].conclusion.width() + 10;
        let extent = |cut: &Vec<bool>| {
            let parts = skeleton
                .premises(step)
                .iter()
                .map(|&part| if cut[part] { (1, own(part)) } else { extents[part] });
            let (steps, columns) = parts.fold((1, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1));
            (steps, own(step).max(columns))
        };
        let mut heaviest_first = skeleton.premises(step).to_vec();
        heaviest_first.sort_by_key(|&premise| std::cmp::Reverse(extents[premise]));
        for premise in heaviest_first {
            let (steps, columns) = extent(&cut);
            cut[premise] |= parents[step] > 0
                && extents[premise].0 > 3
                && (steps > room.steps || columns > room.columns);
        }
        extents.push(extent(&cut));
    }

    let named: Vec<_> = skeleton.ids().filter(|&step| cut[step] && step != root).collect();
    let name = |step| named.binary_search(&step).ok().map(|place| format!("{word} {}", place + 1));
    let unfold = |top: StepId| {
        let mut tree: Vec<InferenceFigure> = Vec::new();
        let mut pending: Vec<(StepId, Option<usize>)> = vec![(top, None)];
        while let Some((step, parent)) = pending.pop() {
            let place = tree.len();
            if let Some(parent) = parent {
                tree[parent].premises.push(place);
            }
            match name(step).filter(|_| step != top) {
                Some(name) => tree.push(InferenceFigure {
                    rule: None,
                    stand_in: Some(Line::text(name)),
                    ..bare[step].clone()
                }),
                None => {
                    tree.push(bare[step].clone());
                    pending.extend(
                        skeleton.premises(step).iter().rev().map(|&premise| (premise, Some(place))),
                    );
                }
            }
        }
        tree
    };
    named.iter().chain([&root]).map(|&top| (name(top), unfold(top))).collect()
}
