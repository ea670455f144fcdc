//! The logics around R: what is known of each, and how they lie within one another.

#![cfg(feature = "cli")]

mod support;

use fastrand::Rng;
use support::census::census;
use support::command::germane;
use support::random::{Signature, random_formula, random_theorem};

/// Whether each line is provable. Every verdict is checked again from its saved evidence.
fn theorems(logic: &str, sheet: &str) -> Vec<bool> {
    let results =
        germane(&["batch", "-", "--format", "json", "--logic", logic, "--timeout", "300"], sheet);
    let checked = germane(&["check", "-", "--timeout", "300"], &results.out);
    assert_eq!((results.code, checked.code), (0, 0), "{logic}: {}{}", results.err, checked.err);
    results.out.lines().map(|row| row.contains("\"verdict\":\"provable\"")).collect()
}

#[test]
fn each_logic_has_its_own_axioms_and_lacks_the_next() {
    let sheet = "(a -> b) -> (b -> c) -> a -> c\n(a -> a -> b) -> a -> b\n((a -> a) -> b) -> b\na -> (a -> b) -> b\na -> a -> a\n";
    for (logic, expected) in [
        ("T", [1, 1, 0, 0, 0]),
        ("E", [1, 1, 1, 0, 0]),
        ("RW", [1, 0, 1, 1, 0]),
        ("R", [1, 1, 1, 1, 0]),
        ("RM", [1; 5]),
    ] {
        assert_eq!(theorems(logic, sheet), expected.map(|holds| holds == 1), "{logic}");
    }
}

/// The oracle's first witness for the one stands for a huge proof; the others need a lemma about
/// outer hypotheses.
#[test]
fn a_verdict_alone_is_reached_where_the_first_attempt_is_too_large() {
    for (logic, sequent) in [
        ("E", "(a -> (b -> b) -> (a -> a) -> a) -> (a -> b -> b) -> (b -> a) -> a -> a"),
        ("R", "~a & a -> ~(b | a) | a * b * (a | (~~b -> b))"),
        ("R", "~a -> ~(~~(b | a) & (b -> ((c -> b) | b) & a))"),
    ] {
        assert!(
            germane(&["batch", "-", "--logic", logic, "--timeout", "300"], sequent)
                .out
                .contains(" provable"),
            "{sequent}"
        );
    }
}

#[test]
fn a_weaker_logic_proves_nothing_that_a_stronger_one_lacks() {
    let mut random = Rng::with_seed(1);
    let mut sheet = census(4);
    sheet.extend((0..150).map(|round| random_theorem(&mut random, 3 + round % 6, 3) + "\n"));
    let [t, e, rw, r, rm] = ["T", "E", "RW", "R", "RM"].map(|logic| theorems(logic, &sheet));
    let textbook: String = (0..1_500)
        .map(|round| {
            random_formula(&mut random, 2 + round % 5, Signature::TEXTBOOK).replace('f', "a") + "\n"
        })
        .collect();
    let [full_lr, full_r, full_rm] = ["LR", "R", "RM"].map(|logic| theorems(logic, &textbook));
    for (weaker, stronger) in
        [(&t, &e), (&e, &r), (&rw, &r), (&r, &rm), (&full_lr, &full_r), (&full_r, &full_rm)]
    {
        assert!(
            weaker.contains(&true)
                && weaker.iter().zip(stronger).all(|(weak, strong)| weak <= strong)
        );
    }
    assert!(t != e && e != r && rw != r && r != rm && full_r != full_rm);
}

#[test]
fn the_map_has_a_row_for_each_logic_that_takes_the_sequent() {
    let rows = germane(&["logics", "p & (q | r) -> p & q | r", "--format", "tsv"], "").out;
    let names = "FDE B DW DJ DK TW EW T E RW LR R RM intuitionistic classical".split(' ');
    let row = |name| format!("{name}\t{}provable\n", if name == "LR" { "un" } else { "" });
    assert_eq!(rows, format!("logic\tverdict\n{}", names.map(row).collect::<String>()));
    for (sequent, words) in [
        ("(a -> a -> b) -> a -> b", "RW, which lacks contraction"),
        ("a -> a -> a", "once mingle is added"),
        ("a -> (a -> b) -> b", "brings the atom a"),
        ("a -> b", "holds nowhere"),
    ] {
        let said = germane(&["logics", sequent], "").out.replace('\n', " ");
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn evidence_in_one_logic_is_none_in_another() {
    let proof = germane(&["prove", "a -> (a -> b) -> b", "--as", "fitch"], "").out;
    let refutation =
        germane(&["prove", "a -> (a -> b) -> b", "--logic", "E", "--format", "json"], "").out;
    let in_lr =
        germane(&["prove", "p & (q | r) -> p & q | r", "--logic", "LR", "--format", "json"], "")
            .out;
    for (work, logic, code) in [
        (&proof, "R", 0),
        (&proof, "RW", 0),
        (&proof, "E", 1),
        (&proof, "T", 1),
        (&refutation, "E", 0),
        (&refutation, "R", 1),
        (&in_lr, "LR", 0),
        (&in_lr, "R", 1),
    ] {
        assert_eq!(germane(&["check", "-", "--logic", logic], work).code, code, "{logic}: {work}");
    }
    assert!(germane(&["prove", "a * b -> a", "--logic", "T"], "").err.contains("this has ∘"));
}

#[test]
fn a_fitch_proof_is_focused_as_it_stands() {
    let detour = "1 | a -> a  hyp\n2 | | a  hyp\n3 | | a  ->E 1, 2\n4 | | a  ->E 1, 3\n5 | a -> a  ->I 2-4\n6 (a -> a) -> a -> a  ->I 1-5\n";
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("twice.txt");
    std::fs::write(&file, detour).unwrap();
    let term = germane(&["prove", file.to_str().unwrap(), "--as", "lambda"], "").out;
    assert!(term.contains("λx. λy. x (x y)"), "{term}");
}
