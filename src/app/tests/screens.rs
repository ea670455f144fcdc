//! What each screen shows.

use crate::app::{Code, Event, Key};

use super::{Driver, S, W, key};
use crate::app::{Opening, Theme};
use crate::course::{EXAMPLES, SYSTEMS};
use crate::kernel::System;

fn snapshot(name: &str, driver: &Driver) {
    insta::with_settings!({snapshot_path => "../../../tests/snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, driver.screen());
    });
}

fn system(place: usize) -> Driver {
    Driver::new(
        Opening::System(SYSTEMS[place].name.into(), System::read(SYSTEMS[place].text).unwrap()),
        None,
    )
}

#[test]
fn snapshots() {
    snapshot("welcome", Driver::new(Opening::Welcome, None).type_in("a -> (b & c)"));
    snapshot("proof-wide", Driver::on(S, None).resize(160, 48).keys("PageDown"));
    snapshot("covering-run", Driver::on(W, None).keys("2 Tab Right Right"));
    snapshot("zero-test", Driver::on("!a -> !(a * a)", None).keys("Right"));
    snapshot("fitch", Driver::on(W, None).keys("v v End"));
    snapshot("worlds", Driver::on("~a * b -> a -> b", None).keys("Tab Tab Right"));
    snapshot("countermodel", Driver::on("~a * b -> a -> b", None).keys("Tab Tab Tab End"));
    snapshot("invariant", system(1).keys("Tab"));
}

#[test]
fn one_cursor_moves_through_every_view_and_run() {
    let mut driver = Driver::on(S, None);
    driver.keys("Right Right Right Right Right ] [").shows("▶ a → b, a ⊩ b");
    driver.keys("Right v").shows("▶ a, a → b ⊢ b");
    driver.keys("v").shows("▶  7  │ │ │ b  ");
    driver.keys("v").shows("this step: y z : b");
    driver
        .keys("v")
        .shows("Hilbert")
        .keys("v")
        .shows("▶ a, [a → b] ⊩ b")
        .keys("2")
        .shows("takes one a → b");
}

#[test]
fn folding_outline_and_mouse() {
    let mut driver = Driver::on(W, None);
    driver.keys("Right Space").shows("(9 folded)").keys("Right").shows("step 2 of 11");
    driver
        .keys("Space o End")
        .shows("step 11 of 11")
        .click("a → a → b, a, a ⊩ b")
        .shows("step 4 of 11");
    driver
        .click("2 Machine")
        .shows("counters   a → a → b: 1   a: 2")
        .click("States and rules")
        .shows("5 rules");
}

#[test]
fn other_foci_come_with_verdicts() {
    let mut driver = Driver::on(S, None);
    driver
        .keys("Right Right Right Right A")
        .shows("at   a → b → c, a → b, a ⊩ c")
        .shows("✓ leads to a proof");
    driver.shows("wrong head: it ends in b").keys("Enter").shows("9 ways");
}

#[test]
fn a_repair_is_one_key_from_its_proof_and_escape_comes_back() {
    Driver::on("a -> b -> a", None).shows("drop b").hides("put !").keys("8").shows("✗ unprovable");
    let mut driver = Driver::on("!a -> b -> a", None);
    driver
        .keys("8")
        .shows("!a → !b → a")
        .shows("R, → and !   ✓ provable")
        .keys("Esc")
        .shows("no proof can use it");
    driver.keys("Tab").shows("idle: b").shows("1 stays");
}

#[test]
fn a_key_switches_the_negation() {
    Driver::on("~~a -> a", None)
        .shows("R, → and ¬   ✓ provable")
        .keys("n")
        .shows("R, → and ¬ (intuitionistic)   ✗ unprovable")
        .keys("n")
        .shows("✓ provable");
}

#[test]
fn the_input_line_has_history_undo_paste_and_altgr() {
    let mut driver = Driver::new(Opening::Welcome, None);
    driver
        .type_in("q -> q")
        .shows("read as q → q")
        .keys("Enter e")
        .type_in("half")
        .keys("Up")
        .shows("› q -> q");
    driver.keys("Down").shows("› half").keys("C-u").hides("half").keys("C-z").shows("› half");
    driver.send(Event::Key(Key { code: Code::Char('|'), control: true, alt: true, shift: false }));
    driver.send(Event::Paste("- \u{1b}half\n".into())).shows("› half|- ?half");
}

#[test]
fn every_example_and_theme_loads() {
    assert_eq!(Theme::built_in().len(), 5);
    for (place, example) in EXAMPLES.iter().enumerate() {
        let mut driver = Driver::new(Opening::Welcome, None);
        driver
            .keys(&vec!["Down"; place + 1].join(" "))
            .shows(example.text)
            .keys("Enter")
            .shows("provable");
    }
}

#[test]
fn escape_cancels_a_search_and_the_verdict_is_unknown() {
    let holes = || (0..25).map(|hole| format!("h{hole}"));
    let choices =
        (0..24).flat_map(|n| holes().map(move |hole| format!("!({hole} -> x{} -> x{n})", n + 1)));
    let pigeons = choices.chain(holes()).collect::<Vec<_>>().join(", ") + ", x24 |- x0";
    let mut driver = Driver::new(Opening::Welcome, None);
    driver.send(Event::Paste(pigeons)).start(key("Enter")).shows("Searching").hides("Esc cancels");
    driver.now += std::time::Duration::from_secs(3);
    driver
        .start(Event::Wake)
        .shows("3.0 s. Esc cancels")
        .keys("Esc")
        .shows("? unknown")
        .shows("cancelled");
}

#[test]
fn a_proof_with_a_trillion_leaves_can_be_browsed() {
    let rules: String = (0..40).map(|n| format!("(p{n} -> p{n} -> p{}) -> ", n + 1)).collect();
    let mut driver = Driver::on(&format!("{rules}p0 -> p40"), None);
    driver
        .keys("End")
        .shows("[p40] ⊩ p40")
        .keys("Left o")
        .shows("━")
        .keys("v v")
        .shows("limit of 12,000 steps");
    driver.keys("2 Tab Home").shows("549755813887");
}

#[test]
fn a_system_is_played_by_hand_encoded_and_read_back() {
    let mut driver = system(2);
    driver
        .shows("✓ coverable")
        .resize(120, 36)
        .keys("Tab Tab Tab Enter Enter Enter")
        .shows("start (x=1)")
        .keys("Enter")
        .shows("accepts your tree");
    driver
        .keys("N Enter Enter Enter")
        .shows("below zero")
        .keys("u Down Down Enter Enter Enter Enter")
        .shows("is reachable");
    driver
        .keys("N")
        .shows("✗ not comprehensively")
        .keys("N E")
        .shows("✓ provable")
        .keys("Esc")
        .shows("The tree inside the proof");
}

#[test]
fn exports_follow_the_view_and_ask_before_overwriting() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("w.txt");
    let mut driver = Driver::on(W, None);
    std::fs::write(&file, "precious").unwrap();
    driver
        .keys("v v v x Down Down Down Down Down Enter")
        .type_in(file.to_str().unwrap())
        .keys("Enter")
        .shows("Overwrite?")
        .keys("n");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "precious");
    driver.keys("Enter y").shows("Written to");
    assert!(std::fs::read_to_string(&file).unwrap().contains("λx. λy. x y y"));
    driver.keys("4 > Enter x End Enter").shows("clipboard");
    assert!(driver.clipboard.unwrap().contains("unfinished proof"));
}

#[test]
fn a_notice_takes_a_blank_row_and_the_proof_stays_where_it_is() {
    let mut driver = Driver::on(W, None);
    let before = driver.keys("Right Right").screen();
    let after = driver.keys("n").shows("Negation is now").screen();
    assert_eq!(
        before.lines().take(22).collect::<Vec<_>>(),
        after.lines().take(22).collect::<Vec<_>>()
    );
    // Two rows of sentence leave no blank one, and neither is covered.
    driver.keys("Home n").shows("must be used.").shows("Negation is now");
}

#[test]
fn each_view_explains_its_line_in_its_own_terms() {
    let mut driver = Driver::on(W, None);
    driver
        .keys("v v Home")
        .shows("hyp: It is assumed")
        .keys("End")
        .shows("→I 1–6: The subproof's last line");
    driver.keys("v").shows("its type:  (a → a → b) → a → b").shows("every variable is used");
    driver.keys("v").shows("axiom W: An instance of contraction");
}

#[test]
fn a_line_that_is_cut_short_can_be_read_in_full() {
    let mut driver = Driver::on("CCpCqrCCpqCpr", None);
    let end = "(q → p → r) → (p → q) → p → p → r) → ((p → q → r) → q → p → r) → (p → q →";
    assert!(!driver.keys("v v v v Home Down Down Down Down Down").screen().contains(end));
    driver.keys("i").shows("Line 6").shows(end);
}
