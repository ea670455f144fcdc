//! Tests of the explanations: their sentences, and that what they claim is so.
//!
//! `non_theorems(seed, count)` gives random classical tautologies that LR does not prove.

use fastrand::Rng;

use super::*;
use crate::kernel::{Judgement, Refutation, Rule, Standing};
use crate::prover::decide::{Answer, Effort, MapLogic, answer, judge};
use crate::prover::derivations::{OracleEvidence, OracleQuestion};
use crate::support::budget::MILLISECOND;
use crate::syntax::{Charset, FormulaId, Logic, Negation};
use crate::testing::{Signature, budget, non_theorems, problem, proof, random_formula};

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
            "The antecedent and the consequent share no variable. It is false when a is true and \
             b is false.",
        ),
        (
            "b -> a -> a",
            "The antecedent and the consequent share no variable. b is assumed and no proof can \
             use it.",
        ),
        (
            "((b -> a) -> c) -> a -> c",
            "Every attempt has to assume b somewhere, and then leaves it unused.",
        ),
        (
            "(a -> c) -> (b -> c) -> !a -> !b -> c",
            "No proof uses every copy of both a → c and b → c: one has to go unused.",
        ),
        (
            "p -> q -> p & q",
            "The assumption p is used for the left half of p ∧ q but not for the right half, and \
             both halves have to rest on the same assumptions.",
        ),
        (
            "p | q -> (q -> p) -> p",
            "The assumption q → p is used in the second case of p ∨ q but not in the first, and \
             both cases have to rest on the same assumptions.",
        ),
        ("~a -> a -> b", "A proof would have to assume ¬b for a reductio, and then not use it."),
    ] {
        assert_eq!(Diagnosis::new(&problem(text), &budget()).sentence, sentence);
    }
}

#[test]
fn cores_are_minimal_near_misses_idle_and_repairs_are_provable() {
    let mut cores = 0;
    let mut repairs = 0;
    for problem in non_theorems(1, 400) {
        let diagnosis = Diagnosis::new(&problem, &budget());
        if diagnosis.reason != Some(Reason::NeedsWeakening) {
            continue;
        }
        let question =
            OracleQuestion::new(&problem, &Judgement::of(problem.sequent()), &budget()).unwrap();
        // Only the core is owed here, and one member of it may be excused as well.
        let has_run_excusing = |let_off: Option<FormulaId>| {
            let owed = |counter| {
                let hypothesis = question.compiled.hypotheses[counter];
                diagnosis.core.contains(&hypothesis) && Some(hypothesis) != let_off
            };
            matches!(
                question.excusing(owed, &budget()).unwrap().decide(&budget()).unwrap(),
                OracleEvidence::Witness(_)
            )
        };
        let text = problem.text(Charset::Ascii);
        // The core alone blocks a proof, and it is minimal: to excuse any one member gives a run.
        assert!(
            !has_run_excusing(None)
                && diagnosis.core.iter().all(|&member| has_run_excusing(Some(member))),
            "{text}"
        );
        assert_eq!(diagnosis.near_miss.unwrap().standing(), Standing::NearMiss, "{text}");
        assert!(
            diagnosis.repairs.len() <= 4
                && diagnosis.repairs.iter().all(|repair| proof(&repair.problem).is_some()),
            "{text}"
        );
        cores += 1;
        if !diagnosis.repairs.is_empty() {
            repairs += 1;
        }
    }
    // The sample is not vacuous: many problems had a core, and most of those had a repair.
    assert!(cores > 200 && repairs > cores / 2, "{cores} {repairs}");
}

#[test]
fn every_attempt_at_a_dead_end_fails_and_the_walk_ends() {
    let mut random = Rng::with_seed(2);
    let mut repeats = 0;
    for problem in
        non_theorems(3, 150).chain(["(a -> a) -> a", "((a -> b) -> a) -> a"].map(problem))
    {
        // Walk at random from one failing premise to the next.
        let mut trail = vec![Judgement::of(problem.sequent())];
        while let Some((goal, earlier)) = trail.split_last() {
            // `survey` tries every move at the goal. An *impasse* says why a move fails, so the
            // `unwrap` asserts that each one does.
            let failures: Vec<_> = survey(&problem, goal, earlier, &budget())
                .attempts
                .into_iter()
                .map(|attempt| attempt.impasse.unwrap())
                .collect();
            repeats +=
                failures.iter().filter(|impasse| matches!(impasse, Impasse::Repeat(_))).count();
            let Some(Impasse::Premise(next)) = random.choice(failures) else { break };
            trail.push(next);
            assert!(trail.len() < 200);
        }
    }
    // Some attempts failed by coming back to an earlier goal, so the test has met loops.
    assert!(repeats > 0);
}

#[test]
fn at_a_provable_sequent_some_attempt_succeeds() {
    let mut random = Rng::with_seed(4);
    for round in 0..1_500 {
        let text = random_formula(&mut random, 3 + round % 5, Signature::EVERYTHING);
        let problem = problem(&text).in_logic_if_possible(Logic::LR);
        let Some(proof) = proof(&problem) else { continue };
        for step in proof.steps.iter().filter(|step| step.rule != Rule::Atomic) {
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
fn commas_fuse_and_the_repair_conjoins_them() {
    for logic in [Logic::LR, Logic::R] {
        let diagnosis =
            Diagnosis::new(&problem("p, q |- p & q").in_logic_if_possible(logic), &budget());
        assert!(diagnosis.sentence.contains("commas of a sequent fuse"));
        assert_eq!(diagnosis.repairs[0].problem.text(Charset::Ascii), "p & q |- p & q");
    }
}

#[test]
fn in_r_a_goal_that_only_lr_lacks_is_not_marked_unprovable() {
    for (text, in_r, in_lr) in
        [("p & (q | r) |- p & q | r", true, false), ("p, q |- p & q", false, false)]
    {
        // `judge` gives a proof of the goal, or `None` if it has none.
        let is_provable_in = |logic| {
            let problem = problem(text).in_logic_if_possible(logic);
            judge(&problem, &Judgement::of(problem.sequent()), Effort::Verdict, &budget())
                .unwrap()
                .is_some()
        };
        assert_eq!((is_provable_in(Logic::R), is_provable_in(Logic::LR)), (in_r, in_lr), "{text}");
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
            let sentence =
                Diagnosis::new(&problem(text).in_logic_if_possible(logic), &budget()).sentence;
            assert!(sentence.contains(said), "{text}: {sentence}");
        }
    }
    // Here the case p has another way.
    assert!(
        !Diagnosis::new(&problem("q -> ~p -> p | q -> q"), &budget())
            .sentence
            .contains("explosion")
    );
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
        let diagnosis = Diagnosis::new(
            &problem(text).with_negation(negation).in_logic_if_possible(logic),
            &budget(),
        );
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
fn the_map_says_where_a_sequent_fails_and_names_the_logics_that_it_leaves_out() {
    // This is the summary that goes with the map of logics.
    let said = |text| {
        let problem = problem(text);
        let decide = |place: MapLogic| place.decide(&problem, Effort::Verdict, &budget());
        map_summary(
            &problem,
            &MapLogic::all(&problem).into_iter().map(decide).collect::<Vec<_>>(),
            &budget(),
        )
    };
    assert_eq!(said("p -> p"), "It holds in every one of these logics.");
    assert_eq!(said("p & (p -> q) -> q"), "It holds in R but not in RW, which lacks contraction.");
    assert_eq!(
        said("(p -> q) & (q -> r) -> p -> r"),
        "It holds in R but not in RW, which lacks contraction. DJ, which is not drawn, proves it \
         already."
    );
    assert!(said("(p <-> q) -> q -> p").contains("there ↔ is read with ∧"));
    assert!(!MapLogic::all(&problem("p ⊃ p")).contains(&MapLogic::Relevant(Logic::FDE)));
    assert!(
        said("t").contains("RM is left out")
            && said("p * q -> q * p").contains("E and RW are left out")
    );
    assert!(
        said("p -> (p -> q) -> q")
            .contains("not in E: its proof in R brings the atom p into a subproof")
    );
    assert!(
        said("((p -> p) -> q) -> q")
            .contains("not in T: its proof in R applies (p → p) → q to p → p")
    );
    let in_rw = Diagnosis::new(
        &problem("(p -> p -> q) -> p -> q").in_logic_if_possible(Logic::RW),
        &budget(),
    );
    assert!(in_rw.sentence.contains("uses the hypothesis p more than once"), "{}", in_rw.sentence);
}

#[test]
fn every_branch_of_a_failed_search_has_an_unprovable_goal_or_an_impasse() {
    let mut leaves = 0;
    for problem in non_theorems(8, 120) {
        let search = FailedSearch::new(&problem, &budget());
        for (place, _) in search.rows() {
            let branch = &search.branches[place];
            if let Some(goal) = &branch.goal {
                let verdict = judge(&search.problem, goal, Effort::Verdict, &budget());
                assert!(matches!(verdict, Ok(None)), "{}", problem.shown(Charset::Ascii));
            }
            // A leaf has an impasse, which says what goes wrong there. Any other branch has a goal.
            assert!(branch.impasse.is_some() || branch.goal.is_some());
            if branch.impasse.is_some() {
                leaves += 1;
            }
        }
    }
    assert!(leaves > 200, "{leaves}");
}

#[test]
fn the_count_at_which_an_argument_stops_is_the_most_that_a_proof_uses() {
    for (hypotheses, most) in
        [("a -> a -> c", 2), ("a -> b -> c, a -> a -> b", 3), ("b -> b -> c, a -> a -> b", 4)]
    {
        // This is the sequent with so many copies of `a` among its hypotheses.
        let with =
            |copies: u64| problem(&format!("{hypotheses}{} |- c", ", a".repeat(copies as usize)));
        let Answer::Unprovable(Refutation::Certified(certified)) =
            answer(&with(most + 1), Effort::Evidence, &budget())
        else {
            panic!("{hypotheses}");
        };
        // With one copy too many, the argument ends by saying that `most + 1` copies are assumed
        // and only `most` can be used.
        let steps = CountingArgument::new(&certified).steps;
        let Some((_, Finding::Fails(failures))) = steps.last() else { panic!("{steps:?}") };
        assert!(
            matches!(failures[..], [Failure::Surplus { assumed, used, .. }] if [used, assumed] == [most, most + 1])
        );
        // The bound is exact, since with `most` copies there is a proof.
        assert!(proof(&with(most)).is_some());
    }
}

fn diagnosis_in(logic: Logic, text: &str) -> Diagnosis {
    Diagnosis::new(&problem(text).in_logic(logic).unwrap(), &budget())
}

#[test]
fn where_the_order_of_the_premises_fails_the_sentence_says_so_and_a_repair_swaps_them() {
    for (text, logic, swapped) in [
        ("p, p -> q |- q", Logic::B, "p -> q, p |- q"),
        ("p, p -> q |- q", Logic::E, "p -> q, p |- q"),
        ("q, p, p -> q -> r |- r", Logic::TW, "p -> q -> r, p, q |- r"),
    ] {
        let diagnosis = diagnosis_in(logic, text);
        assert!(
            diagnosis.sentence.contains("it is their order that fails"),
            "{}",
            diagnosis.sentence
        );
        assert_eq!(diagnosis.repairs[0].change, RepairKind::Reorder);
        assert_eq!(diagnosis.repairs[0].problem.text(Charset::Ascii), swapped);
    }
    // No order helps here, and both premises are used.
    let sentence = diagnosis_in(Logic::B, "p -> q, q -> r |- p -> r").sentence;
    assert!(!sentence.contains("order") && !sentence.contains("using"), "{sentence}");
}

#[test]
fn gamma_is_called_admissible_only_where_it_is_known_to_be() {
    for (text, logic, is_said) in [
        ("A, ~A | B |= B", Logic::R, true),
        ("p | q, ~p |= q", Logic::E, true),
        ("p & (q | ~p) |= q", Logic::T, true),
        ("A, ~A | B |= B", Logic::FDE, false),
        ("A, ~A | B |= B", Logic::DW, false),
        ("A, ~A | B |= C", Logic::R, false),
    ] {
        assert_eq!(
            diagnosis_in(logic, text).sentence.contains("γ, it is admissible"),
            is_said,
            "{text}"
        );
    }
}

#[test]
fn a_bang_is_offered_only_to_those_who_typed_one_or_have_no_other_repair() {
    // The repair `Reuse` puts `!` before an assumption. Each of these sequents has that repair, and
    // the closure says whether the user is shown it.
    let offered = |text| {
        let diagnosis = diagnosis_in(Logic::R, text);
        assert!(
            diagnosis.repairs.iter().any(|repair| repair.change == RepairKind::Reuse),
            "{text}"
        );
        diagnosis
            .offered_repairs(&problem(text))
            .iter()
            .any(|repair| repair.change == RepairKind::Reuse)
    };
    assert!(!offered("a -> b -> a"));
    assert!(offered("!a -> b -> a"));
    assert!(offered("a | b -> (b -> a) -> a"));
}

#[test]
fn fde_is_explained_by_its_row_however_hard_the_sequent_is_for_r() {
    let text = "a | ~~~c, ~~(c & b), ~(a & (a & b)), ~(d & e) | a, d | ~e |= a | ~((a | d) | ~b) \
        | ~(e | ~d | ~c)";
    let in_fde = problem(text).in_logic(Logic::FDE).unwrap();
    // The diagnosis has to finish within a limit on work of about a tenth of a second.
    let diagnosis = Diagnosis::new(&in_fde, &budget().turn(100 * MILLISECOND));
    assert!(
        diagnosis.is_finished && diagnosis.sentence.starts_with("When "),
        "{}",
        diagnosis.sentence
    );
    let sentence = diagnosis_in(Logic::FDE, "p & ~p |= q").sentence;
    assert!(
        sentence.starts_with("The premises and the conclusion share no variable."),
        "{sentence}"
    );
}
