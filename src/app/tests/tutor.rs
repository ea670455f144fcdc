//! Making sequent proofs by hand, with the oracle as tutor.
//!
//! | keys | what they do |
//! |---|---|
//! | `Enter`, `Down` | make the selected move, which at first is the top one; select the next |
//! | `f`, `F` | make all forced moves now; make them after every move |
//! | `u`, `r` | undo, redo |
//! | `h`, `w`, `m` | ask for a hint; ask why a goal is unprovable; turn the marks off or on |
//!
//! A split opens a dialog in which every hypothesis starts out on the left. `Right` sends the
//! selected one both ways, and a second `Right` to the right. `Down` selects the next, and `Enter`
//! splits.
//!
//! A move is *forced* if the goal leaves no choice, and the *marks* are the oracle's verdicts on
//! open goals. `W` is `(a → a → b) → a → b`, and `S` is `(a → b → c) → (a → b) → a → c`.

use super::{Driver, S, W};

use crate::app::Opening;

/// Opens a sequent on the tab Prove it.
fn by_hand(sequent: &str, home: &tempfile::TempDir) -> Driver {
    let mut driver = Driver::on(sequent, Some(home.path()));
    driver.keys("4");
    driver
}

/// Makes the home folder of someone whose last proof by hand was a focused one.
fn home() -> tempfile::TempDir {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("config.toml"), "calculus = \"FR\"\n").unwrap();
    home
}

#[test]
fn w_move_by_move() {
    let home = home();
    let mut driver = by_hand(W, &home);
    driver
        // One move adds one step, since forced moves do not follow unless they are asked for.
        .keys("Down Enter")
        .hides("step 3")
        // Undo that. Assume both antecedents, focus on the implication, and use it by →L.
        .keys("u Enter Enter Enter Enter")
        .shows("Share out")
        // Send a both ways, which takes a contraction.
        .keys("Right Enter")
        .shows("─ C")
        .shows("2 goals open");
    driver
        // From here on, the top move is always right.
        .keys("Enter Enter Enter Enter Enter Enter Enter")
        .shows("✓ proved")
        .shows("in 11 steps. The oracle finds none shorter");
}

#[test]
fn s_and_contraposition_with_forced_moves() {
    let home = home();
    by_hand(S, &home)
        // At the split, send the first hypothesis to the right and the second both ways.
        .keys("F Enter Enter Enter Right Right Down Right Enter Enter")
        .shows("✓ proved");
    by_hand("(a -> ~b) -> b -> ~a", &home)
        // At the split, send the one hypothesis to the right.
        .keys("F Enter Enter Enter Right Right Enter")
        .shows("✓ proved");
}

#[test]
fn a_move_that_does_not_apply_says_why() {
    let home = home();
    by_hand("a |- b -> a", &home).keys("Down Enter").shows("focus does not apply: →R comes first");
    by_hand("a, b |- a", &home).keys("Enter Enter").shows("atomic does not apply: b is left over");
}

#[test]
fn a_losing_split_is_flagged_explained_and_undone() {
    let home = home();
    let mut driver = by_hand(W, &home);
    driver
        // Split with a on the left only, though the right needs it too.
        .keys("f Enter Enter Enter")
        .shows("✗ unprovable")
        .shows("The split at \"→L: use a → a → b\" lost the proof");
    driver
        // Ask why. Then come back and turn the marks off, after which `w` explains nothing.
        .keys("w")
        .shows("no hypothesis gives a")
        .keys("Esc m")
        .hides("unprovable")
        .keys("w")
        .shows("Marks are off");
    driver
        // Turn the marks on again. Undoing the split clears the warning, and redoing brings it
        // back.
        .keys("m u")
        .hides("unprovable")
        .keys("r")
        .shows("lost the proof")
        // Split again with a on the right only, which loses the proof as well.
        .keys("u Enter Right Right Enter w")
        .shows("false when a is false");
    // Come back from the explanation, and split with a on both sides.
    driver.keys("Esc u Enter Right Enter f").shows("✓ proved");
}

#[test]
fn hints_come_in_grades() {
    let home = home();
    let mut driver = by_hand(S, &home);
    driver
        .keys("f h")
        .shows("Hint: focus on a → b → c")
        .keys("h")
        .shows("send a both ways; a → b right.");
    // The third hint makes the move, and one more finishes the proof.
    driver.keys("h").shows("Done for you").shows("1 goal open").keys("h").shows("✓ proved");
}

#[test]
fn a_hint_shares_out_the_hypotheses_that_the_student_holds() {
    for (sequent, sent) in [
        ("(a -> a -> b) -> a -> b", "send a both ways."),
        ("(a -> a -> a -> b) -> a -> b", "send a both ways."),
        ("(a -> a -> b) -> a -> a -> b", "send a left; a right."),
        ("(a * a -> a -> a -> b) -> a -> b", "send a both ways."),
        ("(b -> a -> a -> c) -> a -> b -> c", "send b left; a right."),
    ] {
        // After the forced moves, the second hint says where each hypothesis goes.
        by_hand(sequent, &home()).keys("f h h").shows(sent);
    }
}

#[test]
fn the_mouse_alone_will_do() {
    let home = home();
    let mut driver = Driver::on("a -> a * a", Some(home.path()));
    driver
        .click("4 Prove it")
        .click("→R: assume")
        .click("∘R: prove")
        .click("both")
        .click("Enter split")
        .click("f forced")
        .shows("✓ proved");
}

#[test]
fn a_longer_proof_is_compared_with_the_shortest() {
    let home = home();
    let mut driver = by_hand("a -> a, a |- a", &home);
    driver
        // Pass over the top moves, and so take a longer way than is needed.
        .keys("F Down Down Enter Enter Enter")
        .shows("in 9 steps. The shortest that the oracle finds takes 5");
}

#[test]
fn an_automatic_proof_is_taken_over_from_any_step() {
    let home = home();
    let mut driver = Driver::on(W, Some(home.path()));
    driver
        // Go to the fifth step of the oracle's proof, and take over from there.
        .keys("Right Right Right Right p")
        .shows("By hand")
        .shows("step 5 of 5")
        // Make the split by hand, and leave the rest to forced moves.
        .keys("Enter Down Right Right Enter f")
        .shows("✓ proved");
}

#[test]
fn a_proof_with_a_cut_is_focused() {
    let home = home();
    let mut driver = by_hand("a -> b |- a -> b", &home);
    driver
        // Turn to LR→, and ask for a cut.
        .keys("g C")
        .type_in("a * b")
        .keys("Enter")
        .shows("atoms and → alone")
        // Clear the field, and cut on a formula that LR→ has.
        .keys("C-u")
        .type_in("a -> b")
        // Confirm the formula and the split, and make the forced moves.
        .keys("Enter Enter f");
    driver
        .shows("cut")
        .shows("✓ proved")
        // Have the proof focused.
        .keys("G")
        .shows("FR→")
        .shows("transformed, not searched")
        .hides("─ cut")
        .keys("u")
        .shows("LR→");
}

#[test]
fn save_quit_reopen_and_finish() {
    let home = home();
    let file = home.path().join("w.json");
    let mut driver = by_hand(W, &home);
    driver
        // Make some moves, and save them under a new name.
        .keys("f Enter s")
        .type_in(home.path().join("w").to_str().unwrap())
        .keys("Enter")
        .shows("Written to")
        .keys("q");
    assert!(driver.has_quit);
    drop(driver);

    let open = || Driver::on_file(&file, home.path());
    open()
        .hides("unsaved")
        .shows("1 goal open")
        // Split with a on both sides, and leave the rest to forced moves.
        .keys("Enter Right Enter f")
        .shows("✓ proved")
        // Save under the same name, and agree to overwrite the file.
        .keys("s Enter y")
        .shows("Written to");
    // A finished proof opens as a result, on the Proof tab.
    open().hides("unsaved").shows("✓ provable").shows("step 1 of 11");
}

#[test]
fn unsaved_work_is_offered_back_until_it_is_discarded() {
    let home = home();
    by_hand(W, &home)
        // Make some moves, and then start on another sequent.
        .keys("f e")
        .type_in("a -> a")
        .keys("Enter 4")
        .shows("was not saved")
        // Open the work that was left behind, and quit without saving it.
        .keys("O Enter")
        .shows("step 3 of 3")
        .keys("q");
    // A run that opens on a sequent only mentions the work.
    Driver::on("b", Some(home.path())).shows("unsaved work");
    // On the input line a menu offers it. That gives way to Tab, which goes to the lessons, and
    // below to typing. Neither discards the work.
    Driver::new(Opening::Welcome, Some(home.path()))
        .shows("recover")
        .keys("Tab")
        .shows("The paradoxes");
    Driver::new(Opening::Welcome, Some(home.path()))
        .shows("recover")
        .type_in("d -> q")
        .shows("d -> q");
    // Delete does discard it.
    Driver::new(Opening::Welcome, Some(home.path()))
        .shows("recover  (a → a → b) → a → b")
        .keys("Delete");
    Driver::new(Opening::Welcome, Some(home.path())).hides("recover");
}

#[test]
fn finished_work_is_not_offered_back() {
    let home = home();
    // Finish a proof, and start on another sequent.
    by_hand("a -> a", &home)
        .keys("f")
        .shows("✓ proved")
        .keys("e")
        .type_in(W)
        .keys("Enter 4")
        .hides("not saved");
    // Finish a proof, and quit.
    by_hand("a -> a", &home).keys("f q");
    Driver::new(Opening::Welcome, Some(home.path())).hides("recover");
}

#[test]
fn the_mouse_can_be_released() {
    let mut driver = Driver::on(W, None);
    // S releases the mouse, and on the input line F2 takes it again.
    assert!(!driver.keys("S").has_mouse && driver.keys("e F2").has_mouse);
}

#[test]
fn a_damaged_file_is_refused_and_left_alone() {
    let home = home();
    let file = home.path().join("damaged.json");
    std::fs::write(&file, "{\"format\": 7}").unwrap();
    Driver::on(W, None).keys("O").type_in(file.to_str().unwrap()).keys("Enter").shows("format 7");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "{\"format\": 7}");
}

#[test]
fn a_focus_that_only_lacks_a_copy_is_not_blamed() {
    // The top move focuses on a → b without copying it first.
    by_hand("a -> b, (a -> b) -> a |- b", &home())
        .keys("Enter")
        .shows("The focus is right, but a → b is needed again");
}
