//! Models that are read off, and not searched for.

use std::collections::BTreeMap;

use super::{named_matrix, world_names};
use crate::kernel::{Claim, Countermodel, Frame, Worlds};
use crate::support::budget::Budget;
use crate::syntax::{Problem, Relation, WorldName};

/// The frame of a complete open branch, with its root as the one normal world. That is enough for B and DW.
pub fn frame_of_branch(branch: &[Claim], problem: &Problem, budget: &Budget) -> Option<Frame> {
    let twins = 1 + usize::from(problem.has_classical_models());
    let mut places = BTreeMap::new();
    for world in branch.iter().flat_map(Claim::worlds) {
        let next = twins * places.len();
        places.entry(world.number()).or_insert(next);
    }
    let place = |world: WorldName| places[&world.number()] + usize::from(world.is_starred());
    let mut worlds = Worlds::new(twins * places.len())?;
    worlds.normal = 1;
    worlds.truths = problem.variables().map(|atom| (atom, 0)).collect();
    for world in 0..worlds.size() {
        worlds.add([0, world, world]);
        worlds.star[world] = world ^ (twins - 1);
    }
    for &claim in branch {
        match claim {
            Claim::Frame(Relation::Access(triple)) => worlds.add(triple.map(place)),
            Claim::True(atom, world) => {
                _ = worlds.truths.entry(atom).and_modify(|set| *set |= 1 << place(world))
            }
            Claim::False(..) | Claim::Frame(_) => {}
        }
    }
    let names = world_names(problem).take(worlds.size()).collect();
    Frame::check(worlds, names, problem, budget).ok()
}

/// The row of FDE's table that a frame stands for: an atom is true if it is at o, and false if it is not at o*.
pub fn four_values(frame: &Frame) -> Option<Countermodel> {
    let world = frame.refuting();
    let twin =
        if frame.problem().has_classical_models() { frame.worlds().star[world] } else { world };
    let value = |atom| {
        Some((2 * (frame.value(atom) >> world & 1) + (frame.value(atom) >> twin & 1)) as usize)
    };
    Countermodel::check(named_matrix("FDE")?, value, frame.problem()).ok()
}
