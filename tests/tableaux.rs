//! The logics from FDE and B up, their tableaux, and the checker of those.

#![cfg(feature = "cli")]

mod support;

use fastrand::Rng;
use germane::{Logic, Options, Verdict, View};
use serde_json::{Value, json};
use support::census::census;
use support::command::germane;
use support::random::{Signature, random_formula};

const AXIOMS: [(&str, &str); 11] = [
    ("contraposition", "(a -> ~b) -> b -> ~a"),
    ("excluded-middle", "a | ~a"),
    ("syllogism", "(a -> b) & (b -> c) -> a -> c"),
    ("prefixing", "(a -> b) -> (c -> a) -> c -> b"),
    ("suffixing", "(a -> b) -> (b -> c) -> a -> c"),
    ("idempotence", "a & (a -> b) -> b"),
    ("contraction", "(a -> a -> b) -> a -> b"),
    ("reductio", "(a -> ~a) -> ~a"),
    ("necessity", "((a -> a) -> b) -> b"),
    ("permutation", "a -> (a -> b) -> b"),
    ("mingle", "a -> a -> a"),
];

/// What `prove --as tableau` says, once `check` has accepted it.
fn result(sequent: &str, logic: &str) -> Value {
    let ran = germane(
        &[
            "prove",
            sequent,
            "--logic",
            logic,
            "--as",
            "tableau",
            "--format",
            "json",
            "--timeout",
            "300",
        ],
        "",
    );
    assert_eq!(germane(&["check", "-"], &ran.out).code, 0, "{sequent} in {logic}: {ran:?}");
    serde_json::from_str(&ran.out).unwrap()
}

fn holds(sequent: &str, logic: &str) -> bool {
    result(sequent, logic)["verdict"] == "provable"
}

fn options(logic: Logic) -> Options {
    let mut options = Options::default();
    options.logic = logic;
    options.timeout = std::time::Duration::from_secs(300);
    options
}

#[test]
fn each_axiom_fails_in_b_and_needs_just_its_postulate() {
    for (postulate, axiom) in AXIOMS {
        assert!(result(axiom, "B")["explanation"]["frame"].is_object(), "{axiom}");
        let logic = format!("B+{postulate}");
        let proved = result(axiom, &logic);
        assert_eq!((&proved["format"], &proved["logic"]), (&json!(3), &json!(logic)));
        assert_eq!(proved["tableau"]["postulates"], json!([postulate]));
        let refusal = germane(&["check", "-", "--logic", "B"], proved.to_string());
        assert!(
            refusal.code == 1
                && refusal.out.contains(&format!("B lacks the postulate {postulate}")),
            "{refusal:?}"
        );
    }
}

#[test]
fn each_named_logic_has_its_axioms_and_no_others() {
    for (logic, expected) in [
        ("DW", "10000000000"),
        ("DJ", "10100000000"),
        ("DK", "11100000000"),
        ("TW", "10011000000"),
        ("EW", "10011000100"),
        ("RW", "10011000110"),
        ("T", "11111111000"),
        ("E", "11111111100"),
        ("R", "11111111110"),
        ("RM", "11111111111"),
    ] {
        let found: String =
            AXIOMS.iter().map(|(_, axiom)| if holds(axiom, logic) { '1' } else { '0' }).collect();
        assert_eq!(found, expected, "{logic}");
    }
}

#[test]
fn verdicts_respect_the_inclusions() {
    use Logic::{B, DJ, DK, DW, E, EW, R, RW, T, TW};
    let mut random = Rng::with_seed(27);
    let mut formula =
        |size| random_formula(&mut random, size, Signature::TEXTBOOK).replace('f', "a");
    let mut differences = 0;
    for round in 0..1_500 {
        let sequent = match round % 3 {
            0 => format!("{}, {} |= {}", formula(1), formula(2), formula(round % 4)),
            _ => format!("{} -> {}", formula(1 + round % 3), formula(1 + round % 4)),
        };
        let holds =
            |logic| germane::decide(&sequent, &options(logic)).unwrap() == Verdict::Provable;
        for chain in [&[B, DW, DJ, DK, T, E, R][..], &[DW, TW, T], &[TW, EW, E], &[EW, RW, R]] {
            let verdicts: Vec<_> = chain.iter().map(|&logic| holds(logic)).collect();
            assert!(verdicts.is_sorted(), "{sequent}: {chain:?} {verdicts:?}");
            differences += usize::from(verdicts.first() != verdicts.last());
        }
    }
    assert!(differences > 30, "{differences}");
}

#[test]
fn what_the_other_provers_prove_has_a_tableau() {
    let mut random = Rng::with_seed(28);
    let signature = Signature { bang: false, units: false, ..Signature::EVERYTHING };
    let mut cases: Vec<_> = (0..600)
        .map(|round| (random_formula(&mut random, 2 + round % 4, signature), Logic::R))
        .collect();
    for formula in census(3).lines().chain(census(4).lines()) {
        cases.extend(
            [Logic::T, Logic::E, Logic::RW, Logic::R].map(|logic| (formula.to_owned(), logic)),
        );
    }
    let mut theorems = 0;
    for (formula, logic) in cases {
        let outcome = germane::prove(&formula, &options(logic)).unwrap();
        if outcome.verdict() == Verdict::Provable {
            let tableau = outcome.export(View::Tableau, germane::Format::Text);
            assert!(tableau.is_ok_and(|text| text.contains("× ")), "{formula} in {logic}");
            theorems += 1;
        }
    }
    assert!(theorems > 70, "{theorems}");
}

#[test]
fn truth_is_preserved_where_premises_need_not_be_used() {
    for (sequent, first) in [
        ("a, b |= a & b", "FDE"),
        ("a -> b \\models ~b -> ~a", "B"),
        ("(a -> b) & c, a ⊨ b", "B"),
        ("(a -> b) | b, a |= b", "T"),
        ("a -> (a -> b) |= a -> b", "T"),
        ("a -> (b -> c) |= b -> (a -> c)", "R"),
        ("a |= b -> b -> b", "RM"),
        ("a, ~a |= b", "none"),
    ] {
        let logics =
            ["FDE", "B", "T", "R", "RM"].into_iter().skip(usize::from(sequent.contains("->")));
        assert_eq!(
            logics.into_iter().find(|logic| holds(sequent, logic)).unwrap_or("none"),
            first,
            "{sequent}"
        );
    }
    assert_eq!(germane(&["prove", "a, b |= a & b", "--logic", "LR"], "").code, 0);
    assert_eq!(result("a, b |- a & b", "B")["explanation"]["as_consequence"], "a, b |= a & b");
    // The formula for it is false at n, where q is not true; but p is not true at every normal
    // world.
    let loose = "refutes p |= q\nworlds n m\nnormal n m\naccess n n n, m m m\ntrue p: n\n";
    assert!(
        germane(&["check", "-"], loose)
            .out
            .contains("the premise p has to be true at every normal world")
    );
}

#[test]
fn evidence_for_implication_is_none_for_the_other_connectives() {
    let fitch = "1 | p & q hyp\n2 | p &E 1\n3 p & q -> p ->I 1-2\n";
    for logic in ["B", "E", "RW"] {
        assert_eq!(germane(&["check", "-", "--logic", logic], fitch).code, 1, "{logic}");
        let proof = germane(&["prove", "a -> ~~a", "--format", "json"], "").out;
        assert_eq!(germane(&["check", "-", "--logic", logic], proof).code, 1, "{logic}");
        assert!(holds("a -> ~~a", logic) && holds("(a <-> b) -> b -> a", logic));
        for (sequent, sign) in
            [("a -> f", "has f"), ("a + b", "has fission"), ("a * b", "has ∘"), ("t", "has t")]
        {
            assert!(
                germane(&["prove", sequent, "--logic", logic], "").err.contains(sign),
                "{sequent}"
            );
        }
    }
    let row = "refutes p | ~p\nmatrix FDE\nvalue p: neither\n";
    for (logic, code) in [("FDE", 0), ("RW", 0), ("DK", 1), ("R", 1)] {
        assert_eq!(germane(&["check", "-", "--logic", logic], row).code, code, "{logic}");
    }
}

#[test]
fn fde_is_its_four_values() {
    let mut random = Rng::with_seed(29);
    /// The formula, and for each row whether it is true and whether it is false.
    fn part(random: &mut Rng, size: usize) -> (String, u16, u16) {
        if size == 0 {
            return [("p".into(), 0xFF00, 0xF0F0), ("q".into(), 0xCCCC, 0xAAAA)][random.usize(..2)]
                .clone();
        }
        let (left, holds, fails) = part(random, size - 1);
        let (right, also_holds, also_fails) = part(random, size / 2);
        match random.usize(..3) {
            0 => (format!("~{left}"), fails, holds),
            1 => (format!("({left} & {right})"), holds & also_holds, fails | also_fails),
            _ => (format!("({left} | {right})"), holds | also_holds, fails & also_fails),
        }
    }
    for round in 0..300 {
        let [premise, conclusion] = [round % 3, round % 4].map(|size| part(&mut random, size));
        let sequent = format!("{} {} {}", premise.0, ["|=", "|-", "->"][round % 3], conclusion.0);
        let outcome = germane::prove(&sequent, &options(Logic::FDE)).unwrap();
        assert_eq!(
            outcome.verdict() == Verdict::Provable,
            premise.1 & !conclusion.1 == 0,
            "{sequent}"
        );
        germane::check(&outcome.json().unwrap(), &Options::default()).unwrap();
    }
    assert_eq!(result("p, p ⊃ q |- q", "FDE")["sequent"], "p, ~p | q |= q");
}

#[test]
fn values_go_by_their_names_too() {
    for (values, code) in [
        (["both", "false"], 0),
        (["1", "0"], 0),
        (["0", "-1"], 0),
        (["+1", "-1"], 1),
        (["i", "t"], 1),
    ] {
        let typed = format!(
            "refutes p & ~p -> q\nmatrix RM3\nvalue p: {}\nvalue q: {}\n",
            values[0], values[1]
        );
        assert_eq!(germane(&["check", "-"], typed).code, code, "{values:?}");
    }
}

#[test]
fn an_open_branch_refutes_what_no_small_frame_does() {
    let others = |own| {
        (0..14).filter(|&other| other != own).map(|other| format!("p{other}")).collect::<Vec<_>>()
    };
    let cases: Vec<_> =
        (0..14).map(|own| format!("(p{own} -> {})", others(own).join(" | "))).collect();
    assert_eq!(germane::decide(&cases.join(" | "), &options(Logic::B)), Ok(Verdict::Unprovable));
}

/// Each case changes one field of the first step that has these words in its JSON.
#[test]
fn the_checker_names_a_bad_step_of_each_rule() {
    const UNFIT: &str = "its rule does not fit";
    const UNGIVEN: &str = "only those that its rule gives";
    const OLD: &str = "is not new";
    let suffixing = ("(a -> b) -> (b -> c) -> a -> c", "TW");
    let distribution = ("p & (q | r) -> p & q | p & r", "B");
    let middle = ("a | ~a", "DK");
    let detachment = ("a, a -> b |= b", "B");
    let fusion = ("(a -> b -> c) -> a * b -> c", "R");
    for (name, (sequent, logic), words, field, value, refusal) in [
        (
            "a root with another formula",
            middle,
            "root",
            "branches",
            json!([["normal 0", "a, -0"]]),
            UNGIVEN,
        ),
        (
            "a false → whose one world is old",
            suffixing,
            "\"worlds\":[\"1\"]",
            "worlds",
            json!(["0"]),
            OLD,
        ),
        (
            "a false → whose two worlds are one",
            suffixing,
            "[\"2\",\"3\"]",
            "worlds",
            json!(["2", "2*"]),
            OLD,
        ),
        (
            "the normal rule at another world",
            suffixing,
            "[\"2\",\"3\"]",
            "cites",
            json!([4, 1]),
            UNFIT,
        ),
        (
            "a true → with another world's triple",
            suffixing,
            "b, +6\"]",
            "cites",
            json!([3, 8]),
            UNFIT,
        ),
        ("a postulate whose world is old", suffixing, "suffixing", "worlds", json!(["3"]), OLD),
        (
            "a postulate on triples that do not meet",
            suffixing,
            "suffixing",
            "cites",
            json!([8, 5]),
            UNFIT,
        ),
        (
            "a postulate that the logic lacks",
            suffixing,
            "suffixing",
            "rule",
            json!("contraction"),
            "TW lacks",
        ),
        (
            "a star where no ¬ occurs",
            suffixing,
            "suffixing",
            "rule",
            json!("contraposition"),
            UNFIT,
        ),
        (
            "a true ∧ that gives too much",
            distribution,
            "q | r, +1\"]",
            "branches",
            json!([["q, +1"]]),
            UNGIVEN,
        ),
        (
            "a false ∧ with one branch",
            distribution,
            "[\"q, -1\"]",
            "branches",
            json!([["p, -1"]]),
            "has to be 2",
        ),
        (
            "a true ∨ with one case twice",
            distribution,
            "[\"r, +1\"]",
            "branches",
            json!([["q, +1"], ["q, +1"]]),
            UNGIVEN,
        ),
        (
            "a false ∨ that gives a truth",
            middle,
            "\"~a, -0\"",
            "branches",
            json!([["a, +0"]]),
            UNGIVEN,
        ),
        ("a ¬ that stays at its world", middle, "a, +0*", "branches", json!([["a, +0"]]), UNGIVEN),
        ("heredity with no order", middle, "heredity", "cites", json!([2, 1]), UNFIT),
        ("a clash of a line with itself", middle, "clash", "cites", json!([2, 2]), UNFIT),
        ("a line from below", middle, "clash", "cites", json!([2, 99]), "not on its branch"),
        ("a premise that is none", detachment, "\"premise\":\"a\"", "premise", json!("b"), UNFIT),
        (
            "a premise at a world not known to be normal",
            detachment,
            "\"premise\":\"a\"",
            "cites",
            json!([2]),
            UNFIT,
        ),
        (
            "an atom as a rule for every world",
            detachment,
            "\"premise\":\"a -> b\"",
            "premise",
            json!("a"),
            UNFIT,
        ),
        ("a true ∘ whose worlds are old", fusion, "R 4 5 2", "worlds", json!(["1", "5"]), OLD),
        (
            "a false ∘ with no triple",
            ("a -> b -> a * b", "R"),
            "[\"a, -1\"]",
            "cites",
            json!([7]),
            UNFIT,
        ),
        ("a false t at no normal world", ("t", "R"), "connective", "cites", json!([2]), UNFIT),
    ] {
        let mut proved = result(sequent, logic);
        let steps = proved["tableau"]["steps"].as_array_mut().unwrap();
        steps.iter_mut().find(|step| step.to_string().contains(words)).expect(name)[field] = value;
        let ran = germane(&["check", "-"], proved.to_string());
        assert!(ran.code == 1 && ran.out.contains(refusal), "{name}: {ran:?}\n{proved}");
    }
    let mut proved = result(distribution.0, "B");
    proved["tableau"]["steps"].as_array_mut().unwrap().pop();
    assert!(germane(&["check", "-"], proved.to_string()).out.contains("a branch is still open"));
    assert!(
        germane(&["check", "-", "--logic", "LR"], result(distribution.0, "B").to_string())
            .out
            .contains("LR has no")
    );
}

#[test]
fn exercises_their_keys_and_grades_work_in_each_logic() {
    for logic in ["FDE", "B", "DK", "TW", "B+suffixing"] {
        let folder = tempfile::tempdir().unwrap();
        let sheet =
            germane(&["exercises", "--logic", logic, "--count", "4", "--seed", "1"], "").out;
        let results = germane(&["batch", "-", "--format", "json"], &sheet).out;
        let answers: String = results
            .lines()
            .zip(1..)
            .map(|(result, label)| format!("== {label}\n{result}\n"))
            .collect();
        std::fs::write(folder.path().join("answers.txt"), answers).unwrap();
        let graded =
            germane(&["grade", "-", folder.path().to_str().unwrap(), "--format", "tsv"], &sheet)
                .out;
        let count = |kind| graded.matches(&format!("correct\t{kind}")).count();
        assert_eq!([count("proof"), count("refutation")], [2, 2], "{graded}");
        let key = germane(&["batch", "-", "--format", "latex", "--explain"], &sheet).out;
        assert_eq!(key.matches("closes").count(), if logic == "FDE" { 4 } else { 2 }, "{key}");
    }
}

#[test]
fn a_frame_with_no_star_refutes_no_theorem_of_a_sum_with_mingle() {
    let necessity = "((a -> a) -> b) -> b";
    let proved = result(necessity, "T+mingle");
    assert_eq!((&proved["verdict"], &proved["format"]), (&json!("provable"), &json!(4)));
    assert_eq!(result("a -> a -> a", "T+mingle")["format"], 3);
    assert!(result("a -> b -> a", "T+mingle")["explanation"]["frame"]["star"].is_array());

    // It meets every postulate of T+mingle that does not speak of the star.
    let frame = "worlds o x y\nnormal o\ntrue a: o\ntrue b: o y\n\
        access ooo, oxo, oxx, oxy, oyy, xoo, xoy, xxo, xxx, xxy, xyy, yoy, yxy, yyy\n";
    let typed = format!("refutes {necessity}\n{frame}");
    let starless = "B+prefixing+suffixing+contraction+mingle";
    assert_eq!(germane(&["check", "-", "--logic", starless], &typed).code, 0);
    let refusal = germane(&["check", "-", "--logic", "T+mingle"], &typed);
    assert!(refusal.code == 1 && refusal.out.contains("even where no ¬ occurs"), "{refusal:?}");
    let saved = result(necessity, starless).to_string();
    assert_eq!(germane(&["check", "-", "--logic", "T+mingle"], saved).code, 1);

    // The second exercise really is unprovable, so the answer that was right keeps its mark.
    let folder = tempfile::tempdir().unwrap();
    let right = "worlds o x\nnormal o\naccess ooo, oxx, xoo, xox, xxx\ntrue c: o\n";
    std::fs::write(folder.path().join("answers.txt"), format!("== 1\n{frame}== 2\n{right}"))
        .unwrap();
    let sheet = format!("#! logic T+mingle\n{necessity}\n(a -> b) -> c -> c\n");
    let graded =
        germane(&["grade", "-", folder.path().to_str().unwrap(), "--format", "tsv"], sheet).out;
    assert!(graded.contains("\t1\tinvalid") && graded.contains("\t2\tcorrect"), "{graded}");
}

#[test]
fn below_r_a_search_for_matrices_says_whose_it_tried() {
    let explanation = &result("a -> (a -> b) -> b", "B")["explanation"];
    assert_eq!(
        (&explanation["searched_to"], &explanation["searched_among"]),
        (&json!(5), &json!("matrices of R"))
    );
}

/// The manual warns of both.
#[test]
fn several_normal_worlds_make_a_difference_from_priests_book() {
    assert!(!holds("~(p & (p -> q)) | q", "DK"));
    assert!(holds("p |= (p -> p) -> p", "E") && holds("p |= (p -> q) -> q", "B+necessity"));
}
