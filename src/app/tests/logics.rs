//! Changing the logic and the brackets, and the map.

use super::{Driver, S};

const ASSERTION: &str = "a -> (a -> b) -> b";

#[test]
fn the_map_is_there_for_theorems_and_non_theorems() {
    let mut driver = Driver::on(ASSERTION, None);
    driver
        .keys("3")
        .shows("It holds in R but not in E")
        .shows("✗ E")
        .shows("✓ RW")
        .keys("End Enter")
        .shows("B→   ✗ unprovable")
        .shows("uses permutation, which B")
        .keys("Esc Home Enter")
        .shows("truth table");
    Driver::on("a -> a -> a", None)
        .keys("BackTab")
        .shows("holds once mingle is")
        .keys("Up Enter")
        .shows("Sugihara chain");
}

#[test]
fn a_key_changes_the_logic_and_a_view_that_it_lacks_says_so() {
    let mut driver = Driver::on(S, None);
    driver
        .keys("L Up Up Up Up Enter")
        .shows("by the rules of T")
        .keys("Down")
        .shows("line 2 of")
        .keys("2")
        .shows("T lacks this view")
        .keys("4 g")
        .shows("[Tableau]");
    Driver::on("a * b -> a", None).keys("L Home Enter").shows("FDE takes only atoms");
    Driver::on(ASSERTION, None)
        .keys("L Up Up Up Enter")
        .shows("✗ unprovable")
        .click("Dead ends")
        .shows("E has none");
}

#[test]
fn a_tableau_is_stepped_through_beside_its_worlds() {
    Driver::on("(a -> b) -> (b -> c) -> a -> c", None)
        .keys("T")
        .shows("Closed tableau")
        .shows("uses suffixing")
        .hides("┌─┴─┐")
        .keys("End")
        .shows("so this branch closes")
        .shows("┌─┴─┐")
        .keys("T")
        .shows("Focused proof");
}

#[test]
fn brackets_are_shown_as_typed_and_a_key_changes_that() {
    Driver::on("p -> (q -> p)", None).shows("p → (q → p)").keys("(").shows("p → q → p");
    Driver::on(ASSERTION, None)
        .keys("v v (")
        .shows("Fitch")
        .shows("a → ((a → b) → b)")
        .keys("4")
        .shows("To prove: a → ((a → b) → b)");
}

#[test]
fn a_possible_misreading_is_noted_on_screen() {
    let mut driver = Driver::new(crate::app::Opening::Welcome, None);
    driver.type_in("A -> A -> B -> B").keys("Enter").shows("Note:").shows("left");
}
