//! The failed search and the certificate.

use super::*;

const SURPLUS: &str = "(a -> b -> c) -> (a -> a -> b) -> a -> a -> a -> a -> c";

#[test]
fn the_failed_search_is_one_tree_that_unfolds() {
    let mut driver = Driver::on(SURPLUS, None);
    driver.click("Dead ends").shows("→R ×6:").shows("wrong heads").shows("→L in 11 ways");
    driver.shows("a is left over").shows("no hypothesis gives a").resize(120, 40);
    let before = driver.screen();
    assert!(before.contains("focus on a → b → c, keeping a copy  ✗ ⋯"), "{before}");
    driver.keys("End Enter").hides("focus on a → b → c, keeping a copy  ✗ ⋯");
    driver.keys("Home Enter").hides("wrong heads").keys("Enter").shows("wrong heads");
}

#[test]
fn a_certificate_counts_from_the_leaves_to_the_rule_that_fails() {
    let mut driver = Driver::on(SURPLUS, None);
    driver.resize(120, 40).click("Certificate").shows("▶ A run for a uses up at most one a.");
    driver
        .keys("Right")
        .shows("▶ So by a → a → b, a run for b uses up at most two a.")
        .shows("⟨b⟩ ≤ 2 a");
    driver.keys("Right").shows("▶ So by a → b → c, a run for c uses up at most three a.");
    driver.keys("Right").shows("▶ But a is assumed four times, and only three can be used up.");
    driver.shows("short form of B_F").keys("i").shows("0 facts").keys("i").shows("step 4 of 5");
}

#[test]
fn scopes_and_forks_are_told_too() {
    Driver::on("((a -> b) -> a) -> a", None).resize(200, 50).click("Certificate").shows("no proof");
    let forked = problem("a -> b -> a & b").in_logic(Logic::LR).unwrap();
    let mut driver = Driver::new(Opening::Sequent(forked, Vec::new()), None);
    driver.resize(130, 50).click("Certificate").shows("both branches get the same counters");
    let distribution = problem("p & (q | r) -> p & q | r").in_logic(Logic::LR).unwrap();
    let mut driver = Driver::new(Opening::Sequent(distribution, Vec::new()), None);
    driver.resize(130, 90).click("Certificate").shows("an unknown number of").hides("any number");
}

#[test]
fn a_click_on_more_scrolls_the_way_of_its_arrow() {
    let mut driver = Driver::on(SURPLUS, None);
    driver.keys("?");
    driver.resize(80, 14).click("more ").shows("more ↑ ↓").click("↑ ↓").hides("more ↑");
}

#[test]
fn a_near_miss_says_what_is_so_and_opens_on_its_wrong_line() {
    Driver::on("(a -> b) -> a -> a -> b", None).click("Near miss").shows("this copy is left over");
    Driver::on("a -> b -> a", None).click("Near miss").shows("nothing uses it");
    Driver::on("p | q, ~p |= q", None).click("Near miss").hides("did not finish");
    let mut driver = Driver::on("p -> q -> p", None);
    // The Fitch view is two views on.
    driver.click("Near miss").keys("v v").shows("→I discharges hypothesis 2");
    // In lesson 1 it opens in that view.
    let mut driver = Driver::new(Opening::Welcome, None);
    driver.resize(100, 60).keys("Tab Enter").click("p → q → p").keys("Enter");
    driver.click("Near miss").shows("→I discharges hypothesis 2");
}
