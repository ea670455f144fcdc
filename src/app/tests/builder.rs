//! Building a countermodel by hand.
//!
//! The cursor starts on the switch that makes the first world normal. The arrows move it and
//! `Enter` flips a switch. `+` adds a world, `f` adds the forced triples, and `h` asks for a hint.

use super::Driver;
use crate::syntax::Logic;

/// Opens the editor for countermodels, on a frame of one world.
fn building(sequent: &str, logic: Logic) -> Driver {
    let mut driver = Driver::by_hand(sequent, logic);
    driver.keys("R");
    driver
}

#[test]
fn each_cell_says_why() {
    building("p -> q -> p", Logic::R)
        // Make a frame of two worlds, in which p is true at o.
        .keys("+ f Down Enter")
        .shows("p is true at o, as you set it")
        // Go past the last world into the truth table, which is entered at the whole formula.
        .keys("Right Right")
        .shows("p → q → p is true at o, because")
        // Go to the subformula above it, at the second world.
        .keys("Up Right")
        .shows("q → p is true at a, because R a y z never holds with q true at y")
        .click("✓  ✗  p")
        .shows("p is true at o, because the valuation says so");
}

#[test]
fn only_what_every_frame_has_is_forced_and_a_hopeless_frame_is_called_so() {
    let mut driver = building("p -> (p -> q) -> q", Logic::E);
    driver.shows("No valuation refutes it on this frame").keys("+").hides("No valuation").keys("f");
    driver.shows("forced 3 more triples").shows("No valuation refutes it on this frame as it is");
    // With two normal worlds, either may be the one that a third has to have.
    let mut driver = building("p -> q -> p", Logic::B);
    // The keys add a second world, make it normal, add a third, and ask what is forced.
    driver.keys("+ Right Enter + f").shows("No triple is forced").shows("one way is to add");
}

#[test]
fn heredity_is_explained_where_it_fails() {
    building("p -> q -> p", Logic::B)
        // Make p true at the second world a alone, and then set R o a o, which says a ≤ o.
        .keys("+ f Down Right Enter Down Down Down Left Enter")
        .shows("heredity fails")
        .shows("knows all that x does");
}

#[test]
fn hints_come_in_grades() {
    let mut driver = building("p & ~p -> q", Logic::R);
    driver
        .keys("h")
        .shows("a frame of 2 worlds")
        .keys("h")
        .shows("o* = a")
        .keys("h")
        .shows("triples are set");
    driver.hides("refuted").keys("h").shows("✓ refuted");
    let mut driver = building("p | q, ~p |= q", Logic::FDE);
    driver
        .keys("h")
        .shows("matrix FDE")
        .keys("h")
        .shows("take p = both")
        .keys("h")
        .shows("✓ refuted");
}
