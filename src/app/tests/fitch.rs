//! Writing Fitch proofs, by keys alone.

use std::fs;

use super::{Driver, S, W};
use crate::app::Opening;
use crate::syntax::Logic;
use crate::testing::problem;

fn writing(sequent: &str) -> Driver {
    let mut driver = Driver::on(sequent, None);
    driver.keys("4");
    driver
}

impl Driver {
    pub(super) fn line(&mut self, text: &str) -> &mut Self {
        self.keys("l").type_in(text).keys("Enter")
    }
}

#[test]
fn by_pointing_the_formulas_are_filled_in() {
    let mut driver = writing(W);
    driver
        .shows("To prove: (a → a → b) → a → b")
        .keys("> Enter > Enter")
        .shows("To reach in this subproof: b")
        .shows("Not used by line 2: a → a → b {1}");
    driver
        .keys("Enter Enter Enter Up Enter")
        .shows("→E 2, 1")
        .keys("Enter Enter Enter Up Enter < <")
        .shows("✓ proved");
    driver
        .keys("g")
        .shows("your own proof, focused")
        .shows("✓ provable")
        .keys("Esc")
        .shows("Your Fitch proof");
}

#[test]
fn a_wrong_line_stays_marked_until_it_is_mended() {
    let mut driver = writing("p -> q -> p");
    driver
        .line("p hyp")
        .line("q hyp")
        .line("p reit 1")
        .keys("<")
        .shows("line 4: →I discharges hypothesis 2, but line 3 does not use it");
    driver
        .keys("<")
        .shows("1 wrong line")
        .keys("h")
        .shows("change or delete line 4 first")
        .keys("u u")
        .hides("wrong");
    driver
        .keys("c C-u")
        .type_in("p DS 1")
        .keys("Enter")
        .shows("disjunctive syllogism is no rule")
        .keys("Esc Enter Enter Enter Up Enter")
        .shows("Nothing follows");
}

#[test]
fn citations_follow_their_lines() {
    let mut driver = writing("a, a -> b |- b");
    driver
        .line("b ->E 2, 1")
        .shows("✓ proved")
        .keys("Home")
        .line("a rep 1")
        .shows("→E 3, 1")
        .keys("d")
        .shows("→E 2, 1")
        .shows("✓ proved");
    driver.keys("d").shows("a line that it cites is not there").keys("u").shows("✓ proved");
}

#[test]
fn every_connective_has_its_rules_in_the_menu() {
    let mut driver = writing("p & q -> q | r");
    driver.keys("> Enter Enter Down Down Down Down Down Enter Enter").shows("Which?").keys("Down Enter");
    driver
        .keys("Enter Down Down Down Down Down Down Enter Enter <")
        .shows("✓ proved")
        .keys("g")
        .shows("the oracle's");
    writing("~~p -> p")
        .keys("> Enter >")
        .type_in("~p")
        .keys("Enter Enter Enter Enter Up Enter <")
        .shows("RAA 2–3")
        .keys("<")
        .shows("✓ proved");
}

#[test]
fn hints_go_on_from_the_students_own_lines() {
    let mut driver = writing(S);
    driver
        .keys("> Enter > Enter > Enter")
        .line("b ->E 2, 3")
        .keys("h")
        .shows("Hint: the next rule is")
        .keys("h")
        .shows("Hint: write");
    driver.keys("h").shows("written for you").keys("h").shows("✓ proved").shows("→E 2, 3");
    writing("p -> q -> p").keys("h").shows("It has no proof in R");
}

#[test]
fn hints_finish_a_proof_in_every_logic_with_fitch_rules() {
    for (logic, sequent) in [
        (Logic::E, "((a -> a) -> b) -> b"),
        (Logic::T, S),
        (Logic::RW, "a -> (a -> b) -> b"),
        (Logic::R, "a & (b | c) -> (a & b) | c"),
        (Logic::RM, W),
    ] {
        let mut driver =
            Driver::new(Opening::Sequent(problem(sequent).in_logic(logic).unwrap(), Vec::new()), None);
        driver.keys("4 > Enter h h h h").shows("✓ proved");
    }
}

#[test]
fn the_calculus_is_remembered_and_work_survives_a_kill() {
    let home = tempfile::tempdir().unwrap();
    Driver::on(W, Some(home.path())).keys("4 > Enter g").shows("[FR→]");
    let mut driver = Driver::new(Opening::Welcome, Some(home.path()));
    driver
        .shows("recover  (a → a → b) → a → b")
        .keys("Enter")
        .shows("┌ a → a → b")
        .keys("e")
        .type_in(S)
        .keys("Enter 4")
        .shows("[FR→]")
        .keys("g g")
        .shows("[Fitch]");
}

#[test]
fn a_typed_file_opens_at_its_first_wrong_line_and_saves_with_its_comments() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.txt");
    fs::write(&file, "# my try\n1 | p  hyp\n2 | p  reit 7\n3 p -> p  ->I 1-2\n").unwrap();
    let mut driver = Driver::on_file(&file, folder.path());
    driver
        .shows("line 2: it cites 7")
        .keys("c Backspace 1 Enter")
        .shows("✓ proved")
        .keys("s Enter y")
        .shows("Written to");
    assert!(fs::read_to_string(&file).unwrap().contains("# my try"));
    Driver::on_file(&file, folder.path()).shows("✓ proved").hides("unsaved");
}
