//! Reads a model off an open branch of a tableau, with no search.
//!
//! A branch is *complete* if no rule adds to it. Its lines then describe a frame: the worlds are
//! those that it names, and a triple holds or an atom is true just where a line says so. For
//! `a -> b` the branch has `a` true and `b` false at world 1, and that gives a frame of two worlds.

use std::collections::BTreeMap;

use super::frames::world_names;
use super::named::named_matrix;
use crate::kernel::{Claim, Countermodel, Frame, World, Worlds};
use crate::support::budget::Budget;
use crate::syntax::{Problem, Relation, WorldName};

/// Returns the frame of a complete open branch, with its root as the one normal world. That is
/// enough for B and DW, whose branches need no order between worlds. It is `None` if the frame is
/// too large, or the kernel does not accept it.
pub fn frame_of_branch(branch: &[Claim], problem: &Problem, budget: &Budget) -> Option<Frame> {
    // With a star, each number on the branch gives two worlds, of which the starred one is second.
    let has_star = problem.has_star();
    let worlds_per_number = if has_star { 2 } else { 1 };
    let mut unstarred: BTreeMap<usize, World> = BTreeMap::new();
    for name in branch.iter().flat_map(Claim::worlds) {
        let next = worlds_per_number * unstarred.len();
        unstarred.entry(name.number()).or_insert(next);
    }
    let world_of = |name: WorldName| {
        let world = unstarred[&name.number()];
        if name.is_starred() { world + 1 } else { world }
    };

    // A set of worlds has one bit for each. At first only the root is normal, and no atom is true.
    const ROOT: World = 0;
    let mut worlds = Worlds::new(worlds_per_number * unstarred.len())?;
    worlds.normal = 1 << ROOT;
    worlds.truths = problem.variables().map(|atom| (atom, 0)).collect();
    for world in 0..worlds.size() {
        // This makes each world ≤ itself.
        worlds.add([ROOT, world, world]);
        if has_star {
            // This pairs 0 with 1, 2 with 3, and so on.
            worlds.star[world] = world ^ 1;
        }
    }
    // The branch supplies the triples and the true atoms. Whatever it does not mention is false.
    for &claim in branch {
        match claim {
            Claim::Frame(Relation::Access(triple)) => worlds.add(triple.map(world_of)),
            Claim::True(formula, name) => {
                // Only atoms have an entry.
                if let Some(true_at) = worlds.truths.get_mut(&formula) {
                    *true_at |= 1 << world_of(name);
                }
            }
            Claim::False(..) | Claim::Frame(_) => {}
        }
    }
    let names = world_names(problem).take(worlds.size()).collect();
    Frame::check(worlds, names, problem, budget).ok()
}

/// Returns the row of FDE's table that a frame stands for, if that refutes the problem. With o for
/// the refuting world, an atom is true if it holds at o, and false if it does not hold at o*.
pub fn four_values(frame: &Frame) -> Option<Countermodel> {
    let world = frame.refuting();
    let star = if frame.problem().has_star() { frame.worlds().star[world] } else { world };
    let value = |atom| {
        let holds_at = |world: World| frame.value(atom) >> world & 1 == 1;
        Some(match (holds_at(world), holds_at(star)) {
            (false, false) => 0, // false
            (false, true) => 1,  // neither
            (true, false) => 2,  // both
            (true, true) => 3,   // true
        })
    };
    Countermodel::check(named_matrix("FDE")?, value, frame.problem()).ok()
}
