//! Making a tableau by hand.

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
        .keys("Down Enter")
        .shows("Which way?")
        .keys("Enter");
    driver.click("c, −1").keys("Enter").click("a → c, −3").click("a → c, −3").click("  suffixing ");
    driver.shows("suffixing 5,8 gives R 1 4 6  and  R 2 6 5").keys("Enter").shows("1 branch open");
    driver.click("a → b, +1").keys("Enter Down Enter").shows("13 b, +6");
    driver.click("b → c, +2").keys("Enter").shows("✓ proved").shows("uses suffixing");
    driver.keys("Right Right Right Right d").shows("1 branch open").keys("u").shows("✓ proved");
}

#[test]
fn a_complete_branch_of_fde_gives_its_values() {
    let mut driver = Driver::by_hand("p | q, ~p |= q", Logic::FDE);
    driver.shows("open ✗").keys("h").shows("No rules close this branch");
    driver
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
        if !driver.screen().contains("[Tableau]") {
            driver.keys("g");
        }
        driver.keys("Down Enter Enter h").shows("Hint: use");
        for _ in 0..40 {
            driver.keys("h");
        }
        driver.shows("✓ proved");
    }
}
