//! Making a tableau by hand.
//!
//! `Down` selects the first entry in the menu of moves, and then the next. `Enter` makes the
//! selected move, or lists its ways if it has several. A click on a line selects its entry, and a
//! second click counts as `Enter`.

use super::Driver;
use crate::syntax::Logic;

const SUFFIXING: &str = "(a -> b) -> (b -> c) -> a -> c";

#[test]
fn lines_and_a_postulate_are_picked_and_clashes_close_the_branches() {
    let mut driver = Driver::by_hand(SUFFIXING, Logic::named("B+suffixing").unwrap());
    driver
        .shows("open ✓")
        .keys("Enter")
        .shows("First pick a line")
        // Use the first line that has a move, in the first of its ways.
        .keys("Down Enter")
        .shows("Which way?")
        .keys("Enter");
    // Take apart the next two false implications, and select the postulate.
    driver.click("c, −1").keys("Enter").click("a → c, −3").click("a → c, −3").click("  suffixing ");
    driver.shows("suffixing 5,8 gives R 1 4 6  and  R 2 6 5").keys("Enter").shows("1 branch open");
    // Use the two true implications, the first of them in its second way.
    driver.click("a → b, +1").keys("Enter Down Enter").shows("13 b, +6");
    driver.click("b → c, +2").keys("Enter").shows("✓ proved").shows("uses suffixing");
    // Delete the step that wrote the fifth row, and undo that.
    driver.keys("Right Right Right Right d").shows("1 branch open").keys("u").shows("✓ proved");
}

#[test]
fn a_complete_branch_of_fde_gives_its_values() {
    let mut driver = Driver::by_hand("p | q, ~p |= q", Logic::FDE);
    driver.shows("open ✗").keys("h").shows("No rules close this branch");
    driver
        // Make the first move of the menu four times, after which none is left.
        .keys("Down Enter Down Enter Down Enter Down Enter")
        .shows("complete")
        .shows("p is both and q is");
}

#[test]
fn hints_go_on_from_the_students_branch_in_each_logic() {
    for (sequent, logic) in [
        ("(p | q) & ~(p | r) |= ~r & (q | p)", Logic::FDE),
        ("a -> b |= ~b -> ~a", Logic::B),
        (SUFFIXING, Logic::TW),
        ("(a -> ~a) -> ~a", Logic::T),
        ("a & (a -> b) -> b", Logic::E),
    ] {
        let mut driver = Driver::by_hand(sequent, logic);
        // Where the logic has Fitch proofs too, g goes on to the tableau.
        if !driver.screen().contains("[Tableau]") {
            driver.keys("g");
        }
        // Make one move by hand, and then let hints do the rest.
        driver.keys("Down Enter Enter h").shows("Hint: use");
        for _ in 0..40 {
            driver.keys("h");
        }
        driver.shows("✓ proved");
    }
}
