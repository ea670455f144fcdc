//! Sheets and lessons: what is shown, what is recorded, and what is kept.
//!
//! A sheet opens with the cursor on its first exercise. Enter opens the exercise at the cursor, and
//! Esc goes back to the sheet, so `Esc Down Enter` goes on to the next one. Work is *filed* when it
//! is written into the answers file, which happens after every move. `hides("provable")`
//! establishes that no verdict is given away, since "unprovable" has that word in it too.

use std::fs;

use tempfile::TempDir;

use super::Driver;
use crate::app::Opening;
use crate::course::{Grader, Lesson, Mark, Sheet};
use crate::support::budget::Limits;

/// A heading, a theorem, two non-theorems, and a line that cannot be read.
const SHEET: &str = "# Week 1\none: a -> a\ntwo: p -> q -> p\nthree: p & ~p -> q\nfour: a &\n";

/// A temporary folder with a sheet, which also serves as the student's home folder.
struct SheetFolder(TempDir);

impl SheetFolder {
    fn new(sheet: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("week1.txt"), sheet).unwrap();
        Self(folder)
    }

    /// Starts the program on the sheet, as a new run.
    fn open(&self) -> Driver {
        Driver::on_file(&self.0.path().join("week1.txt"), self.0.path())
    }

    fn answers(&self) -> String {
        fs::read_to_string(self.0.path().join("week1.answers.txt")).unwrap()
    }

    /// Replaces the answers file, as someone might in an editor.
    fn type_answers(&self, text: &str) {
        fs::write(self.0.path().join("week1.answers.txt"), text).unwrap();
    }

    /// The marks that the answers file gets against `SHEET`.
    fn marks(&self) -> Vec<Mark> {
        let sheet =
            Sheet::read(SHEET, <_>::default(), <_>::default(), &crate::testing::budget()).unwrap();
        let is_named_json = false;
        let earlier_results = [];
        Grader::new(&sheet, Limits::default(), &crate::testing::budget())
            .grade(&self.answers(), is_named_json, &earlier_results)
            .iter()
            .map(|graded| graded.mark)
            .collect()
    }
}

#[test]
fn a_proof_a_frame_and_a_matrix_are_filed_resumed_and_graded() {
    let student = SheetFolder::new(SHEET);
    let mut driver = student.open();
    driver
        .shows("Week 1")
        .shows("Line 5 cannot be read")
        .shows("hand in week1.answers.txt")
        .hides("provable");
    driver
        // Opens `one`, and assumes the formula that is suggested.
        .keys("Enter > Enter")
        .hides("provable")
        // Opens `two`, turns to refuting it, and adds a world.
        .keys("Esc Down Enter R +")
        .shows("Press f")
        // Adds the forced triples, and makes p true at the first world.
        .keys("f Down Enter");
    assert_eq!(student.marks(), [Mark::Incomplete; 2]);
    drop(driver);

    let mut driver = student.open();
    driver
        .hides("unsaved")
        .shows("begun      one")
        // Opens `one` again, and closes the subproof.
        .keys("Enter <")
        .shows("✓ proved")
        // Opens `two` again, and makes q true at the second world.
        .keys("Esc Down Enter Down Down Right Enter")
        .shows("✓ refuted");
    driver
        // Opens `three`, turns to refuting it, and takes the first matrix in place of a frame.
        .keys("Esc Down Enter R M")
        .shows("Matrix RM3")
        // Chooses a value for p, and then one for q.
        .keys("Right Enter Down Left Enter")
        .shows("✓ refuted")
        // Back to the sheet.
        .keys("Esc")
        .shows("3 of 3 solved");
    assert_eq!(student.marks(), [Mark::Correct; 3]);
    // No mark of unfinished work or of help is left, and no earlier attempt as a comment.
    assert!(!student.answers().contains('#'), "{}", student.answers());
    // Opens `three` again and takes the next matrix, which undoes the finished answer.
    driver.keys("Enter M").shows("was finished, and now is not");
    // The finished answer is kept as a comment.
    assert!(student.answers().contains("# matrix RM3"), "{}", student.answers());
}

#[test]
fn a_sequent_proof_is_an_answer_too() {
    let student = SheetFolder::new(SHEET);
    // Opens `one`, turns to the focused calculus, and makes the first move.
    student.open().keys("Enter g").hides("provable").keys("Enter");
    assert_eq!(student.marks(), [Mark::Incomplete]);
    // Opens it again, and `f` makes the forced moves, which finish the proof. Then `R +` starts a
    // frame and `g` leaves that for a calculus. Nothing that is begun there may replace the answer.
    student.open().keys("Enter").shows("[FR→]").keys("f").shows("✓ proved").keys("R + g > Enter");
    assert_eq!(student.marks(), [Mark::Correct]);
}

#[test]
fn a_tableau_is_filed_resumed_and_graded() {
    let student = SheetFolder::new(SHEET);
    // Opens `one`, goes on to the tableau, and twice selects the first move and makes it.
    student.open().keys("Enter g g g Down Enter Down Enter").shows("1 branch open").hides("open ✓");
    assert_eq!(student.marks(), [Mark::Incomplete]);
    student
        .open()
        // Opens `one` again.
        .keys("Enter")
        .shows("[Tableau]")
        .click("a → a, −0")
        // Uses the line that was clicked.
        .keys("Enter")
        .shows("✓ proved");
    assert_eq!(student.marks(), [Mark::Correct]);
}

#[test]
fn one_key_alone_solves_no_exercise() {
    for (unit, lesson) in Lesson::built_in().iter().enumerate() {
        for (passage, _) in lesson.exercises() {
            // These keys confirm, make the forced moves, assume, take a matrix, and add a world.
            for key in ["Enter", "f", ">", "M", "+"] {
                let mut driver = Driver::new(Opening::Welcome, None);
                driver.app.screens.course.turn_to(unit, Some(passage));
                // Goes to the lessons, and opens the exercise.
                driver.keys("Tab Enter");
                let presses = if key == "Enter" { 30 } else { 2 };
                for _ in 0..presses {
                    driver.keys(key).hides("✓ proved").hides("✓ refuted");
                }
            }
        }
    }
    SheetFolder::new(SHEET)
        .open()
        // Chooses the focused calculus, opens the exercise again in that, and asks for the forced
        // moves as the first key.
        .keys("Enter g Esc Enter f")
        .shows("One key alone")
        // After other keys, they are made.
        .keys("Down Up f")
        .shows("✓ proved");
}

#[test]
fn an_early_example_opens_on_its_first_line_with_no_machine() {
    let mut driver = Driver::new(Opening::Welcome, None);
    driver
        // Opens the first lesson, and the example that is its third passage from the end.
        .keys("Tab Enter End Up Up Enter")
        .shows("line 1 of")
        .hides("Counters")
        // The next line of the proof.
        .keys("Down")
        .shows("line 2 of");
    // Opens the example before that, which is unprovable, and turns to its near miss.
    driver.keys("Esc Up Enter Tab").shows("Near miss: Fitch").hides("Counters");
    // Opens the last passage, which is an exercise. Its footer offers hints even in a small window.
    driver.keys("Esc End Enter").shows("h hint").resize(40, 14).shows("h hint");
}

#[test]
fn nothing_is_given_away_without_a_record() {
    let student = SheetFolder::new(SHEET);
    let mut driver = student.open();
    driver
        // Opens `one`, and asks for the Proof tab.
        .keys("Enter 1")
        .shows("Reveal the answer?")
        // Declines.
        .keys("n")
        .hides("provable")
        // Asks for a hint.
        .keys("h")
        .shows("Take a hint?")
        // Agrees to the record.
        .keys("y")
        .shows("Hint:");
    assert!(student.answers().contains("#! hinted") && !student.answers().contains("revealed"));
    driver
        // Types the sequent of `two` on the input line, has it decided, and agrees to the record.
        .keys("e")
        .type_in("p -> (q -> p)")
        .keys("Enter")
        .shows("Reveal the answer?")
        .keys("y")
        .shows("unprovable");
    assert!(student.answers().contains("== two\n#! revealed"), "{}", student.answers());
    // Opens `one`, and asks for the menu of logics.
    student.open().shows("(hints were used)").keys("Enter L").shows("keeps the logic");
}

#[test]
fn with_hints_off_nothing_is_offered() {
    let student = SheetFolder::new(&format!("#! hints off\n{SHEET}"));
    let mut driver = student.open();
    // Opens `one` in the focused calculus.
    driver.keys("Enter g");
    // The three tabs with the answer, a hint, and the marks on open goals.
    for key in ["1", "2", "3", "h", "m"] {
        driver.keys(key).shows("gives no hints").hides("provable");
    }
    // The Proof tab is refused from the sheet too.
    driver.keys("Esc 1").shows("gives no hints");
}

#[test]
fn what_was_typed_by_hand_is_never_lost() {
    let student = SheetFolder::new(SHEET);
    student.type_answers(
        "Name: me\n\n== two\nworlds o\nno idea how to go on\nnormal o\n\n== seven\nnot on the sheet\n",
    );
    let mut driver = student.open();
    // Opens `two`, turns to refuting it, and adds a world.
    driver.keys("Down Enter").shows("cannot be opened").keys("R +");
    // The file is edited from outside while the program has it open.
    student.type_answers(
        &student
            .answers()
            .replace("Name: me", "Name: someone")
            .replace("worlds o a", "worlds o a\nthis came later"),
    );
    // Adding the forced triples is a move, which is filed.
    driver.keys("f");
    for typed in ["Name: someone", "no idea how to go on", "not on the sheet", "this came later"] {
        assert!(student.answers().contains(typed), "{}", student.answers());
    }
}

#[test]
fn a_lesson_keeps_its_advice_its_work_and_its_progress_and_a_sheet_has_its_own() {
    let student = SheetFolder::new("a, a -> b |- b\n");
    let lesson = || {
        let mut driver = Driver::new(Opening::Welcome, Some(student.0.path()));
        // Opens the second lesson, and the exercise that is its third passage from the end.
        driver.keys("Tab Down Enter End Up Up Enter");
        driver
    };
    // A first run types one line, which the second run finds again.
    lesson().shows("Modus ponens takes one line").line("a rep 1");
    let mut driver = lesson();
    driver
        .shows("rep 1")
        // The third hint makes the move.
        .keys("h h h")
        .shows("✓ proved")
        .shows("not counted as solved")
        // Undoes that, to type the line by hand.
        .keys("u")
        .line("b ->E 2, 1")
        // Back to the lesson.
        .keys("Esc")
        .shows("1 of 3 solved");
    // The sheet has the same sequent, but does not count the lesson's work.
    student.open().shows("0 of 1 solved");
}

#[test]
fn a_sheet_whose_lines_end_like_fitch_rules_is_a_sheet() {
    SheetFolder::new("1: E -> E\n2: A & I -> I\n").open().shows("0 of 2 solved");
}

#[test]
fn practice_never_runs_out() {
    let mut driver = Driver::new(Opening::Welcome, None);
    driver
        // Goes to the lessons. The first click selects a unit, and the second opens it.
        .keys("Tab")
        .click("Endless exercises")
        .click("Endless exercises")
        .shows("0 of 6 solved")
        // Enter on the introduction makes more exercises.
        .keys("Enter")
        .shows("0 of 12 solved");
    // Opens the first of them.
    driver.keys("Down Enter").shows("Prove or refute it").hides("provable");
}

#[test]
fn a_class_opens_beside_its_sheet_and_no_key_changes_a_file() {
    let class = SheetFolder::new(SHEET);
    let folder = class.0.path().join("in");
    let answers = "== one\n1 | a hyp\n2 a -> b ->I 1-1\n";
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("ann.txt"), answers).unwrap();
    let mut driver = class.open();
    // `O` prompts for a path to open, and Enter confirms it.
    driver.keys("O").type_in(&folder.display().to_string()).keys("Enter").shows("1 student.");
    // Enter opens the student's feedback. The keys that would delete, assume, hint and save do no
    // harm there, and Esc twice goes back to the sheet.
    driver.keys("Enter").shows("✗ line 2").keys("Enter d > h s Esc Esc").shows("0 of 3 solved");
    driver
        // Opens the one file.
        .keys("O")
        .type_in(&folder.join("ann.txt").display().to_string())
        .keys("Enter")
        .shows("read only");
    assert_eq!(fs::read_to_string(folder.join("ann.txt")).unwrap(), answers);
    assert!(!class.0.path().join("week1.answers.txt").exists());
}
