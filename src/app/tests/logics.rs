//! Changing the logic and the brackets, and the map.

use super::{Driver, S, key};

const ASSERTION: &str = "a -> (a -> b) -> b";

// `L` opens the menu of logics with the cursor on the current one. It lists FDE, B, DW, DJ, DK, TW,
// EW, T, E, RW, LR, R and RM.
const CHOOSE_FDE: &str = "L Home Enter";
const CHOOSE_R: &str = "L End Up Enter";
const FROM_R_TO_E: &str = "L Up Up Up Enter";
const FROM_R_TO_T: &str = "L Up Up Up Up Enter";

#[test]
fn the_map_is_there_for_theorems_and_non_theorems() {
    let mut driver = Driver::on(ASSERTION, None);
    driver
        // A theorem's Why tab is the map of logics.
        .keys("3")
        .shows("It holds in R but not in E")
        .shows("✗ E")
        .shows("✓ RW")
        // Opens the evidence for the last logic in the list.
        .keys("End Enter")
        .shows("B→   ✗ unprovable")
        .shows("uses permutation, which B")
        // Goes back, and opens that for the first, classical logic.
        .keys("Esc Home Enter")
        .shows("truth table");
    Driver::on("a -> a -> a", None)
        // From the first page of the Why tab, back round to the last, which is the map.
        .keys("BackTab")
        .shows("holds once mingle is")
        // Opens the evidence for the logic above R, which is RM.
        .keys("Up Enter")
        .shows("Sugihara chain");
}

#[test]
fn a_key_changes_the_logic_and_a_view_that_it_lacks_says_so() {
    let mut driver = Driver::on(S, None);
    driver
        .keys(FROM_R_TO_T)
        .shows("by the rules of T")
        // The next line of the Fitch proof.
        .keys("Down")
        .shows("line 2 of")
        // Asks for the Machine tab.
        .keys("2")
        .shows("T lacks the machine view")
        .hides("2 Machine")
        .shows("3 Why")
        // Work by hand, in the calculus after Fitch's.
        .keys("4 g")
        .shows("[Tableau]");
    Driver::on("a * b -> a", None).keys(CHOOSE_FDE).shows("FDE takes only atoms");
    Driver::on(ASSERTION, None).keys(FROM_R_TO_E).shows("✗ unprovable").hides("Dead ends");
}

#[test]
fn a_change_of_logic_that_takes_the_machine_tab_away_says_why() {
    // `2` is the Machine tab.
    Driver::on(S, None).keys("2").keys(FROM_R_TO_E).shows("E lacks the machine view");
}

#[test]
fn a_tableau_is_stepped_through_beside_its_worlds() {
    Driver::on("(a -> b) -> (b -> c) -> a -> c", None)
        // Shows a tableau in place of the proof.
        .keys("T")
        .shows("Closed tableau")
        .shows("uses suffixing")
        .hides("┌─┴─┐")
        // Its last line.
        .keys("End")
        .shows("so this branch closes")
        .shows("┌─┴─┐")
        // The proof again.
        .keys("T")
        .shows("Focused proof");
}

#[test]
fn brackets_are_shown_as_typed_and_a_key_changes_that() {
    // `(` switches between all brackets and only those that are needed.
    Driver::on("p -> (q -> p)", None).shows("p → (q → p)").keys("(").shows("p → q → p");
    Driver::on(ASSERTION, None)
        // The Fitch view, with all brackets.
        .keys("v v (")
        .shows("Fitch")
        .shows("a → ((a → b) → b)")
        // The work by hand has them too.
        .keys("4")
        .shows("To prove: a → ((a → b) → b)");
}

#[test]
fn a_possible_misreading_is_noted_on_screen() {
    let mut driver = Driver::new(crate::app::Opening::Welcome, None);
    // Enter decides what is typed.
    driver.type_in("A -> A -> B -> B").keys("Enter").shows("Note:").shows("left");
}

#[test]
fn a_change_of_logic_or_negation_never_changes_the_question() {
    let mut driver = Driver::on("p -> q | ~q", None);
    driver.keys(CHOOSE_FDE).shows("p ⊨ q ∨ ¬q").shows("reads ⊢ or one outermost → as ⊨");
    driver.click("Logics").shows("are asked p → q ∨ ¬q").shows("✗ R ").shows("✗ DJ");
    driver.keys(CHOOSE_R).shows("p → q ∨ ¬q").shows("✗ unprovable");
    // FDE has no intuitionistic negation, and R must not be taken in its place.
    // `n` would switch the negation.
    driver.keys(CHOOSE_FDE).keys("n").shows("Nothing was changed").shows("p ⊨ q ∨ ¬q");
}

#[test]
fn enter_searches_again_for_the_sequent_on_screen() {
    let mut driver = Driver::on("a -> b -> a", None);
    // `7` opens the first repair, and Esc cancels its search before that has begun.
    driver.start(key("7")).keys("Esc").shows("? unknown").shows("Enter again");
    // Enter starts the search again.
    driver.keys("Enter").shows("a → a").shows("✓ provable");
}
