//! The command line, as a script meets it.

#![cfg(feature = "cli")]

mod support;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use support::census::census;
use support::command::{PROGRAM, germane, germane_in};

fn result(sequent: &str) -> Value {
    serde_json::from_str(&germane(&["prove", sequent, "--format", "json"], "").out).unwrap()
}

fn check(result: &Value) -> (i32, String) {
    let ran = germane(&["check", "-"], result.to_string());
    (ran.code, ran.out + &ran.err)
}

#[test]
fn exit_codes_tell_the_verdict() {
    for (arguments, code) in [
        (&["prove", "a -> a"][..], 0),
        (&["a -> a"], 0),
        (&["prove", "-p -> -p"], 0),
        (&["prove", "a -> b -> a"], 1),
        (&["--negation", "intuitionistic", "prove", "~~a -> a"], 1),
        (&["prove", "a -> t -> a", "--no-constants"], 1),
        (&["prove", "a ->"], 2),
        (&["prove", "--jsno"], 2),
        (&["prove", "a", "--timeout", "soon"], 2),
        (&["missing.json"], 2),
        (&["prove", "a -> a", "--theme", "neon"], 2),
        (&["prove", "a -> a", "--timeout", "0"], 3),
    ] {
        assert_eq!(germane(arguments, "").code, code, "{arguments:?}");
    }
}

#[test]
fn errors_and_notes_go_to_standard_error() {
    let ran = germane(&["prove", "-"], "p ∧ ∧ q -> p\n");
    assert_eq!(ran.out, "");
    assert!(
        ran.err.starts_with("error: column 5: ") && ran.err.ends_with("  p ∧ ∧ q -> p\n      ^\n"),
        "{}",
        ran.err
    );
    assert!(
        germane(&["a-"], "").err.contains("quote")
            && germane(&["a", "-"], "").err.contains("quote")
    );
    assert!(germane(&["prove", "CNNpp"], "").err.starts_with("note: the word was read as Polish"));
}

#[test]
fn ascii_output_is_ascii() {
    for sequent in ["~~a * t -> a * a", "~a -> a -> b"] {
        for view in ["focused", "sequent", "fitch", "lambda"] {
            let ran = germane(&["prove", sequent, "--ascii", "--as", view], "");
            assert!(ran.code < 2 && ran.out.is_ascii() && ran.err.is_ascii(), "{ran:?}");
        }
    }
}

#[test]
fn the_smallest_proof_has_the_documented_form() {
    let steps = json!([
        {"rule": "atomic", "context": [], "focus": 0, "goal": 0, "premises": []},
        {"rule": "focus", "context": [0], "focus": null, "goal": 0, "premises": [0]},
        {"rule": "imp-right", "context": [], "focus": null, "goal": 1, "premises": [1]},
    ]);
    let proof = json!({"formulas": ["a", "a -> a"], "root": 2, "steps": steps});
    let expected = json!({"format": 1, "sequent": "a -> a", "logic": "R->", "negation": "classical", "verdict": "provable", "proof": proof});
    assert_eq!(result("a -> a"), expected);
}

#[test]
fn check_rejects_what_has_been_tampered_with() {
    for (sequent, pointer, value, cause) in [
        ("a -> a", "/sequent", json!("b -> b"), "does not conclude"),
        ("a -> a", "/verdict", json!("unprovable"), "evidence shows provable"),
        ("a -> a", "/proof/root", json!(9), "does not conclude"),
        ("a -> a", "/proof/steps/1/premises", json!([1]), "come before"),
        ("a -> a", "/proof/steps/1/goal", json!(7), "not in the list"),
        ("a -> a", "/proof/steps/0/rule", json!("open"), "unfinished"),
        ("~~a -> a", "/negation", json!("intuitionistic"), "reductio"),
        ("a -> a -> a", "/explanation/certificate/states", json!([]), "certificate"),
        ("a -> a -> a", "/sequent", json!("a -> a"), "certificate"),
        ("a -> b -> a", "/explanation/countermodel/implication/0/1", json!(0), "countermodel"),
        ("a -> b -> a", "/explanation/countermodel/valuation/b", json!(0), "designated"),
        ("a -> b -> a", "/explanation", json!({"reason": "falsifiable"}), "no certificate"),
    ] {
        let mut result = result(sequent);
        assert_eq!(check(&result).0, 0);
        *result.pointer_mut(pointer).unwrap() = value;
        let (code, said) = check(&result);
        assert!(code == 1 && said.contains(cause), "{pointer}: {said}");
    }
}

#[test]
fn a_near_miss_is_not_accepted_as_a_proof() {
    let mut result = result("a -> b -> a");
    result["proof"] = result["explanation"]["near_miss"].clone();
    result["verdict"] = json!("provable");
    assert_eq!(check(&result), (1, "rejected: an idle step leaves a hypothesis unused\n".into()));
}

#[test]
fn a_damaged_or_newer_file_is_bad_input() {
    assert!(
        matches!(check(&json!({"format": 5, "anything": []})), (2, said) if said.contains("newer version"))
    );
    for text in ["", "{\"format\": 1, \"sequ", "[1]", "{\"format\": 1}"] {
        assert_eq!(germane(&["check", "-"], text).code, 2, "{text}");
    }
}

#[test]
fn batch_answers_the_good_rows_in_order() {
    let sheet = "Homework three\n\nW: (a -> a -> b) -> a -> b  # contraction\n=1+1: a -> b -> a\nbad\u{1b}[2J: a &\n~~a -> a";
    let ran = germane(&["batch", "-", "--format", "tsv", "--explain"], sheet);
    let rows: Vec<Vec<_>> = ran.out.lines().map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows[0], ["label", "verdict", "sequent", "reason", "model"]);
    assert!(
        rows[1][1] == "error"
            && rows[1][2].starts_with("line 1,")
            && rows[1][2].ends_with("start it with #")
    );
    assert_eq!(rows[2], ["W", "provable", "(a -> a -> b) -> a -> b", "", ""]);
    assert_eq!(rows[3], ["'=1+1", "unprovable", "a -> b -> a", "needs-weakening", "3"]);
    assert!(rows[4][0] == "bad?[2J" && rows[4][2].starts_with("line 5, column 13"));
    assert_eq!((&rows[5][..2], ran.code), (&["5", "provable"][..], 2));
    assert!(!ran.err.contains('\u{1b}'));
}

/// The intuitionistic counts are Tarau's; the relevant ones agree with Kripke's procedure.
#[test]
fn the_census_has_the_known_counts_and_every_non_theorem_a_countermodel() {
    for (arrows, relevant, intuitionistic) in
        [(1, 1, 1), (2, 0, 3), (3, 6, 24), (4, 4, 201), (5, 131, 2201)]
    {
        let ran =
            germane(&["batch", "-", "--format", "tsv", "--explain", "--jobs", "3"], census(arrows));
        let count = |text| ran.out.matches(text).count();
        assert_eq!(
            (count("\tprovable"), count("\tprovable") + count("needs-weakening")),
            (relevant, intuitionistic)
        );
        assert_eq!((count("\t\n"), ran.code), (relevant, 0));
        assert!(
            ran.out
                .lines()
                .skip(1)
                .zip(1..)
                .all(|(row, place)| row.starts_with(&format!("{place}\t")))
        );
    }
}

#[test]
fn batch_streams_and_ends_quietly_on_a_closed_pipe() {
    let mut command = Command::new(PROGRAM);
    let mut child = command
        .args(["batch", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    let mut row = String::new();
    input.write_all(b"a -> a\n").unwrap();
    output.read_line(&mut row).unwrap();
    assert!(row.contains("provable"));
    drop(output);
    input.write_all(b"b -> b\n").unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr.len()), (Some(0), 0));
}

#[test]
fn what_batch_writes_as_json_passes_check() {
    let rows = germane(
        &["batch", "-", "--format", "json", "--no-constants"],
        "t -> t\nCpq -> Cpq\nf -> ~t -> f\n",
    );
    let ran = germane(&["check", "-"], rows.out);
    assert_eq!((ran.code, ran.out.matches("checked: ").count()), (0, 3), "{ran:?}");
}

#[test]
fn grade_trusts_only_the_steps() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir_all(folder.path().join("in/late")).unwrap();
    write("sheet.txt", "I: a -> a\n@mp: a, a -> b |- b\nDN: ~~a -> a\nK: a -> b -> a\n".into());
    let mut unfinished = result("a -> a");
    let mut forged = result("a -> a");
    unfinished["proof"]["steps"][0]["rule"] = json!("open");
    forged["sequent"] = json!("a -> b -> a");
    write("in/=cmd.json", result("a -> b, a |- b").to_string());
    write("in/classical.json", result("~~a -> a").to_string());
    write("in/cut-off.json", result("a -> a").to_string()[..50].into());
    write("in/forged.json", forged.to_string());
    write("in/late/open.json", unfinished.to_string());
    write("in/notes.txt", "not a proof".into());
    write("in/other.json", result("b -> b").to_string());
    write("in/refuted", result("a -> b -> a").to_string());
    let ran = germane_in(
        folder.path(),
        &["grade", "sheet.txt", "in", "--format", "tsv", "--negation", "intuitionistic"],
        "",
    );
    let expected = "file\tlabel\tresult\n'=cmd.json\t'@mp\tcorrect\nclassical.json\tDN\tinvalid\ncut-off.json\t\tinvalid\n\
        forged.json\tK\tinvalid\nlate/open.json\tI\tincomplete\nother.json\t\tnot-on-sheet\nrefuted\tK\tcorrect\n";
    let released_columns =
        |row: &str| row.split('\t').take(3).collect::<Vec<_>>().join("\t") + "\n";
    assert_eq!(
        (ran.out.lines().map(released_columns).collect::<String>().as_str(), ran.code),
        (expected, 0)
    );
    assert!(ran.err.contains("notes.txt: skipped"), "{ran:?}");
}

#[test]
fn a_system_is_solved_checked_and_encoded() {
    let system = "counters x\nroot q\nleaf done\nq -> r : x+1000000000000\nr -> r : x-3\nr -> done : x-1\nr -> lost\n";
    for (problem, code) in [("cover", 0), ("reach", 0), ("comprehensive", 1)] {
        let ran = germane(&["bvass", problem, "-", "--format", "json"], system);
        assert_eq!((ran.code, germane(&["check", "-"], &ran.out).code), (code, 0), "{problem}");
    }
    assert!(germane(&["bvass", "ordinary", "-"], system).err.contains("too large"));
    let small = system.replace("1000000000000", "2");
    assert_eq!(germane(&["prove", "-"], germane(&["bvass", "encode", "-"], &small).out).code, 0);
    assert_eq!(
        germane(&["prove", "-"], germane(&["bvass", "encode", "-", "--as-is"], &small).out).code,
        1
    );
    assert!(
        germane(&["bvass", "encode", "-", "--read-back"], &small).out.contains("r -> done : x-1")
    );
}

#[test]
fn a_deep_tree_takes_linear_room_as_text() {
    let system =
        "counters x\nroot q\nleaf done\nq -> r : x+3000\nr -> r + s\ns -> done : x-1\nr -> done\n";
    let ran = germane(&["bvass", "cover", "-"], system);
    assert!(
        ran.code == 0
            && ran.out.lines().count() > 3000
            && ran.out.lines().all(|line| line.len() < 200)
    );
}

#[test]
fn the_papers_machines_are_written_or_refused_by_name() {
    let from = |sequent, stage, format| {
        germane(&["bvass", "from", sequent, "--stage", stage, "--format", format], "")
    };
    insta::assert_snapshot!(from("a -> a", "padded", "bvass").out);
    assert!(from("a -> a", "expansive", "dot").out.starts_with("digraph"));
    assert!(from("!a -> a", "expansive", "bvass").err.contains("zero test"));
    assert!(
        from(&("a -> ".repeat(40) + "a"), "covering", "bvass")
            .err
            .contains("B‡ would be too large")
    );
}

#[test]
fn output_goes_to_a_file_in_the_format_of_its_ending() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(germane_in(folder.path(), &["prove", "a -> a", "--output", "i.svg"], "").out, "");
    assert!(fs::read_to_string(folder.path().join("i.svg")).unwrap().starts_with("<svg"));
    assert!(
        germane_in(folder.path(), &["prove", "a -> a", "--output", "no/i.svg"], "")
            .err
            .starts_with("error: no/i.svg: ")
    );
}

#[test]
fn an_unfinished_proof_is_exported_as_it_stands() {
    let ran = germane(&["prove", "tests/formats/unfinished.json", "--as", "lambda"], "");
    assert!(
        ran.code == 3
            && ran.out.starts_with("unfinished proof")
            && ran.out.contains("λx. λy. ?[x, y]"),
        "{ran:?}"
    );
}

#[test]
fn help_version_and_completions() {
    assert!(germane(&["--help"], "").out.contains("Examples:"));
    assert!(germane(&["--version"], "").out.contains(env!("CARGO_PKG_VERSION")));
    assert!(germane(&["completions", "bash"], "").out.contains("comprehensive"));
}

#[test]
fn check_reports_the_error_rows_of_a_batch_and_goes_on() {
    let rows = germane(&["batch", "-", "--format", "json"], "a -> a\na ->\na -> b -> a\n").out;
    let ran = germane(&["check", "-"], format!("{rows}{{\"format\": 1, \"seq\n{rows}"));
    assert_eq!((ran.code, ran.out.matches("checked:").count()), (2, 4), "{ran:?}");
    assert_eq!(
        (ran.err.matches("row: line 2").count(), ran.err.lines().count()),
        (2, 3),
        "{ran:?}"
    );
}

#[test]
fn a_near_miss_has_to_be_one() {
    let mut result: serde_json::Value =
        serde_json::from_str(&germane(&["prove", "a -> b -> a", "--format", "json"], "").out)
            .unwrap();
    result["explanation"]["near_miss"] = serde_json::json!({"formulas": ["a -> b -> a"], "root": 0,
        "steps": [{"rule": "open", "context": [], "focus": null, "goal": 0, "premises": []}]});
    let ran = germane(&["check", "-"], result.to_string());
    assert!(ran.code == 1 && ran.out.contains("near miss"), "{ran:?}");
}

#[test]
fn a_proof_that_would_pass_the_memory_limit_is_not_read() {
    let step = r#"{"rule":"open","context":[],"focus":null,"goal":0,"premises":[]}"#;
    for steps in [100_000, 400_000] {
        let steps = vec![step; steps].join(",");
        let proof = format!(r#"{{"formulas":["a"],"root":0,"steps":[{steps}]}}"#);
        let result =
            format!(r#"{{"format":1,"sequent":"a","verdict":"provable","proof":{proof}}}"#);
        let ran = germane(&["check", "-", "--memory", "32"], result);
        assert!(ran.code == 3 && (ran.out + &ran.err).contains("out of memory"));
    }
}

#[test]
fn no_part_of_a_label_runs_in_a_spreadsheet() {
    let ran = germane(&["batch", "-", "--format", "tsv"], "x;=1+1, @y: a -> a\n");
    assert!(ran.out.contains("x;'=1+1,' @y\tprovable"), "{ran:?}");
}

#[test]
fn the_papers_names_stand_only_over_the_papers_things() {
    for (sequent, is_papers_proof, is_papers_machine) in [
        ("(a -> a -> b) -> a -> b", true, true),
        ("a * b -> b * a", false, true),
        ("~~a -> a", false, false),
        ("a & b -> a", false, false),
        ("a & (b | c) -> a & b | c", false, false),
    ] {
        let page = germane(&["prove", sequent, "--format", "html"], "").out;
        assert_eq!(page.contains("FR→"), is_papers_proof, "{sequent}");
        let parts = ["machine", "counters"]
            .map(|part| germane(&["prove", sequent, "--part", part], "").out);
        for text in parts.iter().chain([&page]) {
            assert_eq!(text.contains("B_F") || text.contains("B‡"), is_papers_machine, "{text}");
        }
    }
}

#[test]
fn a_drawing_marks_the_step_that_the_machine_lacks() {
    for sequent in ["p & (q | r) -> (p & q) | (p & r)", "(p | q) & (p | r) -> p | (q & r)"] {
        let drawing = germane(&["prove", sequent, "--part", "machine"], "").out;
        assert!(drawing.contains("no rule") && !drawing.contains("the run"), "{drawing}");
    }
}

#[test]
fn a_near_miss_by_reductio_is_shown_saved_and_checked() {
    let sequent = "(p -> q) | (q -> p)";
    let shown = germane(&["prove", sequent, "--as", "fitch"], "").out;
    assert!(shown.contains("reductio as well") && shown.contains("RAA"), "{shown}");
    let faults: Vec<_> = shown.lines().filter(|line| line.starts_with("✗ line")).collect();
    assert!(
        !faults.is_empty() && faults.iter().all(|fault| fault.contains("discharges")),
        "{shown}"
    );
    let saved = germane(&["prove", sequent, "--format", "json"], "").out;
    assert!(
        saved.contains("\"reason\":\"beyond-weakening\"")
            && saved.contains("near_miss_by_reductio")
    );
    assert_eq!(germane(&["check", "-"], &saved).code, 0);
    assert_eq!(germane(&["check", "-"], saved.replacen("\"idle\"", "\"focus\"", 1)).code, 1);
}

#[test]
fn a_deck_uncovers_its_proof_and_gives_each_branch_a_frame() {
    let s = "(a -> b -> c) -> (a -> b) -> a -> c";
    let deck = germane(&["prove", s, "--format", "beamer"], "").out;
    assert!(
        deck.starts_with("\\documentclass[aspectratio=169]{beamer}") && deck.contains("<12->"),
        "{deck}"
    );
    for branch in 1..=4 {
        assert_eq!(deck.matches(&format!("{{Counters on branch {branch}}}")).count(), 1);
    }
    let frames = germane(&["prove", s, "--format", "beamer", "--fragment"], "").out;
    assert!(frames.contains("\\begin{frame}") && !frames.contains("\\begin{document}"));
}

#[test]
fn the_map_of_logics_goes_to_a_file_in_the_format_of_its_ending() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in
        [("map.svg", "<svg"), ("map.tex", "\\documentclass"), ("map.tsv", "logic\tverdict")]
    {
        let ran = germane_in(folder.path(), &["logics", "a -> a", "--output", name], "");
        assert_eq!((ran.code, &*ran.out), (0, ""));
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().contains(start), "{name}");
    }
    assert!(!germane(&["logics", "a -> a", "--fragment"], "").out.contains("\\documentclass"));
}

#[test]
fn a_wrong_fitch_proof_is_exported_with_its_mark_and_still_refused() {
    let folder = tempfile::tempdir().unwrap();
    let paradox =
        "1 | p hyp\n2 | | q hyp\n3 | | p reit 1\n4 | q -> p ->I 2-3\n5 p -> q -> p ->I 1-4\n";
    fs::write(folder.path().join("paradox.txt"), paradox).unwrap();
    let ran = germane_in(folder.path(), &["prove", "paradox.txt"], "");
    assert!(
        ran.code == 2 && ran.out.starts_with("wrong proof") && ran.out.contains('✗'),
        "{ran:?}"
    );
    assert!(ran.err.contains("line 4"), "{ran:?}");
}

#[test]
fn with_contraposition_prefixing_and_suffixing_give_each_other_also_without_negation() {
    for (logic, axiom) in [("DW+suffixing", "CCpqCCrpCrq"), ("DW+prefixing", "CCpqCCqrCpr")] {
        assert_eq!(germane(&["prove", axiom, "--logic", logic], "").code, 0, "{logic}");
    }
}

#[test]
fn no_search_for_a_near_miss_is_said_to_have_stopped_where_none_was_made() {
    let said =
        germane(&["prove", "p | q, ~p |= q", "--part", "near-miss"], "").out.replace('\n', " ");
    assert!(said.contains("none is looked for") && !said.contains("did not finish"), "{said}");
}
