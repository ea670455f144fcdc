//! Writing Fitch proofs, by keys alone.
//!
//! | keys | what they do |
//! |---|---|
//! | `> Enter` | assume the formula that the editor suggests |
//! | `<` | close the subproof, or meet the goal by the line above it |
//! | `Enter`, digits, a letter | apply a rule to those lines, or with none backwards to the goal |
//! | `c`, `d`, `J`, `u` | change the line, delete it, move it down, undo |
//! | `h` | ask for a hint, or for its next grade |
//!
//! A *goal* is a line that is still to be proved. `W` is `(a → a → b) → a → b`, and `S` is
//! `(a → b → c) → (a → b) → a → c`.
//!
//! So `Enter 2 1 e` is `→E 2, 1`, and `Enter i` works backwards by `→I`. These are the letters:
//!
//! ```text
//! i →I    a ∧I    o ∨I    f ∘I    n ¬I     b ↔I    r reit
//! e →E    s ∧E    c ∨E    F ∘E    x RAA    d DN
//! ```

use std::fs;

use super::{Driver, S, W};
use crate::app::{Event, Opening};
use crate::syntax::Logic;

/// Opens the Fitch editor on a sequent of R.
fn writing(sequent: &str) -> Driver {
    Driver::by_hand(sequent, Logic::R)
}

impl Driver {
    /// Types a whole line into the proof, at the cursor.
    pub(super) fn line(&mut self, text: &str) -> &mut Self {
        self.keys("l").type_in(text).keys("Enter")
    }
}

#[test]
fn forwards_the_formulas_are_filled_in() {
    let mut driver = writing(W);
    driver
        .shows("To prove: (a → a → b) → a → b")
        .keys("> Enter > Enter")
        .shows("To reach in this subproof: b");
    driver
        // Apply →E by keys, and then once more by clicks on the indices of lines 3 and 2.
        .keys("Enter 2 1 e")
        .shows("→E 2, 1")
        .keys("Enter")
        .click("{1,2}")
        .click("{2} ")
        .keys("Enter");
    driver.shows("Press < to close").keys("< <").shows("✓ proved").shows("in 6 lines");
    driver
        // Have the proof focused, and come back to it.
        .keys("G")
        .shows("your own proof, focused")
        .shows("✓ provable")
        .keys("Esc")
        .shows("Your Fitch proof");
}

#[test]
fn backwards_a_proof_by_cases_takes_few_keys() {
    let steps = [
        "Enter i",            // Assume the disjunction,
        "Enter 1 c",          // and split it into cases.
        "Enter a",            // In the first case, prove each conjunct:
        "Enter 2 s",          // p from the case's hypothesis,
        "Enter o Enter",      // and q ∨ r from its left side,
        "Enter 2 s",          // which that hypothesis has too.
        "Enter a",            // The second case goes the same way,
        "Enter 7 s",          // from its own hypothesis,
        "Enter o Down Enter", // but with the right side of q ∨ r.
        "Enter 7 s",
    ];
    let keys = steps.join(" ");
    assert_eq!(keys.split(' ').count(), 28);
    writing("(p & q) | (p & r) -> p & (q | r)").keys(&keys).shows("✓ proved").shows("in 13 lines");
}

#[test]
fn each_rule_opens_what_it_needs() {
    for (sequent, keys) in [
        // Backwards by →I, by RAA, and by →E with line 2; then forwards by →E.
        ("(~a -> a) -> a", "Enter i Enter x Enter 2 e Enter 1 2 e"),
        // Backwards by →E, which opens both antecedents; each is met by reit.
        ("a -> b -> c, a, b |- c", "Enter 1 e Enter 2 r Enter 3 r"),
        // Backwards by →I and by ¬I; then forwards by →E twice.
        ("p -> q |- ~q -> ~p", "Enter i Enter n Enter 1 3 e Enter 2 4 e"),
        // Backwards by ∘E; then forwards by ∘I.
        ("a * b |- b * a", "Enter 1 F Enter 2 3 f"),
        // Backwards by ↔I. One half is met by <, and the other by reit.
        ("a <-> a", "Enter b Enter i < Enter i Enter 3 r"),
        // Backwards by →I; then forwards by DN.
        ("a -> ~~a", "Enter i Enter 1 d"),
    ] {
        writing(sequent).keys(keys).shows("✓ proved");
    }
}

#[test]
fn a_line_with_the_wrong_indices_does_not_meet_a_goal() {
    let mut driver = writing("(a -> a) -> (a -> a) -> a -> a");
    driver
        // Assume all three antecedents, and derive a without the second.
        .keys("Enter i Enter i Enter i Enter 1 3 e")
        .shows("Line 4 has the formula, but will not do yet");
    // Use the second antecedent too, so that the line rests on all three.
    driver.keys("Enter 2 4 e").shows("✓ proved");
    // Here the repeated p does not rest on q, so the editor does not advise closing.
    writing("p -> q -> p")
        .keys("> Enter > Enter")
        .line("p reit 1")
        .shows("will not do yet")
        .hides("Press <");
}

#[test]
fn forwards_the_second_case_starts_beside_the_first() {
    writing("p | q |- q | p")
        .keys(">")
        .type_in("p")
        // Confirm the hypothesis p, and apply ∨I to it.
        .keys("Enter Enter 2 o")
        .shows("first case")
        // Assume the suggested q, apply ∨I to it, and pick the lines for ∨E in reverse.
        .keys("> Enter Enter 4 o Enter 4 2 1 c")
        .shows("✓ proved");
}

#[test]
fn a_wrong_line_stays_marked_until_it_is_mended() {
    let mut driver = writing("p -> q -> p");
    driver.line("p hyp").line("q hyp").line("p reit 1").keys("<");
    driver.shows("line 4: →I discharges hypothesis 2, but line 3 does not use it");
    driver
        // Closing the outer subproof leaves that line wrong, and a hint points back to it.
        .keys("<")
        .shows("1 wrong line")
        .keys("h")
        .shows("change or delete line 4 first")
        // Undo both closings.
        .keys("u u")
        .hides("wrong");
    // Clear the line at the cursor, and retype it with a rule that does not exist.
    driver.keys("c C-u").type_in("p DS 1").keys("Enter").shows("disjunctive syllogism is no rule");
    // Leave the field, and try →E on two lines that it does not fit.
    driver.keys("Esc Enter 1 2 e").shows("Nothing follows");
}

#[test]
fn a_hint_mends_a_slip() {
    let mut driver = writing(W);
    // The slip is that the last line cites itself, line 4, in place of line 3.
    driver.keys("> Enter > Enter").line("a -> b ->E 1,2").line("b ->E 4,2");
    // The hints name the correction, make it, and then name the next step.
    driver.keys("h").shows("cite 3").keys("h").shows("→E 3, 2").keys("h").shows("< takes it");
}

#[test]
fn citations_follow_their_lines_and_none_is_left_dangling() {
    let mut driver = writing("a, a -> b |- b");
    // Finish the proof, and put a line between the two premises.
    driver.line("b ->E 2, 1").shows("✓ proved").keys("Home").line("a rep 1").shows("→E 3, 1");
    // Move that line down, and delete it.
    driver.keys("J").shows("→E 2, 1").keys("d").shows("✓ proved");
    // Delete a premise, which reopens the line that cited it, and undo that.
    driver.keys("Home d").shows("open").hides("→E").keys("u").shows("✓ proved");
    // Put a subproof of two lines at the very top.
    driver.keys("Home Up").shows("above line 1").line("b hyp").shows("→E 3, 2").line("b rep 1");
    driver
        // Move the subproof below both premises, and delete it.
        .keys("Home J J")
        .shows("→E 2, 1")
        .shows("rep 3")
        .keys("d")
        .hides("rep")
        .shows("✓ proved");
}

#[test]
fn a_whole_proof_is_pasted() {
    let proof = "1. p & q  A\r\n2. p  1 Simp\r\n3. p & q -> p  1,2 CP\r\n";
    writing("p & q -> p")
        .send(Event::Paste(proof.into()))
        .shows("✓ proved")
        .keys("u")
        .hides("proved");
    // A single pasted line goes into the field, and Enter confirms it.
    writing("a, a -> b |- b")
        .send(Event::Paste("3 b MP 1, 2".into()))
        .keys("Enter")
        .shows("✓ proved");
}

#[test]
fn hints_meet_the_students_own_goals() {
    let mut driver = writing("(p & q) | (p & r) -> p & (q | r)");
    driver
        .keys("h")
        .shows("backwards from the goal by →I")
        // Have that step made. Then go on by hand with ∨E and ∧I, and ask about the next goal.
        .keys("h Enter Esc Enter 1 c Enter a Tab h");
    // Two more hints finish the proof.
    driver.shows("by ∨I").keys("h h").shows("✓ proved");
    writing("p & q -> p | r")
        // Work backwards by →I, and by ∨I to the side r, which does not follow.
        .keys("Enter i Enter o Down Enter h")
        .shows("no way to meet these goals");
    // A second, needless assumption of p is named as the obstacle.
    writing("p -> p")
        .keys("> Enter")
        .line("p hyp")
        .keys("h")
        .shows("no use for the subproof from line 2");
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
        // After one assumption by hand, four hints are enough to have the rest written.
        Driver::by_hand(sequent, logic).keys("> Enter h h h h").shows("✓ proved");
    }
}

#[test]
fn the_calculus_is_remembered_and_work_survives_a_kill() {
    let home = tempfile::tempdir().unwrap();
    // Go to the tab Prove it, assume something, and turn to the next calculus.
    Driver::on(W, Some(home.path())).keys("4 > Enter g").shows("[FR→]");
    let mut driver = Driver::new(Opening::Welcome, Some(home.path()));
    driver
        .shows("recover  (a → a → b) → a → b")
        // Recover the work that the first run left unsaved, with its assumption.
        .keys("Enter")
        .shows("┌ a → a → b")
        // Type another sequent, whose proof should start in that calculus.
        .keys("e")
        .type_in(S)
        .keys("Enter 4")
        .shows("[FR→]")
        // Go round by LR→ and the tableau.
        .keys("g g g")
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
        // Change the cited 7 to 1.
        .keys("c Backspace 1 Enter")
        .shows("✓ proved")
        // Save under the same name, and agree to overwrite the file.
        .keys("s Enter y")
        .shows("Written to");
    assert!(fs::read_to_string(&file).unwrap().contains("# my try"));
    Driver::on_file(&file, folder.path()).shows("✓ proved").hides("unsaved");
}

#[test]
fn backspace_drops_the_line_that_was_picked_last() {
    let mut driver = Driver::by_hand(S, Logic::R);
    driver
        // Assume all three antecedents, and pick two of them.
        .keys("Enter i Enter i Enter i Enter 2 3")
        .shows("Picked: 2, 3")
        .keys("Backspace")
        .hides("Picked: 2, 3");
}
