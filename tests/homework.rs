//! Homework on the command line: making a sheet, printing it, and grading a class.

#![cfg(feature = "cli")]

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
    germane_in(
        folder.path(),
        &[&["grade", "sheet.txt", "in", "--format", "tsv"], more].concat(),
        "",
    )
}

#[test]
fn exercises_are_tautologies_half_of_them_theorems_and_the_same_for_a_seed() {
    let make =
        |seed| germane(&["exercises", "--count", "20", "--size", "5", "--seed", seed], "").out;
    let sheet = make("one");
    assert!(sheet == make("one") && sheet != make("two"));
    let verdicts = germane(&["batch", "-", "--format", "tsv", "--explain"], &sheet).out;
    assert_eq!(
        (verdicts.matches("\tprovable").count(), verdicts.matches("\tunprovable").count()),
        (10, 10)
    );
    assert!(!verdicts.contains("falsifiable"), "{verdicts}");
    assert_eq!(
        verdicts.lines().skip(1).map(|row| row.split('\t').nth(2)).collect::<BTreeSet<_>>().len(),
        20
    );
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
    let answers =
        format!("== K\n{{\"format\": 1, \"sequ\n== I\n#! hinted\n{IDENTITY}== other\n{IDENTITY}");
    let rows = grade(&class(&[("one.txt", &answers)]), &[]).out;
    let expected = [
        "one.txt\tK\tinvalid\t",
        "one.txt\tI\tcorrect\tproof\thints were used",
        "one.txt\tother\tnot-on-sheet\t",
    ];
    assert!(
        rows.lines().skip(1).zip(expected).filter(|(row, start)| row.starts_with(start)).count()
            == 3,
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
            ran.code == 2
                && ran.out.is_empty()
                && ran.err.lines().count() == 1
                && ran.err.contains(kind),
            "{ran:?}"
        );
    }
}

#[test]
fn a_sheet_sets_its_logic_and_a_flag_outweighs_it() {
    let sheet = "#! logic E\n#! colour blue\na -> (a -> b) -> b\n";
    let ran = germane(&["batch", "-", "--format", "tsv"], sheet);
    assert!(ran.out.contains("\tunprovable") && ran.err.contains("line 2"), "{ran:?}");
    assert!(
        germane(&["batch", "-", "--format", "tsv", "--logic", "R"], sheet)
            .out
            .contains("\tprovable")
    );
}

/// The result and the cause for the one answer to the sheet `1: SEQUENT`.
fn graded(sheet: &str, answer: &str) -> String {
    let folder = class(&[("one.txt", &format!("== 1\n{answer}"))]);
    fs::write(folder.path().join("sheet.txt"), sheet).unwrap();
    let ran = grade(&folder, &[]);
    let row: Vec<_> =
        ran.out.lines().nth(1).unwrap_or_else(|| panic!("{ran:?}")).split('\t').collect();
    format!("{}: {}", row[2], row[4])
}

fn result(sequent: &str, logic: &str) -> String {
    germane(&["prove", sequent, "--format", "json", "--logic", logic], "").out
}

#[test]
fn evidence_about_letters_that_only_look_alike_earns_nothing() {
    let refutation = result("zz -> p", "R").replace("zz", "𝑝");
    assert_eq!(germane(&["check", "-"], &refutation).code, 0);
    assert!(graded("1: p -> p", &refutation).starts_with("invalid"));
    let alone =
        grade(&class(&[("one.json", &refutation.replace('𝑝', "𝑎").replace(" p\"", " a\""))]), &[]);
    assert!(alone.out.contains("\tinvalid\t"), "{alone:?}");
    // The first release kept the font of a letter in what it saved.
    assert_eq!(graded("1: 𝑝 -> 𝑝", &result("zz -> zz", "R").replace("zz", "𝑝")), "correct: ");
}

#[test]
fn a_result_that_holds_no_work_earns_no_mark_and_its_number_is_checked() {
    for (sequent, logic, field) in
        [("p -> p -> p", "RM", "chain"), ("CCpCpqCpq", "RW", "exhausted")]
    {
        let mut json: serde_json::Value = serde_json::from_str(&result(sequent, logic)).unwrap();
        let is_refuted = json.get("explanation").is_some();
        if is_refuted {
            json["explanation"] = serde_json::json!({field: json["explanation"][field]});
        }
        let sheet = format!("#! logic {logic}\n1: {sequent}");
        assert_eq!(germane(&["check", "-"], json.to_string()).code, 0, "{json}");
        assert!(graded(&sheet, &json.to_string()).starts_with("incomplete: it holds no work"));
        for wrong in [0, 63] {
            let holder = if is_refuted { &mut json["explanation"] } else { &mut json };
            holder[field] = wrong.into();
            assert_eq!(germane(&["check", "-"], json.to_string()).code, 1, "{json}");
            assert!(graded(&sheet, &json.to_string()).starts_with("invalid"));
        }
    }
}

#[test]
fn every_command_gives_a_numbered_sheet_the_same_labels() {
    let sheet = "1. a -> a\n2) a -> b -> a\n(c) b -> b\n1.4 c -> c\n1. d -> d\n";
    let labels = ["1", "2", "c", "1.4", "1 (2)"];
    let rows = germane(&["batch", "-", "--format", "tsv"], sheet).out;
    assert!(rows.lines().skip(1).map(|row| row.split('\t').next().unwrap()).eq(labels), "{rows}");
    let handout = germane(&["batch", "-", "--format", "latex"], sheet).out.replace('~', " ");
    assert!(labels.iter().all(|label| handout.contains(&format!("({label})"))), "{handout}");
    let folder = class(&[("one.txt", &format!("== (c)\n{}", IDENTITY.replace('a', "b")))]);
    fs::write(folder.path().join("sheet.txt"), sheet).unwrap();
    let expected = "student\t1\t2\tc\t1.4\t1 (2)\ttotal\none\tmissing\tmissing\tcorrect\tmissing\tmissing\t1\n";
    assert_eq!(grade(&folder, &["--by-student"]).out, expected);
}

#[test]
fn a_frame_that_starts_like_a_formula_is_a_frame() {
    let frame = "worlds o a\nnormal o\naccess o o o, o a a, a o a, a a a\ntrue p: o\ntrue q: a\n";
    assert_eq!(graded("1: p -> q -> p", frame), "correct: ");
    assert_eq!(germane(&["check", "-"], format!("{frame}refutes p -> q -> p")).code, 0);
    assert!(germane(&["batch", "-"], frame).err.contains("it seems to be a countermodel"));
}

#[test]
fn check_and_grade_agree_on_either_reading_of_an_equivalence() {
    let sheet = "1: p <-> q |- p -> q";
    for proof in [
        "1 p <-> q premise\n2 p -> q &E 1\n",
        "1 p <-> q premise\n2 p -> q <->E 1\n",
        "1 (p -> q) & (q -> p) premise\n2 p -> q &E 1\n",
        &result("p <-> q |- p -> q", "R"),
        &result("(p -> q) & (q -> p) |- p -> q", "R"),
    ] {
        assert_eq!(germane(&["check", "-"], proof).code, 0, "{proof}");
        assert_eq!(graded(sheet, proof), "correct: ", "{proof}");
        let folder = class(&[("alone.txt", proof)]);
        fs::write(folder.path().join("sheet.txt"), sheet).unwrap();
        assert!(grade(&folder, &[]).out.contains("alone.txt\t1\tcorrect"), "{proof}");
    }
}

#[test]
fn oversized_work_is_refused_by_the_name_of_its_limit() {
    let many = |piece: &str, count| piece.repeat(count);
    for (answer, said) in [
        (
            format!("1 p {}x y z hyp\n", many("1 ", 10_000)),
            "invalid: line 1: its formula cannot be read",
        ),
        (format!("1 p premise\n2 p reit {}\n", many("1 ", 30_000)), "limit of 20,000 numbers"),
        (many(&format!("p reit {}\n", many("1 ", 15_000)), 30), "limit of 400,000 citations"),
        (format!("1 {}p hyp\n", many("|", 5 << 20)), "limit of 4 MiB"),
        (format!("1 p premise{}x", many("\n", 200_001)), "limit of 200,000 lines"),
        (format!("worlds o\n{}", many("access o o o\n", 100_000)), "limit of 1 MiB"),
        (format!("worlds o\naccess {}", many("o o o, ", 200_000)), "limit of 1 MiB"),
        (many("== 1\n", 10_000), "limit of 10,000 answers"),
    ] {
        let row = graded("1: p -> p", &answer);
        assert!(row.starts_with("invalid") && row.contains(said), "{said}: {row:.200}");
    }
}

#[test]
fn indices_count_against_the_memory_and_citations_of_them_do_not_multiply() {
    let premises: String = (1..=3_000).map(|number| format!("{number} p premise\n")).collect();
    let all: Vec<_> = (1..=3_000).map(|number| number.to_string()).collect();
    let start = format!("{premises}3001 \\top \\topI {}\n", all.join(","));
    let check = |rest: String| germane(&["check", "-", "--memory", "64"], &(start.clone() + &rest));
    assert_eq!(check(format!("3002 \\top \\topI {}\n", "3001 ".repeat(15_000))).code, 0);
    assert!(check("\\top reit 3001\n".repeat(15_000)).out.contains("out of memory"));
}

#[test]
fn a_result_that_is_cut_short_costs_no_other_row() {
    let whole = result("p -> p", "R");
    for cut in ["{\"format\":1,\"x\":", "{\"format\":1,\"x\":[", "{\"format\":1,\"seq"] {
        let ran = germane(&["check", "-"], format!("{whole}{cut}\n{whole}{whole}"));
        assert_eq!(
            (ran.out.matches("checked").count(), ran.err.lines().count()),
            (3, 1),
            "{ran:?}"
        );
    }
    let nested = germane(&["check", "-"], "{\"format\":1,\"x\":[\n".repeat(5_000));
    assert!(nested.err.lines().count() < 5, "{}", nested.err.lines().count());
}
