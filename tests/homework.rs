//! Homework on the command line: making a sheet, printing it, and grading a class.

mod support;

use std::collections::BTreeSet;
use std::fs;

use support::command::{Ran, germane, germane_in};
use tempfile::TempDir;

const SHEET: &str = "# Week 1\nI: a -> a\nK: a -> b -> a\nagain: a -> a\n";
const IDENTITY: &str = "1 | a  hyp\n2 a -> a  ->I 1-1\n";

fn class(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("sheet.txt"), SHEET).unwrap();
    for (name, text) in files {
        let path = folder.path().join("in").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn grade(folder: &TempDir, more: &[&str]) -> Ran {
    germane_in(folder.path(), &[&["grade", "sheet.txt", "in", "--format", "tsv"], more].concat(), "")
}

#[test]
fn exercises_are_tautologies_half_of_them_theorems_and_the_same_for_a_seed() {
    let make = |seed| germane(&["exercises", "--count", "20", "--size", "5", "--seed", seed], "").out;
    let sheet = make("one");
    assert!(sheet == make("one") && sheet != make("two"));
    let verdicts = germane(&["batch", "-", "--format", "tsv", "--explain"], &sheet).out;
    assert_eq!((verdicts.matches("\tprovable").count(), verdicts.matches("\tunprovable").count()), (10, 10));
    assert!(!verdicts.contains("falsifiable"), "{verdicts}");
    assert_eq!(verdicts.lines().skip(1).map(|row| row.split('\t').nth(2)).collect::<BTreeSet<_>>().len(), 20);
}

#[test]
fn a_handout_gives_nothing_away_and_its_key_does() {
    let [handout, key] = [&[][..], &["--explain"]]
        .map(|more| germane(&[&["batch", "-", "--format", "latex"], more].concat(), SHEET).out);
    assert!(
        handout.contains("Week 1") && !handout.contains("provable") && !handout.contains("hyp"),
        "{handout}"
    );
    assert!(key.contains("hyp") && key.contains("Worlds"), "{key}");
}

#[test]
fn one_damaged_answer_costs_no_other() {
    let answers = format!("== K\n{{\"format\": 1, \"sequ\n== I\n#! hinted\n{IDENTITY}== other\n{IDENTITY}");
    let rows = grade(&class(&[("one.txt", &answers)]), &[]).out;
    let expected = [
        "one.txt\tK\tinvalid\t",
        "one.txt\tI\tcorrect\tproof\thints were used",
        "one.txt\tother\tnot-on-sheet\t",
    ];
    assert!(
        rows.lines().skip(1).zip(expected).filter(|(row, start)| row.starts_with(start)).count() == 3,
        "{rows}"
    );
}

#[test]
fn the_gradebook_has_everyone_and_every_exercise() {
    let folder = class(&[
        ("one/answers.txt", &format!("== I\n{IDENTITY}== K\nmatrix RM3\nvalue a: 1\nvalue b: 2\n")),
        ("two.txt", "== K\nmatrix RM3\nvalue a: 0\nvalue b: 0\n"),
    ]);
    fs::create_dir(folder.path().join("in/zero")).unwrap();
    let expected = "student\tI\tK\tagain\ttotal\none\tcorrect\tcorrect\tcorrect\t3\ntwo\tmissing\tinvalid\tmissing\t0\nzero\tmissing\tmissing\tmissing\t0\n";
    assert_eq!(grade(&folder, &["--by-student"]).out, expected);
}

#[test]
fn a_check_that_a_limit_stops_is_not_invalid() {
    let proof = germane(&["prove", "a -> a", "--format", "json"], "").out;
    let rows = grade(&class(&[("one.txt", &format!("== I\n{proof}"))]), &["--timeout", "0"]).out;
    assert!(rows.contains("\tunchecked\t"), "{rows}");
}

#[test]
fn a_refutation_is_called_one_whatever_its_file_claims() {
    let refutation = germane(&["prove", "a -> b -> a", "--format", "json"], "")
        .out
        .replace("\"unprovable\"", "\"provable\"");
    assert!(
        grade(&class(&[("one.json", &refutation)]), &[])
            .out
            .contains("K\tcorrect\trefutation\tit calls the sequent provable")
    );
}

#[cfg(unix)]
#[test]
fn links_earn_nothing_and_are_mentioned() {
    let folder = class(&[("one/proof.txt", IDENTITY)]);
    std::os::unix::fs::symlink("one/proof.txt", folder.path().join("in/two.txt")).unwrap();
    std::os::unix::fs::symlink("one", folder.path().join("in/three")).unwrap();
    let ran = grade(&folder, &[]);
    assert!(
        ran.out.matches("correct").count() == 1
            && ran.out.contains("it is a link")
            && ran.err.contains("three: skipped"),
        "{ran:?}"
    );
}

#[test]
fn a_file_that_is_no_sheet_is_named_once() {
    for (text, kind) in [
        ("% Problem\nfof(a, axiom, p).\nfof(b, conjecture, p).\n", "TPTP"),
        ("\\documentclass{article}\n\\begin{document}\nHello there\n", "LaTeX"),
    ] {
        let folder = class(&[("other", text)]);
        let ran = germane_in(folder.path(), &["batch", "in/other"], "");
        assert!(
            ran.code == 2 && ran.out.is_empty() && ran.err.lines().count() == 1 && ran.err.contains(kind),
            "{ran:?}"
        );
    }
}

#[test]
fn a_sheet_sets_its_logic_and_a_flag_outweighs_it() {
    let sheet = "#! logic E\n#! colour blue\na -> (a -> b) -> b\n";
    let ran = germane(&["batch", "-", "--format", "tsv"], sheet);
    assert!(ran.out.contains("\tunprovable") && ran.err.contains("line 2"), "{ran:?}");
    assert!(germane(&["batch", "-", "--format", "tsv", "--logic", "R"], sheet).out.contains("\tprovable"));
}
