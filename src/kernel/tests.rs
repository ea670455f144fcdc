//! Tests that the checkers reject wrong evidence, and that evidence counts only for its own
//! problem.

use std::sync::Arc;

use super::*;
use crate::prover::decide::{Answer, Effort, answer};
use crate::prover::derivations::{Distributor, OracleEvidence, OracleQuestion};
use crate::prover::models::{SearchDepth, find_model};
use crate::syntax::{Logic, Negation, Problem, read_formula};
use crate::testing::{budget, problem};

/// Whether the checker accepts one step, with its premises left open. Each sequent is written as
/// `context ; focus ; goal`, so `x,y;a;c` is `x, y, [a] ⊩ c`.
fn accepts(
    calculus: Calculus,
    negation: Negation,
    rule: Rule,
    premises: &[&str],
    conclusion: &str,
) -> bool {
    // The problem only supplies an arena, the logic R and the negation. The step has its own
    // sequents.
    let mut problem = problem("~a").with_negation(negation);
    let mut judgement = |text: &str| {
        let mut formula = |text: &str| read_formula(text, &mut problem.grow()).ok();
        let parts: Vec<_> = text.split(';').collect();
        let context = parts[0].split(',').filter_map(&mut formula).collect();
        Judgement { context, focus: formula(parts[1]), goal: formula(parts[2]).unwrap() }
    };
    let mut derivation = Derivation::new(calculus);
    let premises: Vec<_> = premises
        .iter()
        .map(|premise| derivation.push(Rule::Open, judgement(premise), &[]))
        .collect();
    let conclusion = judgement(conclusion);
    derivation.root = derivation.push(rule, conclusion.clone(), &premises);
    Proof::check(derivation, &conclusion, &problem, &budget()).is_ok()
}

/// Makes a test for each listed rule. Its first step is correct, and each of the others has to be
/// rejected. A step lists its premises and then its conclusion, with `/` between. In formulas, `*`
/// is fusion, `&` is ∧, `|` is ∨ and `~` is ¬.
macro_rules! steps {
    ($($name:ident, $calculus:ident $rule:ident: $good:expr, $($bad:expr),+;)+) => {$(
        #[test]
        fn $name() {
            let accepted = |step: &str| {
                let mut sequents: Vec<_> = step.split('/').collect();
                let conclusion = sequents.pop().unwrap();
                accepts(Calculus::$calculus, Negation::Classical, Rule::$rule, &sequents, conclusion)
            };
            assert!(accepted($good));
            $(assert!(!accepted($bad), "{}", $bad);)+
        }
    )+};
}

steps! {
    atomic_rejects_leftovers_and_compounds, Focused Atomic:
        ";a;a",
        "b;a;a", ";a;b", "a;;a", ";t;t", ";a*b;a*b", ";;a / ;a;a";
    focus_rejects_a_stranger_and_an_implication_goal, Focused Focus:
        "b;a;c / a,b;;c",
        "b;a;c / b;;c", ";a;c / a,b;;c", "b;a;d / a,b;;c", ";a;c->d / a;;c->d", "a,b;a;c / a,b;;c";
    contract_rejects_weakening_and_a_focus, Focused Contract:
        "a,a;;c / a;;c",
        "a;;c / a,a;;c", "a,b;;c / a;;c", "a,a;b;c / a;b;c", "a,a;;c->d / a;;c->d",
        "a,a,a;;c / a;;c";
    imp_left_rejects_a_lost_or_shared_hypothesis, Focused ImpLeft:
        "x;;a / y;b;c / x,y;a->b;c",
        "x;;a / ;b;c / x,y;a->b;c", "x;;a / x;b;c / x;a->b;c", "y;b;c / x;;a / x,y;a->b;c",
        ";;a / b;;c / ;a->b;c", ";;a / ;b;d / ;a->b;c", ";;d / ;b;c / ;a->b;c";
    imp_right_rejects_a_dropped_antecedent, Focused ImpRight:
        "x,a;;b / x;;a->b",
        "x;;b / x;;a->b", "a;;c / ;;a->b", "a;x;b / ;x;a->b";
    release_rejects_an_atom_an_implication_and_a_lost_focus, Focused Release:
        "a*b;;c / ;a*b;c",
        "a;;c / ;a;c", "a->b;;c / ;a->b;c", ";;c / ;t;c";
    fusion_left_rejects_half_a_fusion, Focused FusionLeft:
        "a,b;;c / a*b;;c",
        "a;;c / a*b;;c", "a,b;;c / a->b;;c";
    fusion_right_rejects_a_shared_context, Focused FusionRight:
        "x;;a / y;;b / x,y;;a*b",
        "x;;a / x;;b / x;;a*b", ";;b / ;;a / ;;a*b";
    truth_left_rejects_other_formulas, Focused TruthLeft:
        "a;;c / a,t;;c",
        "t;;c / a,t;;c", ";;c / !a;;c";
    truth_right_rejects_a_hypothesis, Focused TruthRight:
        ";;t",
        "a;;t", ";;a", ";t;t";
    derelict_rejects_a_plain_hypothesis, Focused Derelict:
        ";a;c / !a;;c",
        ";a;c / a;;c", ";b;c / !a;;c";
    weaken_rejects_a_plain_hypothesis, Focused Weaken:
        "b;;c / b,!a;;c",
        "!a;;c / b,!a;;c", ";;c / !a,!b;;c";
    promote_rejects_a_plain_hypothesis, Focused Promote:
        "!b;;a / !b;;!a",
        "b;;a / b;;!a", ";;a / !b;;!a";
    reductio_rejects_the_wrong_assumption, Focused Reductio:
        "x,~a;;f / x;;a",
        "x;;f / x;;a", "~b;;f / ;;a", "~a;;a / ;;a";
    and_right_rejects_a_shared_out_context, Focused AndRight:
        "x;;a / x;;b / x;;a&b",
        "x;;a / y;;b / x,y;;a&b", "x;;a / ;;b / x;;a&b", "x;;b / x;;a / x;;a&b";
    and_left_rejects_a_stranger_and_a_goal_that_comes_first, Focused AndLeft:
        "x;b;c / x;a&b;c",
        "x;d;c / x;a&b;c", ";a;c / x;a&b;c", ";a;c&c / ;a&b;c&c", ";a;c / ;a|b;c";
    or_right_rejects_a_lost_hypothesis, Focused OrRight:
        "x;;b / x;;a|b",
        ";;a / x;;a|b", "x;;c / x;;a|b", "x;;a / x;;a&b";
    or_left_rejects_uneven_cases, Focused OrLeft:
        "x,a;;c / x,b;;c / x,a|b;;c",
        "x,a;;c / b;;c / x,a|b;;c", "a;;c / a;;c / a|b;;c", "a;;c / b;;d / a|b;;c",
        "a;;c / b;;c / a&b;;c";
    top_right_rejects_other_goals, Focused TopRight:
        "a,b;;\\top",
        "a;;t", ";a;\\top";
    zero_left_rejects_other_hypotheses, Focused ZeroLeft:
        "a,0;;c",
        "f;;c", "0;;c->d", "0;a;c";
    dist_left_rejects_a_change_beside_the_disjunction, Focused DistLeft:
        "x&a&y;;c / x&b&y;;c / x&(a|b)&y;;c",
        "x&a;;c / y&b;;c / x&(a|b);;c", "x*a;;c / x*b;;c / x*(a|b);;c",
        "x&a;;c / x&a;;c / x&(a|b);;c", "a&a;;c / b&b;;c / (a|b)&(a|b);;c";
    dist_right_rejects_a_shared_out_context, Focused DistRight:
        "x;;c|a / x;;c|b / x;;c|a&b",
        "x;;c|a / ;;c|b / x;;c|a&b", "x;;c|a / x;;c|b / x;;c|a*b";
    focused_cut_rejects_a_focus, Focused Cut:
        "x;;a / y,a;;c / x,y;;c",
        ";x;a / a;;c / ;;c", ";;a / a;y;c / ;;c", "x;;a / x,a;;c / x;;c";
    identity_rejects_leftovers, Gentzen Identity:
        "a->b;;a->b",
        "a,b;;a", "a,a;;a", ";a;a";
    cut_rejects_an_unused_lemma, Gentzen Cut:
        "x;;a / y,a;;c / x,y;;c",
        "x;;a / y;;c / x,y;;c", "x;;a / y,a;;c / y;;c";
    unfocused_imp_left_rejects_an_unused_consequent, Gentzen ImpLeft:
        "x;;a / y,b;;c / x,y,a->b;;c",
        "x;;a / y;;c / x,y,a->b;;c", "x;;a / b;;c / x,y,a->b;;c";
}

#[test]
fn a_rule_is_rejected_outside_its_calculus_and_its_logic() {
    // Reductio needs a classical negation, `Identity` is only Gentzen's, and `Idle` is only
    // focused.
    assert!(!accepts(
        Calculus::Focused,
        Negation::Intuitionistic,
        Rule::Reductio,
        &["~a;;f"],
        ";;a"
    ));
    assert!(!accepts(Calculus::Focused, Negation::Classical, Rule::Identity, &[], "a;;a"));
    assert!(!accepts(Calculus::Gentzen, Negation::Classical, Rule::Idle, &[";;c"], "a;;c"));
}

/// The three-valued Sugihara matrix, with only the tables that cannot be left out.
fn rm3() -> Tables {
    Tables {
        designated: vec![1, 2],
        implication: vec![vec![2, 2, 2], vec![0, 1, 2], vec![0, 0, 2]],
        ..Tables::default()
    }
}

#[test]
fn a_table_that_breaks_a_law_is_rejected() {
    assert!(Algebra::check(Tables { bang: Some(vec![0, 1, 1]), ..rm3() }).is_ok());
    // Łukasiewicz's three values are an algebra without contraction, so they suit RW and not R.
    let lukasiewicz = vec![vec![2, 2, 2], vec![1, 2, 2], vec![0, 1, 2]];
    let linear =
        Algebra::check(Tables { designated: vec![2], implication: lukasiewicz, ..rm3() }).unwrap();
    assert!(
        linear.suits(&problem("a")).is_err_and(|error| error.to_string().contains("x ≤ x ∘ x"))
    );
    assert!(linear.suits(&problem("a").in_logic_if_possible(Logic::RW)).is_ok());
    // Each of these has one fault, and comes with a part of the error.
    for (tables, cause) in [
        (Tables { truth: Some(2), ..rm3() }, "designated iff"),
        (
            Tables { fusion: Some(vec![vec![0, 0, 0], vec![0, 1, 2], vec![0, 2, 1]]), ..rm3() },
            "law",
        ),
        (Tables { bang: Some(vec![0, 1, 2]), ..rm3() }, "!x ≤ t"),
        (Tables { falsity: Some(3), ..rm3() }, "out of range"),
        (Tables::default(), "no designated value"),
    ] {
        assert!(Algebra::check(tables).is_err_and(|error| error.contains(cause)), "{cause}");
    }
    // With fusion and t written out, any change to one entry of → breaks a law.
    for x in 0..3 {
        for y in 0..3 {
            for wrong in (0..3).filter(|&value| value != rm3().implication[x][y]) {
                let mut tables = Algebra::check(rm3()).unwrap().tables();
                tables.implication[x][y] = wrong;
                assert!(Algebra::check(tables).is_err());
            }
        }
    }
}

#[test]
fn a_countermodel_needs_the_right_negation_and_an_undesignated_value() {
    // With the greatest value for `f`, ¬¬a is always 2. So negation is not classical, and `¬¬a → a`
    // has the undesignated value 0 if a is 0. `refutes` takes the value of a.
    let algebra = Arc::new(Algebra::check(Tables { falsity: Some(2), ..rm3() }).unwrap());
    let refutes = |negation, value| {
        Countermodel::check(
            algebra.clone(),
            |_| value,
            &problem("~~a -> a").with_negation(negation),
        )
        .is_ok()
    };
    assert!(refutes(Negation::Intuitionistic, Some(0)));
    assert!(!refutes(Negation::Classical, Some(0)));
    // With 2 the formula is designated, 3 is no value, and `None` leaves the atom without one.
    assert!(
        [Some(2), Some(3), None].into_iter().all(|value| !refutes(Negation::Intuitionistic, value))
    );
}

#[test]
fn evidence_in_one_logic_is_no_verdict_in_another() {
    let in_r = problem("p & (q | r) -> p & q | r");
    let in_lr = in_r.in_logic_if_possible(Logic::LR);

    // R's proof of distribution is no proof in LR.
    let asked = Judgement::of(in_r.sequent());
    let proof =
        Distributor::new(&in_r, &asked, Effort::Evidence).spread(&budget()).unwrap().unwrap();
    assert!(
        Proof::check(
            Derivation::clone(&proof),
            &asked,
            &proof.problem().in_logic_if_possible(Logic::LR),
            &budget()
        )
        .is_err()
    );

    // The machine has no run, which refutes the sequent in LR but not in R.
    let certified = |problem: &Problem| {
        let question =
            OracleQuestion::of(Compiled::of(problem, &budget()).unwrap(), &budget()).unwrap();
        let Ok(OracleEvidence::Certificate(certificate)) = question.decide(&budget()) else {
            panic!("LR has no proof")
        };
        Certified::new(question.compiled, certificate).is_ok()
    };
    assert!(certified(&in_lr) && !certified(&in_r));

    // LR's countermodel does not distribute, so it is no model of R.
    let lattice = find_model(&in_lr, SearchDepth::Any, &budget()).found.unwrap();
    let moved = Countermodel::check(
        Arc::new(lattice.algebra().clone()),
        |atom| Some(lattice.value(atom)),
        &in_r,
    );
    assert!(moved.unwrap_err().contains("distributive"));
}

/// Two worlds, of which at least one is normal. Each triple holds two times in three.
fn two_random_worlds(problem: &Problem, random: &mut fastrand::Rng) -> Worlds {
    let mut worlds = Worlds::new(2).unwrap();
    // A set of worlds has one bit for each world. The star either exchanges the two or keeps both.
    worlds.normal = random.u32(1..4);
    worlds.star.rotate_left(random.usize(..2));
    for c in 0..2 {
        for b in 0..2 {
            for a in 0..2 {
                worlds.set([a, b, c], random.usize(..3) > 0);
            }
        }
    }
    worlds.truths = problem.variables().map(|atom| (atom, random.u32(..4))).collect();
    worlds
}

/// No random pair of worlds that passes for a frame of a logic refutes one of these axioms of it.
#[test]
fn the_conditions_on_frames_make_each_logics_axioms_true() {
    let mut random = fastrand::Rng::with_seed(1);
    let basic = ["(a -> b) -> (b -> c) -> a -> c", "(a -> b) -> (c -> a) -> c -> b", "a -> a"];
    let contraction = "(a -> a -> b) -> a -> b";
    for (logic, own) in [
        (Logic::T, &[contraction][..]),
        (Logic::E, &[contraction, "((a -> a) -> b) -> b"]),
        (Logic::RW, &["a -> (a -> b) -> b"]),
        (
            Logic::R,
            &[contraction, "a -> (a -> b) -> b", "(a -> ~b) -> b -> ~a", "~~a -> a", "a -> t -> a"],
        ),
        (Logic::RM, &["a -> a -> a"]),
    ] {
        for axiom in basic.iter().chain(own).map(|text| problem(text).in_logic_if_possible(logic)) {
            let mut frames = 0;
            for _ in 0..6_000 {
                let worlds = two_random_worlds(&axiom, &mut random);
                // A breach is a place where a condition on frames fails. Finding 1 is enough.
                if worlds.breaches(&axiom, 1).is_empty() {
                    frames += 1;
                }
                // `Frame::check` accepts only a frame that refutes the axiom, so it has to fail.
                assert!(
                    Frame::check(worlds, vec!["o".into(), "a".into()], &axiom, &budget()).is_err()
                );
            }
            // The test would show nothing if hardly any of the worlds met the conditions.
            assert!(frames > 10, "{logic}: {frames}");
        }
    }
}

#[test]
fn every_kind_of_refutation_is_bound_to_its_problem() {
    let mut kinds = rustc_hash::FxHashSet::default();
    for (text, logic, effort) in [
        ("a, b |- a", Logic::R, Effort::Evidence),
        ("a, b |- c", Logic::R, Effort::Verdict),
        ("a, b |- a & b", Logic::R, Effort::Verdict),
        ("a -> a -> b, a |- b", Logic::RW, Effort::Verdict),
    ] {
        let asked = problem(text).in_logic(logic).unwrap();
        let Answer::Unprovable(refutation) = answer(&asked, effort, &budget()) else {
            panic!("{text}")
        };
        kinds.insert(std::mem::discriminant(&refutation));
        let is_about = |text: &str, logic| {
            refutation.problem().is_same(&problem(text).in_logic(logic).unwrap())
        };
        assert!(is_about(text, logic), "{text}");
        assert!(!is_about(text, Logic::LR) && !is_about(&text.replace('b', "a"), logic), "{text}");
    }
    // The rows gave all four kinds: a certificate, a matrix, a frame and an exhausted search.
    assert_eq!(kinds.len(), 4);
}

#[test]
fn problems_are_the_same_only_with_the_same_negation_and_below_r_the_same_order() {
    let is_same = |one, other, logic| {
        problem(one).in_logic(logic).unwrap().is_same(&problem(other).in_logic(logic).unwrap())
    };
    assert!(is_same("a, a -> b |- b", "a -> b, a |- b", Logic::R));
    assert!(!is_same("a, a -> b |- b", "a -> b, a |- b", Logic::E));
    assert!(!is_same("a, a |- a", "a |- a", Logic::R));
    let classical = problem("~~a -> a");
    assert!(!classical.is_same(&classical.with_negation(Negation::Intuitionistic)));
}

/// With a triple that leads out of the frame, `a → a` would be false at the only world.
#[test]
fn a_frame_with_a_triple_past_its_last_world_is_rejected() {
    let identity = problem("a -> a");
    let mut worlds = Worlds::one();
    // As a set of worlds, 1 holds just the world 0. That is normal, and the atom is true there. The
    // world 1 in the second triple does not exist.
    worlds.normal = 1;
    worlds.add([0, 0, 0]);
    worlds.add([0, 0, 1]);
    worlds.truths = identity.variables().map(|atom| (atom, 1)).collect();
    assert!(Frame::check(worlds, vec!["o".into()], &identity, &budget()).is_err());
}

/// The root adds 2 to `x`, and only one branch can take 1 away, so no tree reaches the leaf.
#[test]
fn a_tree_that_lists_a_counter_twice_is_rejected() {
    let text = "counters x\nroot p\nleaf done\np -> q : x+2\nq -> done + r\nr -> done : x-1\n";
    let system = System::read(text).unwrap();
    let x = Counter::new(0);
    let step = |state, vector: &[(Counter, u64)], by, premises: &[usize]| RunStep {
        state,
        vector: vector.into(),
        by,
        premises: premises.iter().copied().map(StepId::new).collect(),
    };
    let fire = |rule: usize, vector: &[(Counter, u64)], premises: &[usize]| {
        step(system.rules[rule].from(), vector, Firing::Fire(rule), premises)
    };
    // `fire` takes a rule's index, the counters and the earlier steps that it leads to. The second
    // step lists `x: 1` twice, which the split would add up to 2, and its own rule would read as 1.
    let steps = vec![
        step(system.leaf, &[], Firing::Leaf, &[]),
        fire(2, &[(x, 1), (x, 1)], &[0]),
        fire(1, &[(x, 2)], &[0, 1]),
        fire(0, &[], &[2]),
    ];
    assert!(Run::check(steps, &system, SystemTask::Reach, &budget()).is_err());
}
