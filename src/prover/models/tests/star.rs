//! Tests that a frame without a star can be given one, wherever `Logic::needs_star` says so.
//!
//! For a sequent without negation, most logics accept a refuting frame that has no star. But a
//! logic's real frames have one, so that is sound only if each starless frame lies inside a frame
//! with a star that still refutes the sequent. Two constructions give such a frame. The test
//! carries them out on small frames in every sum of postulates, and has the kernel check the
//! results.
//!
//! Both must keep the old worlds' formulas as they were. Both must also make every formula without
//! ¬ true at each new normal world, since the premises of `⊨` have to hold there. And the star must
//! reverse the order: a ≤ b gives b* ≤ a*.
//!
//! The pictures start from a frame with the worlds 0 and 1, where 1 ≤ 0. A line joins a world to a
//! greater one above it.
//!
//! ```text
//! beside_a_copy              above_a_mirror_image
//!
//! old    copies                2    top: every formula without ¬ is true   ┐
//!                              │                                           │
//!  0     3 = 1*                0    old                                    │ high
//!  │     │                     │                                           │
//!  1     2 = 0*                1    old                                    ┘
//!                              │
//!                              3    middle: 3 = 3*                         ┐
//!                              │                                           │
//!                              5    = 1*                                   │ low: no formula
//!                              │                                           │ without ¬ is true
//!                              6    = 0*                                   │
//!                              │                                           │
//!                              4    = 2*                                   ┘
//! ```

use crate::kernel::{Frame, World, WorldSet, Worlds};
use crate::prover::models::find_frame;
use crate::support::solver::tuples;
use crate::syntax::{Logic, Postulate};
use crate::testing::{budget, problem};

/// The construction for a logic none of whose postulates mention the star. The star then only has
/// to reverse the order, so each world a gets a copy `size + a` as its star, and the copies are
/// ordered upside down.
///
/// No triple joins a copy to an old world, so the old worlds keep their formulas. All copies are
/// normal and make every atom true, and so every formula without ¬.
fn beside_a_copy(old: &Worlds) -> Worlds {
    let size = old.size();
    let copies: WorldSet = ((1 << size) - 1) << size;
    let mut new = Worlds::new(2 * size).unwrap();
    new.normal = old.normal | copies;
    new.truths = old.truths.iter().map(|(&atom, &truths)| (atom, truths | copies)).collect();
    new.star = (size..2 * size).chain(0..size).collect();
    for [a, b, c] in tuples(size) {
        new.set([a, b, c], old.has([a, b, c]));
        // Among the copies, Rabc says that a ≤ c and b ≤ c, which is c ≤ a and c ≤ b in the old
        // order. Such a relation meets every postulate that does not mention the star.
        new.set([size + a, size + b, size + c], old.below(c, a) && old.below(c, b));
    }
    new
}

/// The construction for a logic with a postulate about the star. The old worlds and a new top world
/// are *high*. A middle world that is its own star, and the stars of the high worlds, are *low*.
/// They are numbered in this order: the old worlds, the top, the middle, and then the stars
/// backwards, so that a* is `2 * middle - a`.
///
/// Every low world lies below every high one, which gives excluded middle its a* ≤ a for each
/// normal a. The triples are chosen so that Rabc gives Rac*b*, which is contraposition.
fn above_a_mirror_image(old: &Worlds, logic: Logic) -> Worlds {
    let top = old.size();
    let middle = top + 1;
    let star = |world: World| 2 * middle - world;
    // This is Rabc for three high worlds: the old triples, and all that end in the top. Those
    // falsify no implication, since its consequent is true at the top.
    let among_high = |a, b, c| c == top || (a < top && b < top && old.has([a, b, c]));
    // This is Rabc for a high world a. A triple with a low b falsifies no implication either, since
    // its antecedent is not true at b.
    let from_high = |a, b, c| {
        if b < middle {
            // A high b never leads to a low c, where the consequent would be false.
            c < middle && among_high(a, b, c)
        } else if c <= middle {
            // With a normal a, this puts each low world below the middle and the high worlds.
            true
        } else {
            // Here c is the star of a high world, and Rabc copies its mirror image Rac*b*. If b is
            // the middle, that image leads from a high world to a low one, so it fails.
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
            // Permutation demands that Rabc agree with Rbac, which is fixed already.
            from_high(b, a, c)
        } else {
            // A low world has every other triple, which makes every implication false there.
            true
        };
        new.set([a, b, c], holds);
    }
    new
}

#[test]
fn where_a_frame_may_go_without_a_star_it_can_be_given_one() {
    // Each sequent has its atom `a` in braces once. Negating it twice there changes no truth value,
    // but makes the kernel ask for a star and check the postulates about it.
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
    // This guards against a test that passes because it found hardly any frames.
    assert!(extended > 1_000, "{extended}");
}

#[test]
fn of_the_named_logics_only_rm_needs_a_star_where_there_is_no_negation() {
    for logic in Logic::all() {
        assert_eq!(logic.needs_star(), logic == Logic::RM, "{logic}");
    }
}
