//! A sample of each format that users store. These files never change: every release has to open
//! them.

#![cfg(feature = "cli")]

mod support;

use support::command::germane;

#[test]
fn saved_results_still_pass_the_checker() {
    let second_format = [
        "distribution",
        "frame",
        "lattice-certificate",
        "entailment",
        "mingle",
        "exhausted",
        "reductio",
    ];
    let third_format = ["tableau", "consequence", "starless"];
    for name in ["proof", "sequent-proof", "refutation", "system-yes", "system-no"]
        .iter()
        .chain(&second_format)
        .chain(&third_format)
    {
        let ran = germane(&["check", &format!("tests/formats/{name}.json")], "");
        assert_eq!(ran.code, 0, "{name}: {ran:?}");
    }
}

#[test]
fn a_sheet_and_its_saved_work_are_still_graded() {
    let ran =
        germane(&["grade", "tests/formats/sheet.txt", "tests/formats", "--format", "tsv"], "");
    for row in [
        "proof.json\tall\tcorrect",
        "sequent-proof.json\tcut\tcorrect",
        "unfinished.json\t3\tincomplete",
    ] {
        assert!(
            ran.out.lines().any(|line| line.starts_with(&format!("{row}\t"))),
            "{row}: {ran:?}"
        );
    }
}

#[test]
fn typed_work_and_answers_files_still_pass() {
    for name in ["fitch", "no-bars", "worlds", "matrix", "four-values"] {
        let ran = germane(&["check", &format!("tests/formats/{name}.txt")], "");
        assert_eq!(ran.code, 0, "{name}: {ran:?}");
    }
    let ran = germane(
        &[
            "grade",
            "tests/formats/homework/week.txt",
            "tests/formats/homework",
            "--by-student",
            "--format",
            "tsv",
        ],
        "",
    );
    assert!(
        ran.out.ends_with("week.answers\tcorrect\tcorrect\tcorrect\tincomplete\tmissing\t3\n"),
        "{ran:?}"
    );
}

#[test]
fn a_zip_from_another_archiver_is_graded_with_its_rtf() {
    let sheet = "tests/formats/homework/week.txt";
    let ran = germane(
        &["grade", sheet, "tests/formats/class.zip", "--by-student", "--format", "tsv"],
        "",
    );
    assert!(
        ran.out.contains("\nStudent One\tcorrect\tcorrect\tmissing\tmissing\tmissing\t2\n"),
        "{ran:?}"
    );
}

#[test]
fn systems_and_themes_still_open() {
    assert_eq!(germane(&["bvass", "reach", "tests/formats/fork.bvass"], "").code, 0);
    assert_eq!(germane(&["bvass", "cover", "tests/formats/system.bvass"], "").code, 0);
    let translated = germane(&["bvass", "from-bvas", "tests/formats/system.bvas"], "");
    assert_eq!(germane(&["bvass", "cover", "-"], translated.out).code, 0);
    assert_eq!(germane(&["prove", "a -> a", "--theme", "tests/formats/theme.toml"], "").code, 0);
}
