//! Tests of reading, editing and hinting, with the kernel as the judge.
//!
//! To keep the tables short, a proof or a model is written on one line, with " / " for each line
//! break. A *model answer* is the prover's own Fitch proof of a theorem.

use fastrand::Rng;

use super::subproofs::{first_line, last_line};
use super::*;
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::prover::models::{MATRICES, model_name, named_matrix};
use crate::prover::translate::{Terms, UncheckedFitch};
use crate::syntax::{Dialect, Logic, Negation};
use crate::testing::{Signature, budget, problem, random_formula};

/// Reads and checks a proof. Returns "accepted", or the reason for the refusal.
fn judged(text: &str, logic: Logic, negation: Negation) -> String {
    let attempt = TypedProof::read(
        &text.replace(" / ", "\n"),
        Dialect { logic, negation, ..Dialect::default() },
        &budget(),
    );
    attempt
        .and_then(|attempt| attempt.check(&budget()))
        .map_or_else(|rejection| rejection.to_string(), |_| "accepted".into())
}

#[test]
fn rules_are_accepted_in_the_spellings_and_layouts_of_other_books() {
    for text in [
        "1. | x  Hyp. / |--- / 2) x => x  1–1, =>I",
        "1 │ x ∧ y {1} hyp / 2 │ y {1} ∧ E 1 / 3 │ x ^E 1 / 4 │ y & x /\\I 2 3 / \
         5 x & y -> y & x ∅ \\toIntro 1 - 4",
        "1 | x -> ~x premise / 2 | ~x  -I 1",
        "1 x -> z premise / 2 x -> z rep 1 / 3 ~z pr / 4 ~x MT 3, 2 / 5 ~~~x DN 4 / 6 ~x DN 5",
        "1 (x -> z) & (y -> z) premise / 2 x v y premise / 3 x -> z &E 1 / 4 y -> z &E 1 / \
         5 z vE 2, 3, 4",
        "1 x | x premise / 2 | x hyp / 3 | x hyp / 4 x |E 1, 2-2, 3-3",
        "1 x o y premise / 2 | x hyp / 3 | y hyp / 4 | y * x oI 3, 2 / 5 y * x oE 1, 2-4",
        "1 0 premise / 2 x premise / 3 y 0E 1, 2 / 4 \\top \\topI 3",
        "1 x -> 0 premise / 2 t tI / 3 x -> 0 tE 2, 1",
        "1 !x premise / 2 !y premise / 3 x !E 1 / 4 x !W 2, 3 / 5 !x !I 4",
        "1 ~x -> x premise / 2 | ~x hyp / 3 | x ->E 1, 2 / 4 | f ~E 2, 3 / 5 x RAA 2-4",
        "1 ~y Given / 2 | y & x AS / 3 | y and elim 2 / 4 | _|_ ⊥I 1, 3 / \
         5 ~(y & x) Negation Introduction 2-4",
        "1 ~y P / 2 | y & x Sup / 3 | y Simp 2 / 4 | ~y R 1 / 5 ~(y & x) ~I 2-4",
        "1 | y & ~y hyp / 2 ~(y & ~y) ~I 1-1",
        "1 x -> y premise / 2 ~y premise / 3 ~x Modus Tollens 1, 2",
        "1. x v x{1} A / 2. x{2} A / 3. x{3} A / 4. x{1} 1,2,2,3,3 vE / 5. x v x -> x 4,1 CP",
        "1 x | x {1} premise / 2 | x {2} hyp / 3 | x {2} hyp / 4 x {1} |E 2-2, 3-3, 1",
        "1. x * y hyp / 2. x hyp / 3. y hyp / 4. y * x *I 2, 3 / 5. y * x *E 2-4, 1 / \
         6. x * y -> y * x ->I 1-5",
        "1 x premise / 2 t tI / 3 x tE 1, 2",
        "| 1 hyp / 1 -> 1 ->I 1-1",
    ] {
        assert_eq!(judged(text, Logic::R, Negation::Classical), "accepted", "{text}");
    }
}

/// Each row has a proof, its logic, and how the judgement has to start.
#[test]
fn a_refusal_names_the_first_wrong_line_and_says_why() {
    const E: Logic = Logic::E;
    const LR: Logic = Logic::LR;
    const R: Logic = Logic::R;
    const RW: Logic = Logic::RW;
    const T: Logic = Logic::T;
    // This proves the axiom of assertion, which RW has, and E and T lack.
    let assertion = "1 | x hyp / 2 | | x -> y hyp / 3 | | y ->E 2, 1 / \
         4 | (x -> y) -> y ->I 2-3 / 5 x -> (x -> y) -> y ->I 1-4";
    for (text, logic, expected) in [
        (
            "1 | x hyp / 2 | | y hyp / 3 | | x reit 1 / 4 | y -> x ->I 2-3 / 5 x ?? 9",
            R,
            "line 4: →I discharges hypothesis 2, but line 3 does not use it",
        ),
        ("1 x premise / 2 y premise / 3 x & y &I 1, 2", R, "line 3: ∧I needs both sides"),
        ("1 | x hyp / 2 | x -> x ->I 1-1", R, "line 2: the subproof from line 1 is still open"),
        (
            "1 | x hyp / 2 | | y hyp / 3 x -> y ->I 1-2",
            R,
            "line 3: the subproof from line 1 ends inside",
        ),
        (
            "1 | x hyp / 2 | | y hyp / 3 | x reit 1 / 4 | z hyp / 5 | y -> y ->I 2-2",
            R,
            "line 5: the subproof 2–2 lies in",
        ),
        ("1 | x hyp", R, "line 1: the proof ends inside"),
        ("1 x hyp / 2 | y hyp", R, "line 1: a hypothesis opens a subproof"),
        (
            "1 x hyp / 2 y hyp / 3 y -> x ->I 2, 1",
            R,
            "line 3: line 1 comes before the hypothesis in line 2",
        ),
        (
            "1 x & ~x pr / 2 | y hyp / 3 | x &E 1 / 4 | ~x &E 1 / 5 ~y ~I 2-4",
            R,
            "line 5: ¬I discharges hypothesis 2",
        ),
        ("1 | x hyp / 2 | | ~x hyp / 3 | x reit 1 / 4 ~x ~I 1-3", R, "line 4: ¬I needs f"),
        ("1 | x {1} hyp / 2 | x {2} hyp", R, "line 2: the proof ends inside"),
        ("1 | x {1} hyp / 2 | x {3} hyp", R, "line 2: its indices are {2}, not {3}"),
        ("1 ~(x | y) premise / 2 ~x & ~y De Morgan 1", R, "line 2: De Morgan is an unknown rule"),
        ("1 x premise / 2 x -> A", R, "line 2: it gives no rule"),
        ("1 x premise / 2 x", R, "line 2: it gives no rule"),
        ("1 x premise / 3 x reit 1", R, "line 2: it is numbered 3"),
        ("1 x premise / 2 x -> reit 1", R, "line 2: its formula cannot be read"),
        ("1 x premise / 2 x reit 2", R, "line 2: it cites 2"),
        ("1 x premise / 2 x reit 99999999999999999999999", R, "line 2: it cites"),
        ("1 x premise / 2 !x !I 1", R, "line 2: !I needs"),
        ("1 x premise / 2 y open 1", R, "line 2: it is still open"),
        ("1 x & (y | z) premise / 2 x & y | z dist 1", LR, "line 2: LR has no rule dist"),
        (assertion, E, "line 3: it brings the atom x"),
        (assertion, T, "line 3: the implication in line 2"),
        (assertion, RW, "accepted"),
        ("1 x premise / 2 x -> y premise / 3 y ->E 1, 2", E, "line 3: it brings the atom x"),
        (
            "1 x -> x -> y premise / 2 x premise / 3 x -> y ->E 1, 2 / 4 y ->E 3, 2",
            RW,
            "line 4: lines 3 and 2 both use",
        ),
        ("1 | x hyp / 2 | y open / 3 x -> y ->I 1-2", R, "line 2: it is still open"),
        ("1 x premise / 2 x & x &I 1, 1 / 3 x &E 2", T, "line 2: T has no rule"),
    ] {
        let judgement = judged(text, logic, Negation::Classical);
        assert!(judgement.starts_with(expected), "{text}: {judgement}");
    }
    assert!(judged("1 ~~x premise / 2 x DN 1", R, Negation::Intuitionistic).contains("classical"));
}

/// Returns the model answers to `count` random theorems of LR. Each test has its own `seed`.
fn model_answers(seed: u64, count: usize) -> Vec<TypedProof> {
    let mut random = Rng::with_seed(seed);
    let mut found = Vec::new();
    while found.len() < count {
        let size = random.usize(3..9);
        let problem = problem(&random_formula(&mut random, size, Signature::EVERYTHING))
            .in_logic_if_possible(Logic::LR);
        let Answer::Provable(theorem) = answer(&problem, Effort::Verdict, &budget()) else {
            continue;
        };
        let terms = Terms::new(&problem, theorem.derivation().unwrap()).unwrap();
        let written = UncheckedFitch::new(&terms);
        found.push(TypedProof::of_lines(&written.problem, written.lines));
    }
    found
}

/// Damages right proofs at random. Whatever is still accepted has to be a proof of a theorem.
#[test]
fn no_damage_makes_a_proof_of_a_non_theorem() {
    let mut random = Rng::with_seed(2);
    let mut accepted = 0;
    for attempt in model_answers(1, 120) {
        let text = attempt.text();
        assert_eq!(judged(&text, Logic::LR, Negation::Classical), "accepted", "{text}");
        let lines: Vec<Vec<_>> =
            text.lines().map(|line| line.split_whitespace().collect()).collect();
        let words = lines.concat();
        for _ in 0..40 {
            let mut lines = lines.clone();
            // About half of the time, the end of the proof is cut off.
            lines.truncate(random.usize(1..=2 * lines.len()));
            let line = random.choice(&mut lines).unwrap();
            let place = random.usize(1..line.len());
            // One word after the line's number is added, dropped or replaced, or none is.
            let dropped = place..place + random.usize(..2);
            let word = random.choice(words.iter().copied());
            let added = if random.usize(..4) > 0 { word } else { None };
            line.splice(dropped, added);
            let damaged: String = lines.iter().map(|line| line.join(" ") + "\n").collect();
            let Ok(proof) = TypedProof::read(&damaged, Dialect::default(), &budget())
                .and_then(|attempt| attempt.check(&budget()))
            else {
                continue;
            };
            assert_eq!(
                answer(proof.problem(), Effort::Verdict, &budget()).verdict(),
                Verdict::Provable,
                "{damaged}"
            );
            accepted += 1;
        }
    }
    // The test would show little if nearly every damaged proof were refused.
    assert!(accepted > 50, "{accepted}");
}

#[test]
fn any_start_of_a_model_answer_can_be_continued_to_a_proof() {
    for attempt in model_answers(3, 100) {
        for length in 0..attempt.lines.len() {
            let start = TypedProof { lines: attempt.lines[..length].into(), ..attempt.clone() };
            // The cursor is on the last line that is kept. A hint comes with a whole finished
            // proof.
            let finished = start.hint(length, &budget()).map(|hint| hint.finished.unwrap());
            assert!(finished.is_ok_and(|proof| proof.check(&budget()).is_ok()), "{}", start.file());
        }
    }
}

#[test]
fn step_by_step_hints_come_to_a_proof() {
    for model in model_answers(4, 100) {
        let mut edit = Edit { proof: TypedProof::blank(&model.problem), cursor: 0 };
        // Each round takes the hinted step, until the proof is accepted. 200 steps have to do.
        for _ in 0..200 {
            if edit.proof.check(&budget()).is_err() {
                let hint = edit.proof.hint(edit.cursor, &budget());
                edit = hint
                    .unwrap_or_else(|cause| panic!("{cause}\n{}", edit.proof.file()))
                    .step
                    .unwrap();
            }
        }
        assert!(edit.proof.check(&budget()).is_ok(), "{}", edit.proof.file());
    }
}

#[test]
fn no_edit_leaves_a_citation_of_a_line_that_is_not_there() {
    let mut random = Rng::with_seed(6);
    for mut attempt in model_answers(5, 100) {
        for _ in 0..8 {
            let number = random.usize(1..=attempt.lines.len());
            // The line is deleted, given a bar more or less, or moved up or down. A change that is
            // not possible leaves the proof as it is.
            match random.usize(..4) {
                0 => attempt.remove(number),
                1 => {
                    attempt.indent(number, random.isize(-1..=1));
                }
                2 => {
                    attempt.shift(number, Direction::Up);
                }
                _ => {
                    attempt.shift(number, Direction::Down);
                }
            }
            // This adds the conclusion as a last open line if the proof no longer ends in it.
            attempt = attempt.with_conclusion();
            let is_there = |number| (1..=attempt.lines.len()).contains(&number);
            for &cite in attempt.lines.iter().flat_map(|typed| &typed.line.cites) {
                let has_both_ends = is_there(first_line(cite)) && is_there(last_line(cite));
                assert!(has_both_ends, "{}", attempt.text());
            }
        }
    }
}

/// Each theorem comes with the number of lines that its model answer should have.
#[test]
fn model_answers_have_no_needless_lines() {
    for (text, length) in [
        ("~p -> ~p", 2),
        ("(~p -> p) -> p", 7),
        ("~~p -> p", 3),
        ("p -> ~~p", 3),
        ("(p -> ~p) -> ~p", 3),
        // With one reiteration.
        ("(p -> q) -> ~q -> ~p", 6),
        ("(p | q) & (p | r) -> p | q & r", 21),
        ("p | q -> p | q", 2),
        ("(s -> p & q) -> s -> p & q", 2),
        ("p & (q | r) -> p & q | p & r", 3),
        ("p & (q | r) -> p & q | r", 3),
    ] {
        let Answer::Provable(theorem) = answer(&problem(text), Effort::Evidence, &budget()) else {
            panic!("{text}")
        };
        let written = UncheckedFitch::new(
            &Terms::new(theorem.problem(), theorem.derivation().unwrap()).unwrap(),
        );
        assert_eq!(written.lines.len(), length, "{text}");
    }
}

#[test]
fn a_typed_countermodel_is_judged_and_reads_back() {
    let judged = |text: &str| {
        let model =
            TypedModel::read(&text.replace(" / ", "\n"), None, Dialect::default(), &budget())
                .map_err(|cause| cause.to_string())?;
        // Printing the model and reading it again gives the same text.
        assert_eq!(
            TypedModel::read(&model.text(), None, Dialect::default(), &budget())
                .map_err(|cause| cause.to_string())?
                .text(),
            model.text()
        );
        model
            .check(&budget())
            .map(|_| "accepted".to_owned())
            .map_err(|rejection| rejection.to_string())
    };
    // This lacks only one triple and a valuation to be a countermodel. Each row has a text, and a
    // part of its judgement.
    let frame =
        "refutes x -> y -> x / worlds w0 w1 / normal w0 / access w0 w0 w0, w0 w1 w1; w1 w0 w1";
    for (text, expected) in [
        (format!("{frame} / access w1 w1 w1 / true x: w0 / true y: w1"), "accepted"),
        (format!("{frame} / true x: w0"), "it lacks the triple w1 w1 w1"),
        (format!("{frame} / access w1 w1 w1"), "true at every normal world"),
        (format!("{frame} / access w1 w1 w2"), "line 5: w2 is not among"),
        (format!("{frame} / access w1 w1"), "triples"),
        (format!("{frame} / value x: 1"), "the other kind"),
        (
            "Refutes: x | ~x / Worlds: o, a / normal o / star oa / access ooo, oaa, aoa, aaa"
                .into(),
            "contraposition fails",
        ),
        ("refutes x -> x -> x / matrix c4 / value x = 2*".into(), "accepted"),
        ("refutes x -> x -> x / matrix RM3 / value x: 2".into(), "designated"),
        ("refutes x -> y / matrix RM3 / value x: 3".into(), "0 to 2"),
        ("refutes x -> y / matrix RM3 / value x: 2".into(), "y has no value"),
        ("refutes ~~x -> x / matrix G3 / value x: 1".into(), "not classical"),
    ] {
        let (Ok(judgement) | Err(judgement)) = judged(&text);
        assert!(judgement.contains(expected), "{text}: {judgement}");
    }
}

#[test]
fn every_named_matrix_is_an_algebra_that_goes_by_its_name() {
    for (name, description) in MATRICES {
        assert_eq!(model_name(&named_matrix(name).unwrap()), Some(description));
    }
}

/// `x ↔ y` may be read as the fusion or as the conjunction of its two implications. A proof may use
/// ∘I on it or ∧E, but not both.
#[test]
fn an_equivalence_has_one_reading_throughout_whichever_is_right() {
    for (text, expected) in [
        ("1 x <-> y premise / 2 x -> y &E 1", "accepted"),
        ("1 x <-> y premise / 2 x -> y /\\E 1", "accepted"),
        ("1 (x <-> y) /\\ z premise / 2 x <-> y /\\E 1", "accepted"),
        ("# 3 & 4 / 1 x -> y premise / 2 y -> x premise / 3 x <-> y *I 1, 2", "accepted"),
        (
            "1 x -> y premise / 2 y -> x premise / 3 x <-> y *I 1, 2 / 4 (x <-> y) | z ∨I 3",
            "accepted",
        ),
        ("#! goal x <-> y |- x -> y / 1 x <-> y premise / 2 x -> y &E 1", "accepted"),
        ("#! goal x <-> y |- x -> y / 1 (x -> y) & (y -> x) premise / 2 x -> y &E 1", "accepted"),
        (
            "1 x -> y premise / 2 y -> x premise / 3 x <-> y *I 1, 2 / 4 x -> y &E 3",
            "line 4: ∧E needs",
        ),
        ("1 x <-> y premise / 2 x -> y &E 1 / 3 y reit 2", "line 3: "),
        ("1 x ↔ y premise / 2 y -> x ↔E 1 / 3 x -> y <->E 1 / 4 y <-> x <=>I 3, 2", "accepted"),
        ("1 x <-> y premise / 2 y premise / 3 x <->E 2, 1", "accepted"),
        ("1 | x hyp / 2 | x hyp / 3 x <-> x <->I 1-1, 2-2", "accepted"),
    ] {
        let judgement = judged(text, Logic::R, Negation::Classical);
        assert!(judgement.starts_with(expected), "{text}: {judgement}");
    }
}

/// The rules for ↔ rest on this. It is tested in the weakest logic that has them.
#[test]
fn the_readings_of_an_equivalence_imply_each_other() {
    let [fusion, conjunction] = ["*", "&"].map(|sign| format!("((x -> y) {sign} (y -> x))"));
    for text in [format!("{fusion} |- {conjunction}"), format!("{conjunction} |- {fusion}")] {
        let problem = problem(&text).in_logic_if_possible(Logic::LR);
        assert_eq!(answer(&problem, Effort::Verdict, &budget()).verdict(), Verdict::Provable);
    }
}

/// Each row has some right lines, a bad step that follows them, and a part of the refusal.
#[test]
fn every_rule_refuses_its_bad_steps_by_name() {
    // These are the lines before an ∨E, with both cases, and before a ∘E, with both hypotheses.
    let cases = "x | y premise / | x hyp / | y | x |I 2 / | y hyp / | y | x |I 4";
    let halves = "x * y premise / | x hyp / | y hyp";
    let mut refused = std::collections::BTreeSet::new();
    for (lines, step, expected) in [
        ("x premise", "y reit 1", "reit gives x, not y"),
        ("x premise", "y rep 1", "rep gives x, not y"),
        ("| x hyp", "y -> x ->I 1-1", "→I gives the implication from x to x"),
        ("x premise", "x -> x ->I 1", "→I is written"),
        ("x -> y premise / y premise", "x ->E 1, 2", "→E needs an implication and its antecedent"),
        ("x -> y premise / x premise", "z ->E 1, 2", "→E gives y, not z"),
        ("x premise", "x & y &I 1, 1", "∧I gives the conjunction"),
        ("x * y premise", "x &E 1", "∧E needs a conjunction in line 1"),
        ("x & y premise", "z &E 1", "∧E gives x or y, not z"),
        ("(x & y) & z premise", "x &E 1", "∧E gives x ∧ y or z, not x"),
        ("x & y premise / z premise", "x &E 1, 2", "∧E is written ∧E i"),
        ("x premise", "y | z |I 1", "∨I gives a disjunction with x on one side"),
        ("x premise", "x & y |I 1", "∨I gives a disjunction"),
        ("x premise / y premise", "x | y |I 1, 2", "∨I is written ∨I i"),
        (cases, "y | x |E 1, 2-3, 2-3", "∨E needs one case for x and one for y"),
        (cases, "x |E 1, 2-3, 4-5", "∨E gives y ∨ x, not x"),
        (cases, "y | x |E 1, 2-3", "∨E is written"),
        (&cases.replacen('|', "&", 1), "y | x |E 1, 2-3, 4-5", "∨E needs a disjunction in line 1"),
        (
            "x | y premise / | x hyp / | y hyp",
            "x |E 1, 2-2, 3-3",
            "∨E have to end alike, not in x and y",
        ),
        (
            "x | y premise / y -> x premise / | x hyp",
            "x |E 1, 3-3, 2",
            "∨E needs both sides to rest on the same",
        ),
        (
            "x | y premise / z premise / | x hyp / | z reit 2 / | y hyp / | z reit 2",
            "z |E 1, 3-4, 5-6",
            "∨E discharges hypothesis 3",
        ),
        ("x | y premise / z premise", "z |E 1, 2, 2", "∨E needs an implication in line 2"),
        (
            "x -> y premise",
            "x <-> y <->I 1, 1",
            "↔I needs one way from x to y, and one from y to x",
        ),
        (
            "x -> y premise / y -> x premise",
            "x <-> z <->I 1, 2",
            "↔I gives the equivalence of x and y",
        ),
        ("x premise / | x hyp / | x reit 1", "x <-> x <->I 2-3, 2-3", "↔I discharges hypothesis 2"),
        ("(x -> y) * (z -> x) premise", "x -> y <->E 1", "↔E needs an equivalence in line 1"),
        ("x <-> y premise", "x <->E 1", "↔E gives an implication between x and y"),
        ("x <-> y premise / z premise", "y <->E 1, 2", "↔E with two lines needs"),
        ("x <-> y premise / x premise", "x <->E 1, 2", "↔E gives y, not x"),
        ("x | y & z premise", "x dist 1", "dist needs the form"),
        ("x & (y | z) premise", "x & y | y dist 1", "dist gives"),
        ("x -> ~y premise", "~y ~I 1", "¬I needs the form A → ¬A in line 1"),
        ("~x -> x premise", "x ~I 1", "¬I needs the form A → ¬A"),
        ("x -> ~x premise", "x ~I 1", "¬I gives ¬x, not x"),
        ("x -> y premise / ~x premise", "~y MT 1, 2", "MT gives ¬A from A → B and ¬B"),
        ("x -> y premise / ~y premise", "x MT 1, 2", "MT gives ¬A from A → B and ¬B"),
        ("x -> y premise", "~x MT 1", "MT is written MT i, j"),
        ("~x premise", "x DN 1", "DN gives the same formula"),
        (
            "f premise / | ~x hyp / | f reit 1",
            "x RAA 2-3",
            "RAA discharges hypothesis 2, but line 3 does not use it",
        ),
        ("| ~x hyp", "x RAA 1-1", "RAA needs f"),
        (
            "x premise / | ~x hyp / | f ->E 2, 1",
            "y RAA 2-3",
            "RAA gives the opposite of its hypothesis",
        ),
        ("f premise", "x RAA 1", "RAA is written RAA i–j"),
        ("x premise / y premise", "x & y *I 1, 2", "∘I gives the fusion of the two"),
        ("x premise / y premise", "x * z *I 1, 2", "∘I gives the fusion of the two"),
        ("x premise", "x * x *I 1", "∘I is written ∘I i, j"),
        (&format!("{halves} / | x reit 2"), "x *E 1, 2-4", "∘E discharges hypothesis 3"),
        (&format!("{halves} / | y * x *I 3, 2"), "x *E 1, 2-4", "∘E gives y ∘ x, not x"),
        (
            "x & y premise / | x hyp / | y hyp / | x * y *I 2, 3",
            "x * y *E 1, 2-4",
            "∘E needs the fusion of the two hypotheses",
        ),
        ("x * y premise / | x hyp", "x *E 1, 2-2", "∘E is written"),
        ("x premise", "x tI", "tI gives t, not x"),
        ("x premise / y premise", "y tE 1, 2", "tE needs t in line 1"),
        ("x premise", "y \\topI 1", "⊤I gives ⊤, not y"),
        ("f premise", "y 0E 1", "0E needs 0 in line 1"),
        ("!x premise", "!y !I 1", "!I gives the same formula with !"),
        ("x premise", "x !E 1", "!E needs a ! formula"),
        ("x premise / y premise", "y !W 1, 2", "!W needs a ! formula"),
    ] {
        let text = format!("{lines} / {step}");
        let judgement = judged(&text, Logic::R, Negation::Classical);
        let place = format!("line {}: ", text.split(" / ").count());
        assert!(
            judgement.starts_with(&place) && judgement.contains(expected),
            "{text}: {judgement}"
        );
        refused.extend(expected.split(' ').next().map(String::from));
    }
    // Each refusal starts with the label of its rule, so this counts the rules that are covered.
    // They are all but the assumptions and `open`.
    assert_eq!(refused.len(), 24);
    // Only a classical negation lets RAA conclude `x` from the hypothesis `¬x`.
    let reductio = "x premise / | ~x hyp / | f ->E 2, 1 / x RAA 2-3";
    assert!(
        judged(reductio, Logic::R, Negation::Intuitionistic)
            .starts_with("line 4: RAA takes a negation away")
    );
}

/// Reads an unfinished proof of a sequent in R.
fn attempt_at(sequent: &str, text: &str) -> TypedProof {
    TypedProof::read_for(&text.replace(" / ", "\n"), &problem(sequent), &budget()).unwrap()
}

/// These are the worked examples in the headers of `hint.rs`, `mend.rs` and `plan.rs`. The nudge
/// says what kind of step to take, and the detail gives the whole new line.
#[test]
fn the_documented_hints_are_given() {
    for (sequent, text, nudge, detail) in [
        ("p & q -> p", "p & q -> p open", "work backwards from the goal by →I", None),
        (
            "p & q -> p",
            "| p & q hyp / | p open / p & q -> p ->I 1-2",
            "the next rule is ∧E",
            Some("write p by ∧E 1"),
        ),
        (
            "p -> q, p |- q",
            "p -> q premise / p premise / q ->E 1, 1",
            "in line 3, cite 2 in place of 1",
            None,
        ),
        (
            "p, q |- p * q",
            "p premise / q premise / p open / q open / p * q *I 3, 4",
            "the next rule is rep",
            Some("write p by rep 1"),
        ),
    ] {
        let cursor = 1;
        let hint = attempt_at(sequent, text).hint(cursor, &budget()).unwrap();
        assert_eq!((hint.nudge.as_str(), hint.detail.as_deref()), (nudge, detail), "{text}");
    }
}

/// This is the worked example in the header of `offer.rs`.
#[test]
fn the_documented_offers_are_made() {
    let cursor = 2;
    let picked = [1];
    let offers =
        attempt_at("p & q |- q", "p & q premise / q open").offers(cursor, &picked, &budget());
    let listed: Vec<_> =
        offers.iter().map(|offer| (offer.rule.label(), offer.meets_goal)).collect();
    // First comes ∧E for `q`, which takes the place of the open line. Then come ∧E for `p` and a
    // copy of line 1, which do not.
    assert_eq!(listed, [("∧E", true), ("∧E", false), ("reit", false)]);
}
