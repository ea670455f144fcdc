//! What each screen shows.
//!
//! `keys` presses the keys that it names, and `shows` and `hides` assert that a text is on the
//! screen or is not. A sequent opens on the Proof tab if it is provable, and else on the Why tab.
//! `W` is `(a → a → b) → a → b`, and `S` is `(a → b → c) → (a → b) → a → c`.

use super::{Driver, S, W, key};
use crate::app::{Code, Event, Key, Opening, Theme};
use crate::course::{EXAMPLES, SYSTEMS};
use crate::kernel::System;

/// Compares the screen with the file of this name in `tests/snapshots`.
fn snapshot(name: &str, driver: &Driver) {
    insta::with_settings!({snapshot_path => "../../../tests/snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, driver.screen());
    });
}

/// Starts on the example system that has this index: 0 for doubling, 1 for mutex and 2 for
/// expansion.
fn system(place: usize) -> Driver {
    Driver::new(
        Opening::System(SYSTEMS[place].name.into(), System::read(SYSTEMS[place].text).unwrap()),
        None,
    )
}

#[test]
fn snapshots() {
    snapshot("welcome", Driver::new(Opening::Welcome, None).type_in("a -> (b & c)"));
    // Ten steps into the proof.
    snapshot("proof-wide", Driver::on(S, None).resize(160, 48).keys("PageDown"));
    // The Machine tab's page of counters, at the third step.
    snapshot("covering-run", Driver::on(W, None).keys("2 Tab Right Right"));
    // The second step of the proof.
    snapshot("zero-test", Driver::on("!a -> !(a * a)", None).keys("Right"));
    // The Fitch view, at its last line.
    snapshot("fitch", Driver::on(W, None).keys("v v End"));
    // The Why tab's third page, Worlds, at its second sentence.
    snapshot("worlds", Driver::on("~a * b -> a -> b", None).keys("Tab Tab Right"));
    // Its fourth page, Matrix, at the last subformula.
    snapshot("countermodel", Driver::on("~a * b -> a -> b", None).keys("Tab Tab Tab End"));
    // A system's second page, the answer.
    snapshot("invariant", system(1).keys("Tab"));
}

#[test]
fn one_cursor_moves_through_every_view_and_run() {
    let mut driver = Driver::on(S, None);
    // Five steps on, then up to the last premise, and from there to the first.
    driver.keys("Right Right Right Right Right ] [").shows("▶ a → b, a ⊩ b");
    // One step on. Each `v` then takes the next view: sequent, Fitch, lambda, Hilbert, focused.
    driver.keys("Right v").shows("▶ a, a → b ⊢ b");
    driver.keys("v").shows("▶  7  │ │ │ b  ");
    driver.keys("v").shows("this step: y z : b");
    driver
        .keys("v")
        .shows("Hilbert")
        .keys("v")
        .shows("▶ a, [a → b] ⊩ b")
        // The Machine tab is at the same step.
        .keys("2")
        .shows("takes one a → b");
}

#[test]
fn folding_outline_and_mouse() {
    let mut driver = Driver::on(W, None);
    // Folds the second step, after which there is no next one to go to.
    driver.keys("Right Space").shows("(9 folded)").keys("Right").shows("step 2 of 11");
    driver
        // Unfolds it, switches to the outline, and goes to the last step.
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
        // Lists the alternatives at the fifth step.
        .keys("Right Right Right Right A")
        .shows("at   a → b → c, a → b, a ⊩ c")
        .shows("✓ leads to a proof");
    // Follows the first of them.
    driver.shows("wrong head: it ends in b").keys("Enter").shows("9 ways");
}

#[test]
fn a_repair_is_one_key_from_its_proof_and_escape_comes_back() {
    // `8` opens the second repair. This sequent has only one, so nothing happens.
    Driver::on("a -> b -> a", None).shows("drop b").hides("put !").keys("8").shows("✗ unprovable");
    let mut driver = Driver::on("!a -> b -> a", None);
    driver
        // This one has a second.
        .keys("8")
        .shows("!a → !b → a")
        .shows("R, → and !   ✓ provable")
        // Back to the reason.
        .keys("Esc")
        .shows("no proof can use it");
    // The next page is the near miss.
    driver.keys("Tab").shows("idle: b").shows("1 stays");
}

#[test]
fn a_key_switches_the_negation() {
    Driver::on("~~a -> a", None)
        .shows("R, → and ¬   ✓ provable")
        // To intuitionistic negation, and below back to classical.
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
        // Decides it, and opens the input line again.
        .keys("Enter e")
        .type_in("half")
        // Up recalls the earlier input.
        .keys("Up")
        .shows("› q -> q");
    // Down returns to what was typed, Ctrl-U deletes that, and Ctrl-Z brings it back.
    driver.keys("Down").shows("› half").keys("C-u").hides("half").keys("C-z").shows("› half");
    // Windows reports AltGr as Ctrl and Alt together.
    driver.send(Event::Key(Key { code: Code::Char('|'), control: true, alt: true, shift: false }));
    // The `|` has been typed. A pasted escape character is shown as `?`, and is not obeyed.
    driver.send(Event::Paste("- \u{1b}half\n".into())).shows("› half|- ?half");
}

#[test]
fn every_example_and_theme_loads() {
    assert_eq!(Theme::built_in().len(), 5);
    for (place, example) in EXAMPLES.iter().enumerate() {
        let mut driver = Driver::new(Opening::Welcome, None);
        driver
            // Goes down the list to this example, and below decides it.
            .keys(&vec!["Down"; place + 1].join(" "))
            .shows(example.text)
            .keys("Enter")
            // "unprovable" has this word in it too, so either verdict will do.
            .shows("provable");
    }
}

#[test]
fn escape_cancels_a_search_and_the_verdict_is_unknown() {
    // This sequent is a large matching puzzle, with 25 hypotheses for 24 places.
    let holes = || (0..25).map(|hole| format!("h{hole}"));
    let choices =
        (0..24).flat_map(|n| holes().map(move |hole| format!("!({hole} -> x{} -> x{n})", n + 1)));
    let pigeons = choices.chain(holes()).collect::<Vec<_>>().join(", ") + ", x24 |- x0";
    let mut driver = Driver::new(Opening::Welcome, None);
    // Enter starts the search, which `start` leaves waiting. The advice on Esc comes only once some
    // time has passed.
    driver.send(Event::Paste(pigeons)).start(key("Enter")).shows("Searching").hides("Esc cancels");
    driver.now += std::time::Duration::from_secs(3);
    driver
        .start(Event::Wake)
        .shows("3.0 s. Esc cancels")
        // Cancels it.
        .keys("Esc")
        .shows("? unknown")
        .shows("cancelled");
}

#[test]
fn a_proof_with_a_trillion_leaves_can_be_browsed() {
    // Each hypothesis needs the atom before it twice, so the proof has 2^40 leaves.
    let rules: String = (0..40).map(|n| format!("(p{n} -> p{n} -> p{}) -> ", n + 1)).collect();
    let mut driver = Driver::on(&format!("{rules}p0 -> p40"), None);
    driver
        // The last step.
        .keys("End")
        .shows("[p40] ⊩ p40")
        // One step back, and from the outline to the tree with bars.
        .keys("Left o")
        .shows("━")
        // The Fitch view.
        .keys("v v")
        .shows("limit of 12,000 steps");
    // The Machine tab's page of counters, at the first step. The number is 2^39 − 1.
    driver.keys("2 Tab Home").shows("549755813887");
}

#[test]
fn a_system_is_played_by_hand_encoded_and_read_back() {
    let mut driver = system(2);
    driver
        .shows("✓ coverable")
        .resize(120, 36)
        // Turns to the page for firing by hand, and makes the first move on offer three times.
        .keys("Tab Tab Tab Enter Enter Enter")
        .shows("start (x=1)")
        // One more finishes the tree.
        .keys("Enter")
        .shows("accepts your tree");
    driver
        // `N` asks for reachability instead, where the same moves fail.
        .keys("N Enter Enter Enter")
        .shows("below zero")
        // Undoes a move, takes one further down the list, and goes on with the first on offer.
        .keys("u Down Down Enter Enter Enter Enter")
        .shows("is reachable");
    driver
        // The third problem, comprehensive coverability.
        .keys("N")
        .shows("✗ not comprehensively")
        // Round to coverability again, which `E` encodes as a formula and proves.
        .keys("N E")
        .shows("✓ provable")
        // Back to the system.
        .keys("Esc")
        .shows("The tree inside the proof")
        // The next problem has not been encoded, so there is nothing to read back.
        .keys("N")
        .hides("Read back");
}

#[test]
fn exports_follow_the_view_and_ask_before_overwriting() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("w.txt");
    let mut driver = Driver::on(W, None);
    std::fs::write(&file, "precious").unwrap();
    driver
        // The lambda view. `x` opens the menu of exports, whose sixth item is a text file.
        .keys("v v v x Down Down Down Down Down Enter")
        .type_in(file.to_str().unwrap())
        // Confirms the path.
        .keys("Enter")
        .shows("Overwrite?")
        // Declines, which leads back to the prompt.
        .keys("n");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "precious");
    // Confirms the same path, and agrees to overwrite it.
    driver.keys("Enter y").shows("Written to");
    assert!(std::fs::read_to_string(&file).unwrap().contains("λx. λy. x y y"));
    // Begins a Fitch proof with one assumption, and takes the last export, a copy of its LaTeX.
    driver.keys("4 > Enter x End Enter").shows("clipboard");
    assert!(driver.clipboard.unwrap().contains("unfinished proof"));
}

#[test]
fn a_notice_takes_a_blank_row_and_the_proof_stays_where_it_is() {
    let mut driver = Driver::on(W, None);
    // The third step of the proof has a sentence of one row.
    let before = driver.keys("Right Right").screen();
    // Switching the negation gives a notice, and leaves this sequent as it is.
    let after = driver.keys("n").shows("Negation is now").screen();
    // Of the 24 rows, only the last two may differ, which have the notice and the footer.
    assert_eq!(
        before.lines().take(22).collect::<Vec<_>>(),
        after.lines().take(22).collect::<Vec<_>>()
    );
    // Two rows of sentence leave no blank one, and neither is covered.
    // Home goes to the first step, and `n` gives the notice again.
    driver.keys("Home n").shows("must be used.").shows("Negation is now");
}

#[test]
fn each_view_explains_its_line_in_its_own_terms() {
    let mut driver = Driver::on(W, None);
    driver
        // The Fitch view, at its first line and then at its last.
        .keys("v v Home")
        .shows("hyp: It is assumed")
        .keys("End")
        .shows("→I 1–6: The subproof's last line");
    // The lambda view, and below the Hilbert view.
    driver.keys("v").shows("its type:  (a → a → b) → a → b").shows("every variable is used");
    driver.keys("v").shows("axiom W: An instance of contraction");
}

#[test]
fn a_line_that_is_cut_short_can_be_read_in_full() {
    // This is `S` in Polish notation. `end` is a late part of a long line of its Hilbert proof.
    let mut driver = Driver::on("CCpCqrCCpqCpr", None);
    let end = "(q → p → r) → (p → q) → p → p → r) → ((p → q → r) → q → p → r) → (p → q →";
    // The Hilbert view, at line 6.
    assert!(!driver.keys("v v v v Home Down Down Down Down Down").screen().contains(end));
    // `i` shows the line in full.
    driver.keys("i").shows("Line 6").shows(end);
}
