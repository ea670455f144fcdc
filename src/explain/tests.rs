use fastrand::Rng;

use super::*;
use crate::kernel::{Judgement, Rule, Standing};
use crate::search::{Distributor, Evidence, Question};
use crate::syntax::{Charset, FormulaId, Logic, Negation, Problem};
use crate::testing::{Signature, budget, problem, proof, random_formula};

/// Every other one may have additives, and is then asked in LR.
fn non_theorems(seed: u64, count: usize) -> impl Iterator<Item = Problem> {
    let (mut random, signatures) = (Rng::with_seed(seed), [Signature::MULTIPLICATIVE, Signature::EVERYTHING]);
    let problems = (0..).map(move |round| {
        problem(&random_formula(&mut random, 3 + round / 2 % 6, signatures[round % 2])).preferring(Logic::LR)
    });
    problems
        .filter(|problem| models::quick_truth_table(problem).is_none() && proof(problem).is_none())
        .take(count)
}

#[test]
fn the_sentence_comes_from_the_evidence() {
    for (text, sentence) in [
        ("a -> b -> a", "b is assumed and no proof can use it."),
        ("a -> a -> a", "a is assumed twice, and a proof can use it only once."),
        (
            "(a -> a -> b) -> a -> a -> a -> a -> b",
            "a is assumed 4 times, and a proof can use it only twice.",
        ),
        ("((a -> b) -> a) -> a", sentence::NEEDS_REDUCTIO),
        (
            "a -> b",
            "It is false when a is true and b is false. The antecedent and the consequent share no variable.",
        ),
        (
            "b -> a -> a",
            "b is assumed and no proof can use it. The antecedent and the consequent share no variable.",
        ),
        ("((b -> a) -> c) -> a -> c", "Every attempt has to assume b somewhere, and then leaves it unused."),
        (
            "(a -> c) -> (b -> c) -> !a -> !b -> c",
            "No proof uses both a → c and b → c: one of them has to go unused.",
        ),
        (
            "p -> q -> p & q",
            "The assumption p is used for the left half of p ∧ q but not for the right half, and both halves have to rest on the same assumptions.",
        ),
        (
            "p | q -> (q -> p) -> p",
            "The assumption q → p is used in the second case of p ∨ q but not in the first, and both cases have to rest on the same assumptions.",
        ),
        ("~a -> a -> b", "A proof would have to assume ¬b for a reductio, and then not use it."),
    ] {
        assert_eq!(Diagnosis::new(&problem(text), &budget()).sentence, sentence);
    }
}

#[test]
fn cores_are_minimal_near_misses_idle_and_repairs_are_provable() {
    let (mut cores, mut repairs) = (0, 0);
    for problem in non_theorems(1, 400) {
        let diagnosis = Diagnosis::new(&problem, &budget());
        if diagnosis.reason != Some(Reason::NeedsWeakening) {
            continue;
        }
        let question = Question::new(&problem, &Judgement::of(&problem.sequent), &budget()).unwrap();
        let provable_without = |let_off: Option<FormulaId>| {
            let owed = |counter| {
                Some(question.compiled.hypotheses[counter])
                    .is_some_and(|h| diagnosis.core.contains(&h) && Some(h) != let_off)
            };
            matches!(
                question.excusing(owed, &budget()).unwrap().decide(&budget()).unwrap(),
                Evidence::Witness(_)
            )
        };
        let text = problem.text(Charset::Ascii);
        assert!(
            !provable_without(None) && diagnosis.core.iter().all(|&member| provable_without(Some(member))),
            "{text}"
        );
        assert_eq!(diagnosis.near_miss.unwrap().standing(), Standing::NearMiss, "{text}");
        assert!(
            diagnosis.repairs.len() <= 4
                && diagnosis.repairs.iter().all(|repair| proof(&repair.problem).is_some()),
            "{text}"
        );
        cores += 1;
        repairs += usize::from(!diagnosis.repairs.is_empty());
    }
    assert!(cores > 200 && repairs > cores / 2, "{cores} {repairs}");
}

#[test]
fn every_attempt_at_a_dead_end_fails_and_the_walk_ends() {
    let (mut random, mut repeats) = (Rng::with_seed(2), 0);
    for problem in non_theorems(3, 150).chain(["(a -> a) -> a", "((a -> b) -> a) -> a"].map(problem)) {
        let mut trail = vec![Judgement::of(&problem.sequent)];
        while let Some((goal, earlier)) = trail.split_last() {
            let failures: Vec<_> = survey(&problem, goal, earlier, &budget())
                .attempts
                .into_iter()
                .map(|attempt| attempt.impasse.unwrap())
                .collect();
            repeats += failures.iter().filter(|impasse| matches!(impasse, Impasse::Repeat(_))).count();
            let Some(Impasse::Premise(next)) = random.choice(failures) else { break };
            trail.push(next);
            assert!(trail.len() < 200);
        }
    }
    assert!(repeats > 0);
}

#[test]
fn at_a_provable_sequent_some_attempt_succeeds() {
    let mut random = Rng::with_seed(4);
    for problem in (0..1_500).map(|round| {
        problem(&random_formula(&mut random, 3 + round % 5, Signature::EVERYTHING)).preferring(Logic::LR)
    }) {
        for step in
            proof(&problem).iter().flat_map(|proof| &proof.steps).filter(|step| step.rule != Rule::Atomic)
        {
            let attempts = survey(&problem, &step.conclusion, &[], &budget()).attempts;
            assert!(
                attempts.iter().any(|attempt| attempt.impasse.is_none()),
                "{}",
                problem.text(Charset::Ascii)
            );
        }
    }
}

#[test]
fn countermodels_are_as_small_as_can_be_and_named() {
    for (text, size, name) in [
        ("a -> b", 2, Some("the two-valued truth table")),
        ("a -> b -> a", 3, Some("RM3, the three-valued Sugihara matrix")),
        ("a -> a -> a", 4, Some("C4, the four-valued chain that refutes mingle")),
        ("(a -> b -> a) -> ((b -> b) -> a) -> a", 6, None),
    ] {
        let model = find_model(&problem(text), Reach::Any, &budget()).found.unwrap();
        assert_eq!((model.algebra().size(), model_name(model.algebra())), (size, name), "{text}");
    }
}

#[test]
fn the_stock_and_the_solver_agree_on_the_smallest_size() {
    for problem in non_theorems(5, 200).filter(|problem| !problem.features.bang) {
        let Some(model) = find_model(&problem, Reach::Stock, &budget()).found else { continue };
        let exists = |size| sat::search(&problem, size, false, &budget()).unwrap().is_some();
        let size = model.algebra().size();
        assert!(exists(size) && !(2..size).any(exists), "{}", problem.text(Charset::Ascii));
    }
}

#[test]
fn a_theorem_has_no_countermodel_and_a_wide_truth_table_is_searched_in_full() {
    assert!((2..=5).all(|size| {
        sat::search(&problem("!(a -> ~b) -> b * t -> ~a"), size, false, &budget()).unwrap().is_none()
    }));
    let wide = problem(&((0..20).map(|n| format!("~p{n} -> ")).collect::<String>() + "f"));
    assert!(models::quick_truth_table(&wide).is_none());
    assert_eq!(reason(&wide, &budget()).unwrap().unwrap().0, Reason::Falsifiable);
}

#[test]
fn commas_fuse_and_the_repair_conjoins_them() {
    for logic in [Logic::LR, Logic::R] {
        let diagnosis = Diagnosis::new(&problem("p, q |- p & q").preferring(logic), &budget());
        assert!(diagnosis.sentence.contains("commas of a sequent fuse"));
        assert_eq!(diagnosis.repairs[0].problem.text(Charset::Ascii), "p & q |- p & q");
    }
}

#[test]
fn nothing_has_both_a_proof_and_a_frame() {
    let (mut random, mut found) = (Rng::with_seed(6), [0; 2]);
    while found.iter().any(|&count| count < 150) {
        let (size, bang) = (random.usize(3..9), false);
        let negation = [Negation::Classical, Negation::Intuitionistic][random.usize(..2)];
        let problem =
            problem(&random_formula(&mut random, size, Signature { bang, ..Signature::EVERYTHING }))
                .with_negation(negation);
        let has_proof = match problem.distributes() {
            true => Distributor::new(&problem, &Judgement::of(&problem.sequent), false)
                .spread(&budget())
                .unwrap()
                .is_some(),
            false => proof(&problem).is_some(),
        };
        let has_frame = frames::find_frame(&problem, 3, &budget()).found.is_some();
        assert!(!(has_proof && has_frame), "{}", problem.text(Charset::Ascii));
        found = [found[0] + usize::from(has_proof), found[1] + usize::from(has_frame)];
    }
}

#[test]
fn a_frame_is_a_smallest_one() {
    for (text, size) in
        [("a -> b", 1), ("a -> b -> a", 2), ("p & ~p -> q", 2), ("(p | q) & ~p -> q", 2), ("a -> a -> a", 2)]
    {
        let frame = frames::find_frame(&problem(text), frames::LARGEST, &budget()).found;
        assert_eq!(frame.unwrap().worlds().size(), size, "{text}");
    }
}

#[test]
fn in_r_a_goal_that_only_lr_lacks_is_not_marked_unprovable() {
    for (text, in_r, in_lr) in [("p & (q | r) |- p & q | r", true, false), ("p, q |- p & q", false, false)] {
        let judged = |logic| {
            let problem = problem(text).preferring(logic);
            judge(&problem, &Judgement::of(&problem.sequent), false, &budget()).unwrap().is_some()
        };
        assert_eq!((judged(Logic::R), judged(Logic::LR)), (in_r, in_lr), "{text}");
    }
}

#[test]
fn disjunctive_syllogism_fails_by_explosion_however_it_is_put() {
    for (text, said) in [
        ("(p | q) & ~p -> q", "the case p reaches q only by explosion"),
        ("~p & (q | p) -> q", "the case p reaches q only by explosion"),
        ("p | q, ~p |- q", "the case p reaches q only by explosion"),
        ("~p -> p | q -> q", "the case p reaches q only by explosion"),
        ("p & (~p | q) -> q", "the case ¬p reaches q only by explosion"),
    ] {
        for logic in [Logic::R, Logic::LR] {
            let sentence = Diagnosis::new(&problem(text).preferring(logic), &budget()).sentence;
            assert!(sentence.contains(said), "{text}: {sentence}");
        }
    }
    // Here the case p has another way.
    assert!(!Diagnosis::new(&problem("q -> ~p -> p | q -> q"), &budget()).sentence.contains("explosion"));
}

#[test]
fn a_tautology_is_denied_a_near_miss_only_if_a_reductio_would_not_help() {
    let no_proof = "there is no proof even if assumptions may go unused";
    for (text, logic, negation, has_near_miss) in [
        ("(p -> q) | (q -> p)", Logic::R, Negation::Classical, true),
        ("((p -> q) -> p) -> p", Logic::LR, Negation::Classical, true),
        ("((p -> q) -> p) -> p", Logic::RM, Negation::Classical, true),
        ("((p -> q) -> p) -> p", Logic::R, Negation::Intuitionistic, false),
        ("((p -> q) -> p) -> p", Logic::E, Negation::Classical, false),
        ("p -> !p", Logic::R, Negation::Classical, false),
    ] {
        let diagnosis = Diagnosis::new(&problem(text).with_negation(negation).preferring(logic), &budget());
        assert_eq!(diagnosis.reason, Some(Reason::BeyondWeakening), "{text}");
        assert_eq!(diagnosis.sentence.contains(no_proof), !has_near_miss, "{text}");
        assert_eq!(
            diagnosis.near_miss.is_some_and(|proof| proof.uses(Rule::Reductio)),
            has_near_miss,
            "{text}"
        );
    }
}

#[test]
fn the_map_names_what_it_leaves_out_and_cites_no_line() {
    let said = |text| {
        let problem = problem(text);
        let decide = |place: Place| place.decide(&problem, Effort::Verdict, &budget());
        summary(&problem, &Place::all(&problem).into_iter().map(decide).collect::<Vec<_>>(), &budget())
    };
    assert_eq!(said("p -> p"), "It holds in every one of these logics.");
    assert_eq!(
        said("p & (p -> q) -> q"),
        "It holds in LR, R, RM, intuitionistic and classical logic. T, E and RW are left out: germane takes only atoms and → in them, and this has ∧."
    );
    assert!(said("t").contains("RM is left out"));
    assert!(
        said("p -> (p -> q) -> q").contains("not in E: its proof in R brings the atom p into a subproof")
    );
    assert!(said("((p -> p) -> q) -> q").contains("not in T: its proof in R applies (p → p) → q to p → p"));
    let in_rw = Diagnosis::new(&problem("(p -> p -> q) -> p -> q").preferring(Logic::RW), &budget());
    assert!(in_rw.sentence.contains("uses the hypothesis p more than once"), "{}", in_rw.sentence);
}
