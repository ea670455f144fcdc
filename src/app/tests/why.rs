//! The pages of the Why tab, on which an unprovable sequent opens. Most tests turn to one by a
//! click on its name.

use super::*;

/// This assumes `a` four times, and a proof could use only three.
const SURPLUS: &str = "(a -> b -> c) -> (a -> a -> b) -> a -> a -> a -> a -> c";

#[test]
fn the_failed_search_is_one_tree_that_unfolds() {
    let mut driver = Driver::on(SURPLUS, None);
    driver.click("Dead ends").shows("→R ×6:").shows("wrong heads").shows("→L in 11 ways");
    driver.shows("a is left over").shows("no hypothesis gives a").resize(120, 40);
    let before = driver.screen();
    assert!(before.contains("focus on a → b → c, keeping a copy  ✗ ⋯"), "{before}");
    // Unfolds the last branch.
    driver.keys("End Enter").hides("focus on a → b → c, keeping a copy  ✗ ⋯");
    // Folds the root, and unfolds it again.
    driver.keys("Home Enter").hides("wrong heads").keys("Enter").shows("wrong heads");
}

#[test]
fn a_certificate_counts_from_the_leaves_to_the_rule_that_fails() {
    let mut driver = Driver::on(SURPLUS, None);
    driver.resize(120, 40).click("Certificate").shows("▶ A run for a uses up at most one a.");
    driver
        // Each Right goes to the next sentence of the argument.
        .keys("Right")
        .shows("▶ So by a → a → b, a run for b uses up at most two a.")
        .shows("⟨b⟩ ≤ 2 a");
    driver.keys("Right").shows("▶ So by a → b → c, a run for c uses up at most three a.");
    driver.keys("Right").shows("▶ But a is assumed four times, and only three can be used up.");
    // `i` switches to the facts themselves, and back.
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
    // The help is longer than this window.
    driver.keys("?");
    driver.resize(80, 14).click("more ").shows("more ↑ ↓").click("↑ ↓").hides("more ↑");
}

#[test]
fn a_near_miss_says_what_is_so_and_opens_on_its_wrong_line() {
    Driver::on("(a -> b) -> a -> a -> b", None).click("Near miss").shows("this copy is left over");
    Driver::on("a -> b -> a", None).click("Near miss").shows("nothing uses it");
    let mut driver = Driver::on("p -> q -> p", None);
    // `v v` goes two views on, to the Fitch view.
    driver.click("Near miss").keys("v v").shows("→I discharges hypothesis 2");
    // In lesson 1 it opens in that view. Tab Enter opens the lesson, and Enter the example.
    let mut driver = Driver::new(Opening::Welcome, None);
    driver.resize(100, 60).keys("Tab Enter").click("p → q → p").keys("Enter");
    driver.click("Near miss").shows("→I discharges hypothesis 2");
}

#[test]
fn only_pages_with_something_to_show_are_listed() {
    let in_logic = |text, logic| {
        let asked = problem(text).in_logic(logic).unwrap();
        Driver::new(Opening::Sequent(asked, Vec::new()), None)
    };
    let strip = |driver: &Driver| {
        let names = driver.screen().lines().nth(2).unwrap().replace(['[', ']'], " ");
        names.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    for (text, logic, pages) in [
        ("a -> b -> a", Logic::R, "Reason Near miss Worlds Matrix Dead ends Certificate Logics"),
        ("a -> (a -> b) -> b", Logic::E, "Reason Worlds Certificate Logics"),
        ("a -> (a -> b) -> b", Logic::B, "Reason Worlds Logics"),
        ("p | q, ~p |= q", Logic::R, "Reason Worlds Matrix Dead ends Logics"),
        ("a -> !a", Logic::R, "Reason Matrix Dead ends Certificate Logics"),
    ] {
        assert_eq!(strip(&in_logic(text, logic)), pages, "{text}");
    }
    // Tab passes over the pages that are not listed, and the tabs keep their numbers.
    let mut driver = in_logic("a -> (a -> b) -> b", Logic::B);
    driver.shows("1 Proof  3 Why  4 Prove it").keys("Tab").shows("[Worlds]");
    // `2` asks for the Machine tab, which B does not have.
    driver
        .keys("Tab")
        .shows("[Logics]")
        .keys("2")
        .shows("B lacks the machine view")
        .shows("[Logics]");
}

#[test]
fn a_click_on_a_repair_opens_that_repair_however_the_page_is_wrapped_or_scrolled() {
    for columns in [44, 80] {
        let mut driver = Driver::on("!c -> a -> a -> a", None);
        // Down scrolls the page by a line.
        driver.resize(columns, 20).keys("Down").click("8  put !").shows("!c → !a → a → a");
    }
}

#[test]
fn what_a_study_shows_does_not_depend_on_what_was_drawn_before() {
    // Keys that change the tab or the page, move, switch the view, the letters or the zoom, open
    // and close the details, and ask for a tableau.
    let names =
        ["1", "2", "3", "Tab", "Right", "Down", "End", "Up", "v", "a", "z", "i", "Esc", "T"];
    let mut random = fastrand::Rng::with_seed(37);
    for round in 0..40 {
        let sequent = [W, "a -> b -> a", "~a * b -> a -> b"][round % 3];
        let keys: Vec<_> = (0..8).map(|_| random.choice(names).unwrap()).collect();
        let final_screen = |draws_each_frame| {
            let mut driver = Driver::on(sequent, None);
            // In so large a window nothing scrolls, which is all that drawing may change.
            driver.resize(200, 90);
            driver.draws = draws_each_frame;
            driver.keys(&keys.join(" "));
            driver.draws = true;
            driver.send(Event::Wake).screen()
        };
        assert_eq!(final_screen(true), final_screen(false), "{sequent}: {keys:?}");
    }
}
