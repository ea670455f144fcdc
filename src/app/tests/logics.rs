//! Changing the logic and the brackets, and the map.

use super::{Driver, S, key};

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
        .hides("2 Machine")
        .shows("3 Why")
        .keys("4 g")
        .shows("[Tableau]");
    Driver::on("a * b -> a", None).keys("L Home Enter").shows("FDE takes only atoms");
    Driver::on(ASSERTION, None).keys("L Up Up Up Enter").shows("✗ unprovable").hides("Dead ends");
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

#[test]
fn a_change_of_logic_or_negation_never_changes_the_question() {
    let choose_fde = "L Home Enter";
    let choose_r = "L End Up Enter";
    let mut driver = Driver::on("p -> q | ~q", None);
    driver.keys(choose_fde).shows("p ⊨ q ∨ ¬q").shows("reads ⊢ or one outermost → as ⊨");
    driver.click("Logics").shows("are asked p → q ∨ ¬q").shows("✗ R ").shows("✗ DJ");
    driver.keys(choose_r).shows("p → q ∨ ¬q").shows("✗ unprovable");
    // FDE has no intuitionistic negation, and R must not be taken in its place.
    driver.keys(choose_fde).keys("n").shows("Nothing was changed").shows("p ⊨ q ∨ ¬q");
}

#[test]
fn enter_searches_again_for_the_sequent_on_screen() {
    let mut driver = Driver::on("a -> b -> a", None);
    // Opens the first repair, and cancels its search before that has begun.
    driver.start(key("7")).keys("Esc").shows("? unknown").shows("Enter again");
    driver.keys("Enter").shows("a → a").shows("✓ provable");
}
