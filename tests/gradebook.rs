//! Whose answers are whose: the course systems' exports, zips, notes and feedback.

#![cfg(feature = "cli")]

mod support;

use std::fs;
use std::io::{Cursor, Write};

use support::command::{Ran, germane_in};
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

const SHEET: &str = "1. a -> a\n2. a -> b -> a\n";
const PROOF: &str = "1 | a  hyp\n2 a -> a  ->I 1-1\n";
const FIRST: &str = "== 1\n1 | a  hyp\n2 a -> a  ->I 1-1\n";
const SECOND: &str = "== 2\nmatrix RM3\nvalue a: 1\nvalue b: 2\n";
const BOTH: &str =
    "== 1\n1 | a  hyp\n2 a -> a  ->I 1-1\n== 2\nmatrix RM3\nvalue a: 1\nvalue b: 2\n";

fn zipped(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// With the sheet, and the files as `in.zip`.
fn desk(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("week.txt"), SHEET).unwrap();
    fs::write(folder.path().join("in.zip"), zipped(files)).unwrap();
    folder
}

fn grade(desk: &TempDir, more: &[&str]) -> Ran {
    germane_in(desk.path(), &[&["grade", "week.txt", "--format", "tsv"], more].concat(), "")
}

/// The rows with `|` between their cells, and standard error. The zip and its folder have to agree.
fn rows(files: &[(&str, impl AsRef<[u8]>)], more: &[&str]) -> (Vec<String>, String) {
    let desk = desk(files);
    for (name, content) in files {
        let path = desk.path().join("in").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    let [zip, folder] =
        ["in.zip", "in"].map(|name| grade(&desk, &[&[name, "--notes"], more].concat()));
    assert!(zip.code == 0 && zip.out == folder.out, "{zip:?}\n{folder:?}");
    (zip.out.lines().skip(1).map(|row| row.replace('\t', "|")).collect(), zip.err)
}

fn totals(files: &[(&str, &str)], more: &[&str]) -> (String, String) {
    let (rows, remarks) = rows(files, more);
    let total = |row: &String| {
        let cells: Vec<_> = row.split('|').collect();
        format!("{} {}", cells[0], cells[3])
    };
    (rows.iter().map(total).collect::<Vec<_>>().join(", "), remarks)
}

#[test]
fn moodle_has_a_row_for_each_id_in_either_of_its_layouts() {
    let (found, remarks) = totals(
        &[
            ("HW/Ann_Marie Lee_11_assignsubmission_file_/one.txt", FIRST),
            ("HW/Ann_Marie Lee_11_assignsubmission_file/two.txt", SECOND),
            ("HW/Bo Ek_12_assignsubmission_file_week.answers.txt", FIRST),
            ("HW/Bo Ek_13_assignsubmission_file_week.answers.txt", BOTH),
            ("HW/Bo Ek_13_assignsubmission_onlinetext_/onlinetext.html", "<p>See the file</p>"),
            ("HW/task.pdf", "%PDF-1.4"),
        ],
        &[],
    );
    assert_eq!(found, "Ann_Marie Lee 2, Bo Ek (12) 1, Bo Ek (13) 2");
    assert!(
        remarks.contains("a Moodle export; 3 students") && remarks.contains("task.pdf: skipped"),
        "{remarks}"
    );
}

#[test]
fn canvas_joins_a_late_copy_to_the_first_and_keeps_the_record_of_help() {
    let helped = format!("{SECOND}#! revealed\n== 1\n1 a hyp");
    let files = [
        ("leeann_11_501_w_1_2_a.txt", &helped[..]),
        ("leeann_LATE_11_777_w-1.txt", BOTH),
        ("ekbo_12_502_w.txt", FIRST),
    ];
    let (rows, remarks) = rows(&files, &[]);
    let notes = "several submissions (2), of which the best answers count; handed in late; the answer was revealed for 2";
    assert_eq!(
        rows,
        ["ekbo|correct|missing|1|".into(), format!("leeann|correct|correct|2|{notes}")]
    );
    assert!(remarks.contains("a Canvas export; 2 students"), "{remarks}");
}

#[test]
fn names_that_only_look_like_canvas_merge_nobody() {
    let dated = [("hw_2026_10_ann.txt", FIRST), ("hw_2026_10_bo.txt", SECOND)];
    assert_eq!(totals(&dated, &[]).0, "hw_2026_10_ann 1, hw_2026_10_bo 1");
    let own = [("ann/hw_1_2_a.txt", FIRST), ("bo/hw_1_3_a.txt", SECOND)];
    assert_eq!(totals(&own, &[]).0, "ann 1, bo 1");
    let mailed = [
        ("ann/a.txt", FIRST),
        ("ann/b.txt", SECOND),
        ("bo/Bo_1_assignsubmission_file_a.txt", FIRST),
    ];
    assert_eq!(totals(&mailed, &[]).0, "ann 2, bo 1");
    assert_eq!(totals(&[("ann.lee", FIRST), ("ann.ek", SECOND)], &[]).0, "ann.ek 1, ann.lee 1");
}

#[test]
fn a_blackboard_receipt_names_a_student_and_is_none() {
    let receipt = |name: &str, typed: &str| {
        format!(
            "Name: {name}\nAssignment: Week_1\n\nSubmission Field:\n{typed}\n\nComments:\nThere are no student comments for this assignment.\n\nFiles:\n"
        )
    };
    let blank = "There is no student submission text data for this assignment.";
    let (rows, remarks) = rows(
        &[
            ("Week_1_a_lee_attempt_2026-10-01-09-00-00.txt", receipt("Ann Lee (a_lee)", blank)),
            ("Week_1_a_lee_attempt_2026-10-01-09-00-00_w.txt", FIRST.into()),
            ("Week_1_a_lee_attempt_2026-10-02-09-00-00_w.txt", SECOND.into()),
            ("Week_1_bek_attempt_2026-10-01-10-00-00.txt", receipt("Bo Ek (bek)", FIRST)),
            ("Week_1_c_do_attempt_2026-10-01-11-00-00_w.txt", SECOND.into()),
            ("Week_1_dfu_attempt_2026-10-01-12-00-00.txt", receipt("Di Fu (dfu)", blank)),
        ],
        &[],
    );
    let expected = [
        "Ann Lee (a_lee)|correct|correct|2|several submissions (2), of which the best answers count",
        "Bo Ek (bek)|correct|missing|1|",
        "Di Fu (dfu)|missing|missing|0|no file was handed in",
        "c_do|missing|correct|1|",
    ];
    assert_eq!(rows, expected);
    assert!(remarks.contains("a Blackboard export; 4 students"), "{remarks}");
}

#[test]
fn gradescope_gives_each_member_of_a_group_a_row() {
    let metadata = "---\nsubmission_1:\n  :submitters:\n  - :name: 'Ann: Lee'\n    :sid: '7'\n    :email: a@example.org\n  \
        - :name: \"Zo\\u00EB Ek\"\n    :sid:\n    :email: z@example.org\n  :history:\n  - :id: 3\n    :submitters:\n    \
        - :name: Gone Before\nsubmission_2:\n  :submitters:\n  - :name: Cy Do\n";
    let files = [
        ("export/submission_metadata.yml", metadata),
        ("export/submission_1/w.txt", BOTH),
        ("export/submission_2/w.txt", FIRST),
        ("export/submission_3/w.txt", SECOND),
    ];
    let (found, remarks) = totals(&files, &[]);
    assert_eq!(found, "Ann: Lee 2, Cy Do 1, Zoë Ek 2, submission_3 1");
    assert!(remarks.contains("a Gradescope export; 4 students"), "{remarks}");
    assert_eq!(grade(&desk(&files), &["in.zip"]).out.matches("submission_1").count(), 2);
}

#[test]
fn an_outer_folder_is_no_student_and_what_was_assumed_can_be_overruled() {
    let class = [
        ("a/b/ann.txt", FIRST),
        ("a/b/bo/w.txt", SECOND),
        ("a/todo.txt", "Buy chalk"),
        ("__MACOSX/a/._x", ""),
    ];
    let (found, remarks) = totals(&class, &[]);
    assert!(
        found == "ann 1, bo 1" && remarks.contains("if \"a/b\" is one student's, add --depth 2"),
        "{found} {remarks}"
    );
    assert_eq!(totals(&class, &["--depth", "2"]).0, "b 2, todo 0");
    assert_eq!(totals(&class, &["--depth", "0"]).0, "in 2");

    let one = [("ann/week.answers.txt", FIRST), ("ann/week.answers (1).txt", SECOND)];
    let (found, remarks) = totals(&one, &[]);
    assert!(
        found == "ann 2" && remarks.contains("if \"ann\" holds a class, add --depth 2"),
        "{found} {remarks}"
    );

    let sections = [("x/ann.txt", FIRST), ("x/bo.txt", SECOND), ("y/ann.txt", BOTH)];
    assert!(totals(&sections, &[]).1.contains("if \"x\" holds several students, add --depth 2"));
    let wrapped = [("w/x/ann.txt", FIRST), ("w/x/bo.txt", SECOND), ("w/y/ann.txt", BOTH)];
    assert!(totals(&wrapped, &[]).1.contains("if \"x\" holds several students, add --depth 3"));
    assert_eq!(totals(&sections, &["--depth", "2"]).0, "x/ann 1, x/bo 1, y/ann 2");
}

#[test]
fn what_cannot_be_read_is_named_and_is_not_missing() {
    let (rows, _) = rows(
        &[
            ("ann.pdf", b"%PDF-1.7\n== 1".to_vec()),
            ("bo/essay.docx", zipped(&[("word/document.xml", "")])),
            ("bo/w.txt", FIRST.into()),
            ("cy.zip", zipped(&[("w.txt", BOTH)])),
            ("di.zip", b"cut short".to_vec()),
            ("ed.rtf", format!("{{\\rtf1\\ansi {}}}", BOTH.replace('\n', "\\\n")).into()),
            ("flo.txt", format!("== Q1\nHere is my proof:\n{PROOF}== 3.\n{PROOF}").into()),
        ],
        &[],
    );
    let expected = [
        "ann|unreadable|unreadable|0|ann.pdf is unreadable: it is a PDF file",
        "bo|correct|unreadable|1|essay.docx is unreadable: it is a Word file",
        "cy|correct|correct|2|",
        "di|unreadable|unreadable|0|di.zip is unreadable: it is no zip file",
        "ed|correct|correct|2|",
        "flo|correct|missing|1|prose was passed over in 1; answered under no label of the sheet: 3.",
    ];
    assert!(
        rows.len() == 6 && rows.iter().zip(expected).all(|(row, start)| row.starts_with(start)),
        "{rows:#?}"
    );
}

#[test]
fn a_slip_in_a_heading_costs_no_answer_and_is_noted() {
    for heading in ["= 2", "# 2", "2.", "Question 2"] {
        let (rows, _) = rows(&[("ann.txt", BOTH.replace("== 2", heading))], &[]);
        assert_eq!(rows, ["ann|correct|correct|2|a heading without == was taken for 2"]);
    }
    assert_eq!(
        totals(
            &[("ann.txt", &BOTH.replace("==", "#")), ("bo.txt", &BOTH.replace("== ", "== #"))],
            &[]
        )
        .0,
        "ann 2, bo 2"
    );
    // A proof's line that is still empty is no heading, and neither is a comment within a right
    // answer.
    assert_eq!(
        rows(&[("ann.txt", "== 1\n1 | a hyp\n2.\n3 a -> a ->I 1-1")], &[]).0,
        ["ann|invalid|missing|0|"]
    );
    assert_eq!(totals(&[("ann.txt", &SECOND.replace("value b", "# 1\nvalue b"))], &[]).0, "ann 1");
}

#[test]
fn what_was_typed_into_a_course_site_is_graded() {
    let html = format!(
        "<html><title>== 2</title><p>{}</p>",
        FIRST.replace('>', "&gt;").replace('\n', "<br />")
    );
    assert_eq!(
        totals(&[("Ann_1_assignsubmission_onlinetext_/onlinetext.html", &html)], &[]).0,
        "Ann 1"
    );
}

#[test]
fn another_sheets_answers_are_named_and_do_not_colour_this_ones() {
    let other = "== 1\n#! revealed\n1 | b hyp\n2 b -> b ->I 1-1\n";
    let files = [
        ("ann/week.answers.txt", FIRST),
        ("ann/week2.answers.txt", other),
        ("bo/old.answers.txt", other),
    ];
    let (rows, _) = rows(&files, &[]);
    assert_eq!(
        rows[0],
        "ann|correct|missing|1|week2.answers.txt may be for another sheet, and was left out"
    );
    assert!(rows[1].ends_with("old.answers.txt may be for another sheet"), "{rows:?}");
}

#[test]
fn without_their_column_the_notes_go_to_standard_error() {
    let ran = grade(&desk(&[("ann.pdf", "%PDF-1.7")]), &["in.zip", "--by-student"]);
    assert_eq!(ran.out, "student\t1\t2\ttotal\nann\tunreadable\tunreadable\t0\n");
    assert!(ran.err.contains("note: ann: ann.pdf is unreadable"), "{ran:?}");
}

#[test]
fn a_zip_past_a_limit_is_refused_by_its_name() {
    let names: Vec<_> = (0..20_001).map(|number| number.to_string()).collect();
    let many: Vec<_> = names.iter().map(|name| (&name[..], "")).collect();
    let ran = grade(&desk(&many), &["in.zip"]);
    assert!(ran.code == 2 && ran.err.contains("limit of 20,000 entries"), "{ran:?}");

    assert!(
        grade(&desk(&[(&"a/".repeat(40)[..79], "")]), &["in.zip"])
            .err
            .contains("limit of 32 folders")
    );

    // Each entry of the directory claims this size.
    let claiming = |size: u32| {
        let desk = desk(&["a", "b", "c", "d", "e"].map(|name| (name, BOTH)));
        let mut bytes = fs::read(desk.path().join("in.zip")).unwrap();
        for at in 0..bytes.len() {
            if bytes[at..].starts_with(b"PK\x01\x02") {
                bytes[at + 24..at + 28].copy_from_slice(&size.to_le_bytes());
            }
        }
        fs::write(desk.path().join("in.zip"), bytes).unwrap();
        grade(&desk, &["in.zip"])
    };
    assert!(claiming(60 << 20).err.contains("limit of 256 MiB"));
    assert_eq!(claiming(70 << 20).out.matches("limit of 64 MiB").count(), 5);
    assert_eq!(claiming(10).out.matches("\tunreadable\t").count(), 5);
}

#[test]
fn feedback_marks_the_wrong_line_and_shows_a_countermodels_values() {
    let answers = "== 1\n1 | a hyp\n2 a -> b ->I 1-1\n== 2\nmatrix RM3\nvalue a: 2\nvalue b: 2\n";
    let desk = desk(&[("ann.txt", answers), ("bo.txt", "== 2\nmatrix RM3\nvalue a: 9\n")]);
    assert_eq!(grade(&desk, &["in.zip", "--feedback", "out"]).code, 0);
    let read =
        |name| fs::read_to_string(desk.path().join(format!("out/{name}.feedback.txt"))).unwrap();
    let words = read("ann").split_whitespace().collect::<Vec<_>>().join(" ");
    for part in ["0 of 2 correct", "→I 1–1 ✗ ✗ line 2:", "a → b → a 2* 2 → 2"] {
        assert!(words.contains(part), "{part}: {words}");
    }
    assert!(
        read("bo").contains("value a: 9 ✗") && read("bo").contains("missing"),
        "{}",
        read("bo")
    );
}

#[test]
fn feedback_stays_in_its_folder_replaces_nothing_unasked_and_is_not_graded() {
    let people = ["../../up", "/root", "Ann", "ANN", "con", ".."]
        .map(|name| format!("  - :name: '{name}'\n"));
    let metadata = format!("submission_1:\n  :submitters:\n{}", people.concat());
    let desk = desk(&[("submission_metadata.yml", &metadata[..]), ("../submission_1/w.txt", BOTH)]);
    let out = desk.path().join("deep/out");
    assert_eq!(grade(&desk, &["in.zip", "--feedback", "deep/out"]).code, 0);
    let names =
        fs::read_dir(&out).unwrap().map(|entry| entry.unwrap().file_name().to_ascii_lowercase());
    assert_eq!(names.collect::<std::collections::BTreeSet<_>>().len(), 6);
    assert_eq!(fs::read_dir(desk.path()).unwrap().count(), 3);

    let edited = out.join("ANN.feedback.txt");
    fs::write(&edited, "Feedback for ANN: well done").unwrap();
    let again = grade(&desk, &["in.zip", "--feedback", "deep/out"]);
    assert!(again.code == 2 && again.err.contains("--replace"), "{again:?}");
    assert!(fs::read_to_string(&edited).unwrap().ends_with("well done"));
    assert_eq!(grade(&desk, &["in.zip", "--feedback", "deep/out", "--replace"]).code, 0);
    assert!(fs::read_to_string(&edited).unwrap().contains("2 of 2"));
    assert!(grade(&desk, &["deep"]).err.contains("0 students"));
}

#[test]
fn prove_says_what_an_answers_file_is() {
    let desk = desk(&[("ann.txt", "")]);
    fs::write(desk.path().join("ann.txt"), BOTH).unwrap();
    let ran = germane_in(desk.path(), &["prove", "ann.txt"], "");
    assert!(ran.code == 2 && ran.err.contains("it is an answers file"), "{ran:?}");
    assert!(grade(&desk, &["ann.txt", "--by-student"]).out.ends_with("ann\tcorrect\tcorrect\t2\n"));
}
