//! Sheets and lessons: what is shown, what is recorded, and what is kept.

use std::fs;

use tempfile::TempDir;

use super::Driver;
use crate::app::Opening;
use crate::course::{Grader, Lesson, Mark, Sheet};
use crate::support::budget::Limits;

const SHEET: &str = "# Week 1\none: a -> a\ntwo: p -> q -> p\nthree: p & ~p -> q\nfour: a &\n";

struct Class(TempDir);

impl Class {
    fn new(sheet: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("week1.txt"), sheet).unwrap();
        Self(folder)
    }

    fn open(&self) -> Driver {
        Driver::on_file(&self.0.path().join("week1.txt"), self.0.path())
    }

    fn answers(&self) -> String {
        fs::read_to_string(self.0.path().join("week1.answers.txt")).unwrap()
    }

    fn type_answers(&self, text: &str) {
        fs::write(self.0.path().join("week1.answers.txt"), text).unwrap();
    }

    fn marks(&self) -> Vec<Mark> {
        let sheet =
            Sheet::read(SHEET, <_>::default(), <_>::default(), &crate::testing::budget()).unwrap();
        Grader::new(&sheet, Limits::default(), &crate::testing::budget())
            .grade(&self.answers(), false, &[])
            .iter()
            .map(|graded| graded.mark)
            .collect()
    }
}

#[test]
fn a_proof_a_frame_and_a_matrix_are_filed_resumed_and_graded() {
    let class = Class::new(SHEET);
    let mut driver = class.open();
    driver
        .shows("Week 1")
        .shows("Line 5 cannot be read")
        .shows("hand in week1.answers.txt")
        .hides("provable");
    driver
        .keys("Enter > Enter")
        .hides("provable")
        .keys("Esc Down Enter R +")
        .shows("Press f")
        .keys("f Down Enter");
    assert_eq!(class.marks(), [Mark::Incomplete; 2]);
    drop(driver);

    let mut driver = class.open();
    driver
        .hides("unsaved")
        .shows("begun      one")
        .keys("Enter <")
        .shows("✓ proved")
        .keys("Esc Down Enter Down Down Right Enter")
        .shows("✓ refuted");
    driver
        .keys("Esc Down Enter R M")
        .shows("Matrix RM3")
        .keys("Right Enter Down Left Enter")
        .shows("✓ refuted")
        .keys("Esc")
        .shows("3 of 3 solved");
    assert_eq!(class.marks(), [Mark::Correct; 3]);
    assert!(!class.answers().contains('#'), "{}", class.answers());
    driver.keys("Enter M").shows("was finished, and now is not");
    assert!(class.answers().contains("# matrix RM3"), "{}", class.answers());
}

#[test]
fn a_sequent_proof_is_an_answer_too() {
    let class = Class::new(SHEET);
    class.open().keys("Enter g").hides("provable").keys("Enter");
    assert_eq!(class.marks(), [Mark::Incomplete]);
    class.open().keys("Enter").shows("[FR→]").keys("f").shows("✓ proved").keys("R + g > Enter");
    assert_eq!(class.marks(), [Mark::Correct]);
}

#[test]
fn a_tableau_is_filed_resumed_and_graded() {
    let class = Class::new(SHEET);
    class.open().keys("Enter g g g Down Enter Down Enter").shows("1 branch open").hides("open ✓");
    assert_eq!(class.marks(), [Mark::Incomplete]);
    class
        .open()
        .keys("Enter")
        .shows("[Tableau]")
        .click("a → a, −0")
        .keys("Enter")
        .shows("✓ proved");
    assert_eq!(class.marks(), [Mark::Correct]);
}

#[test]
fn one_key_alone_solves_no_exercise() {
    for (unit, lesson) in Lesson::built_in().iter().enumerate() {
        for (passage, _) in lesson.exercises() {
            for key in ["Enter", "f", ">", "M", "+"] {
                let mut driver = Driver::new(Opening::Welcome, None);
                driver.app.screens.course.turn_to(unit, Some(passage));
                driver.keys("Tab Enter");
                for _ in 0..if key == "Enter" { 30 } else { 2 } {
                    driver.keys(key).hides("✓ proved").hides("✓ refuted");
                }
            }
        }
    }
    Class::new(SHEET)
        .open()
        .keys("Enter g Esc Enter f")
        .shows("One key alone")
        .keys("Down Up f")
        .shows("✓ proved");
}

#[test]
fn an_early_example_opens_on_its_first_line_with_no_machine() {
    let mut driver = Driver::new(Opening::Welcome, None);
    driver
        .keys("Tab Enter End Up Up Enter")
        .shows("line 1 of")
        .hides("Counters")
        .keys("Down")
        .shows("line 2 of");
    driver.keys("Esc Up Enter Tab").shows("Near miss: Fitch").hides("Counters");
    driver.keys("Esc End Enter").shows("h hint").resize(40, 14).shows("h hint");
}

#[test]
fn nothing_is_given_away_without_a_record() {
    let class = Class::new(SHEET);
    let mut driver = class.open();
    driver
        .keys("Enter 1")
        .shows("Reveal the answer?")
        .keys("n")
        .hides("provable")
        .keys("h")
        .shows("Take a hint?")
        .keys("y")
        .shows("Hint:");
    assert!(class.answers().contains("#! hinted") && !class.answers().contains("revealed"));
    driver
        .keys("e")
        .type_in("p -> (q -> p)")
        .keys("Enter")
        .shows("Reveal the answer?")
        .keys("y")
        .shows("unprovable");
    assert!(class.answers().contains("== two\n#! revealed"), "{}", class.answers());
    class.open().shows("(hints were used)").keys("Enter L").shows("keeps the logic");
}

#[test]
fn with_hints_off_nothing_is_offered() {
    let class = Class::new(&format!("#! hints off\n{SHEET}"));
    let mut driver = class.open();
    driver.keys("Enter g");
    for key in ["1", "2", "3", "h", "m"] {
        driver.keys(key).shows("gives no hints").hides("provable");
    }
    driver.keys("Esc 1").shows("gives no hints");
}

#[test]
fn what_was_typed_by_hand_is_never_lost() {
    let class = Class::new(SHEET);
    class.type_answers(
        "Name: me\n\n== two\nworlds o\nno idea how to go on\nnormal o\n\n== seven\nnot on the sheet\n",
    );
    let mut driver = class.open();
    driver.keys("Down Enter").shows("cannot be opened").keys("R +");
    class.type_answers(
        &class
            .answers()
            .replace("Name: me", "Name: someone")
            .replace("worlds o a", "worlds o a\nthis came later"),
    );
    driver.keys("f");
    for typed in ["Name: someone", "no idea how to go on", "not on the sheet", "this came later"] {
        assert!(class.answers().contains(typed), "{}", class.answers());
    }
}

#[test]
fn a_lesson_keeps_its_advice_its_work_and_its_progress_and_a_sheet_has_its_own() {
    let class = Class::new("a, a -> b |- b\n");
    let lesson = || {
        let mut driver = Driver::new(Opening::Welcome, Some(class.0.path()));
        driver.keys("Tab Down Enter End Up Up Enter");
        driver
    };
    lesson().shows("Modus ponens takes one line").line("a rep 1");
    let mut driver = lesson();
    driver
        .shows("rep 1")
        .keys("h h h")
        .shows("✓ proved")
        .shows("not counted as solved")
        .keys("u")
        .line("b ->E 2, 1")
        .keys("Esc")
        .shows("1 of 3 solved");
    class.open().shows("0 of 1 solved");
}

#[test]
fn a_sheet_whose_lines_end_like_fitch_rules_is_a_sheet() {
    Class::new("1: E -> E\n2: A & I -> I\n").open().shows("0 of 2 solved");
}

#[test]
fn practice_never_runs_out() {
    let mut driver = Driver::new(Opening::Welcome, None);
    driver
        .keys("Tab")
        .click("Endless exercises")
        .click("Endless exercises")
        .shows("0 of 6 solved")
        .keys("Enter")
        .shows("0 of 12 solved");
    driver.keys("Down Enter").shows("Prove or refute it").hides("provable");
}

#[test]
fn a_class_opens_beside_its_sheet_and_no_key_changes_a_file() {
    let class = Class::new(SHEET);
    let folder = class.0.path().join("in");
    let answers = "== one\n1 | a hyp\n2 a -> b ->I 1-1\n";
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("ann.txt"), answers).unwrap();
    let mut driver = class.open();
    driver.keys("O").type_in(&folder.display().to_string()).keys("Enter").shows("1 student.");
    driver.keys("Enter").shows("✗ line 2").keys("Enter d > h s Esc Esc").shows("0 of 3 solved");
    driver
        .keys("O")
        .type_in(&folder.join("ann.txt").display().to_string())
        .keys("Enter")
        .shows("read only");
    assert_eq!(fs::read_to_string(folder.join("ann.txt")).unwrap(), answers);
    assert!(!class.0.path().join("week1.answers.txt").exists());
}
