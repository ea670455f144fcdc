//! For a sequent without negation, most logics accept a frame that has no star. That is sound only
//! if each such frame can be extended to one with a star. This carries out the two constructions
//! that `Logic::needs_star` relies on, and has the kernel check the results.

use crate::kernel::{Frame, World, WorldSet, Worlds};
use crate::prover::models::find_frame;
use crate::support::solver::tuples;
use crate::syntax::{Logic, Postulate};
use crate::testing::{budget, problem};

/// The construction for a logic none of whose postulates mention the star. Each world a gets a copy
/// `size + a` as its star. All copies are normal, and every atom is true at them.
fn beside_a_copy(old: &Worlds) -> Worlds {
    let size = old.size();
    let copies: WorldSet = ((1 << size) - 1) << size;
    let mut new = Worlds::new(2 * size).unwrap();
    new.normal = old.normal | copies;
    new.truths = old.truths.iter().map(|(&atom, &truths)| (atom, truths | copies)).collect();
    new.star = (size..2 * size).chain(0..size).collect();
    for [a, b, c] in tuples(size) {
        new.set([a, b, c], old.has([a, b, c]));
        new.set([size + a, size + b, size + c], old.below(c, a) && old.below(c, b));
    }
    new
}

/// The construction for the other logics. The old worlds and then a new top one are *high*. The
/// others are *low*: first a middle world that is its own star, and then the stars of the high
/// worlds in the reverse order.
fn above_a_mirror_image(old: &Worlds, logic: Logic) -> Worlds {
    let top = old.size();
    let middle = top + 1;
    let star = |world: World| 2 * middle - world;
    // This is Rabc for three high worlds.
    let among_high = |a, b, c| c == top || (a < top && b < top && old.has([a, b, c]));
    // This is Rabc for a high world a.
    let from_high = |a, b, c| {
        if b < middle {
            c < middle && among_high(a, b, c)
        } else if c <= middle {
            true
        } else {
            b != middle && among_high(a, star(c), star(b))
        }
    };
    let mut new = Worlds::new(2 * middle + 1).unwrap();
    new.normal = old.normal | 1 << top;
    new.truths = old.truths.iter().map(|(&atom, &truths)| (atom, truths | 1 << top)).collect();
    new.star = (0..new.size()).map(star).collect();
    for [a, b, c] in tuples(new.size()) {
        let holds = if a < middle {
            from_high(a, b, c)
        } else if b < middle && logic.demands(Postulate::Permutation) {
            from_high(b, a, c)
        } else {
            true
        };
        new.set([a, b, c], holds);
    }
    new
}

#[test]
fn where_a_frame_may_go_without_a_star_it_can_be_given_one() {
    // Each sequent has its atom `a` in braces once. Negating it twice there makes the kernel ask
    // for a star.
    let sequents = [
        "{a} -> b -> a",
        "{a} -> a -> a",
        "(({a} -> a) -> b) -> b",
        "{a} | (a -> b -> b)",
        "{a} & (a -> b) -> b",
        "({a} -> b) -> (c -> a) -> c -> b",
        "({a} -> b) -> (b -> c) -> a -> c",
        "({a} -> a -> b) -> a -> b",
        "{a} |= (a -> b) -> b",
        "({a} -> b) | b, a |= b",
    ];
    let mut extended = 0;
    for logic in Logic::sums().into_iter().filter(|logic| !logic.needs_star()) {
        for text in sequents {
            let [positive, negated] = ["a", "~~a"].map(|atom| {
                let problem = problem(&text.replace("{a}", atom));
                problem.in_logic(logic).unwrap()
            });
            let Some(frame) = find_frame(&positive, 3, &budget()).found else { continue };
            let mut worlds = if logic == logic.without_star() {
                beside_a_copy(frame.worlds())
            } else {
                above_a_mirror_image(frame.worlds(), logic)
            };
            // Both problems have their atoms in the same order, under other ids.
            worlds.truths = negated.atoms().zip(worlds.truths.values().copied()).collect();
            let names = (0..worlds.size()).map(|world| world.to_string()).collect();
            if let Err(fault) = Frame::check(worlds, names, &negated, &budget()) {
                panic!("{text} in {logic}: {fault}");
            }
            extended += 1;
        }
    }
    assert!(extended > 1_000, "{extended}");
}

#[test]
fn of_the_named_logics_only_rm_needs_a_star_where_there_is_no_negation() {
    for logic in Logic::all() {
        assert_eq!(logic.needs_star(), logic == Logic::RM, "{logic}");
    }
}
