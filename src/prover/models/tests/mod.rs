//! Tests the searches for models against known smallest sizes, against one another, and against
//! the search for proofs.

mod star;

use fastrand::Rng;

use super::*;
use crate::kernel::{Countermodel, Judgement};
use crate::prover::derivations::{Distributor, Effort};
use crate::support::budget::Meter;
use crate::syntax::{Charset, Negation};
use crate::testing::{Signature, budget, non_theorems, problem, proof, random_formula};

#[test]
fn countermodels_are_as_small_as_can_be_and_named() {
    for (text, size, name) in [
        ("a -> b", 2, Some("the two-valued truth table")),
        ("a -> b -> a", 3, Some("RM3, the three-valued Sugihara matrix")),
        ("a -> a -> a", 4, Some("C4, the four-valued chain that refutes mingle")),
        ("(a -> b -> a) -> ((b -> b) -> a) -> a", 6, None),
    ] {
        let model = find_model(&problem(text), SearchDepth::Any, &budget()).found.unwrap();
        assert_eq!((model.algebra().size(), model_name(model.algebra())), (size, name), "{text}");
    }
}

/// The *stock* is the list of all algebras for R with up to five values.
#[test]
fn the_stock_and_the_solver_agree_on_the_smallest_size() {
    for problem in non_theorems(5, 200).filter(|problem| !problem.features().bang) {
        let Some(model) = find_model(&problem, SearchDepth::Stock, &budget()).found else {
            continue;
        };
        let exists =
            |size| sat::search(&problem, size, sat::AlgebraKind::Any, &budget()).unwrap().is_some();
        let size = model.algebra().size();
        assert!(exists(size) && !(2..size).any(exists), "{}", problem.text(Charset::Ascii));
    }
}

#[test]
fn the_solver_finds_a_valuation_just_where_trying_all_does() {
    let mut random = Rng::with_seed(7);
    let mut refuted = 0;
    let mut unrefuted = 0;
    for round in 0..400 {
        let [premise, goal] =
            [2, 5].map(|size| random_formula(&mut random, size, Signature::EVERYTHING));
        let turnstile = ["|-", "|="][round % 2];
        let problem = problem(&format!("{premise} {turnstile} {goal}"));
        let algebras =
            stock::algebras(3 + round % 3).iter().filter(|algebra| algebra.suits(&problem).is_ok());
        for algebra in algebras.step_by(3).take(6) {
            let tried =
                Countermodel::first_in(algebra, &problem, &mut Meter::new(&budget())).unwrap();
            let solved =
                valuation::refuting_in(algebra, &problem, &problem.as_one_formula(), &budget())
                    .unwrap();
            assert_eq!(tried.is_some(), solved.is_some(), "{}", problem.text(Charset::Ascii));
            if solved.is_some() {
                refuted += 1;
            } else {
                unrefuted += 1;
            }
        }
    }
    assert!(refuted > 50 && unrefuted > 50, "{refuted} refuted, {unrefuted} not");
}

#[test]
fn a_theorem_has_no_countermodel_and_a_wide_truth_table_is_searched_in_full() {
    let theorem = problem("!(a -> ~b) -> b * t -> ~a");
    for size in 2..=5 {
        assert!(sat::search(&theorem, size, sat::AlgebraKind::Any, &budget()).unwrap().is_none());
    }
    // The only false row makes all twenty atoms false.
    let wide = problem(&((0..20).map(|n| format!("~p{n} -> ")).collect::<String>() + "f"));
    assert!(quick_truth_table(&wide).is_none());
    assert!(truth_table(&wide, &budget()).unwrap().is_some());
}

#[test]
fn nothing_has_both_a_proof_and_a_frame() {
    let mut random = Rng::with_seed(6);
    let signature = Signature { bang: false, ..Signature::EVERYTHING };
    let mut proofs = 0;
    let mut frames = 0;
    while proofs < 150 || frames < 150 {
        let size = random.usize(3..9);
        let negation = [Negation::Classical, Negation::Intuitionistic][random.usize(..2)];
        let problem =
            problem(&random_formula(&mut random, size, signature)).with_negation(negation);
        let has_proof = if problem.distributes() {
            Distributor::new(&problem, &Judgement::of(problem.sequent()), Effort::Verdict)
                .spread(&budget())
                .unwrap()
                .is_some()
        } else {
            proof(&problem).is_some()
        };
        let has_frame = find_frame(&problem, 3, &budget()).found.is_some();
        assert!(!(has_proof && has_frame), "{}", problem.text(Charset::Ascii));
        if has_proof {
            proofs += 1;
        }
        if has_frame {
            frames += 1;
        }
    }
}

#[test]
fn a_frame_is_a_smallest_one() {
    for (text, size) in [
        ("a -> b", 1),
        ("a -> b -> a", 2),
        ("p & ~p -> q", 2),
        ("(p | q) & ~p -> q", 2),
        ("a -> a -> a", 2),
    ] {
        let frame = find_frame(&problem(text), MOST_WORLDS, &budget()).found;
        assert_eq!(frame.unwrap().worlds().size(), size, "{text}");
    }
}
