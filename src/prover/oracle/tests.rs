//! Tests each plan on its own, on random problems. Inside the oracle the first plan settles every
//! small machine, so the others would never get a turn.

use fastrand::Rng;

use super::descent::{Aim, Descent};
use super::guided::Guided;
use super::net::{Counting, NetPlan};
use super::plan::Plan;
use super::rounds::{Rounds, Strategy};
use super::{FlowGraph, OracleOutcome, Witness};
use crate::kernel::{Certificate, Compiled, Judgement, System, SystemTask, TaskMachine};
use crate::prover::derivations::{OracleEvidence, OracleQuestion};
use crate::syntax::{Logic, Problem};
use crate::testing::{Signature, budget, problem, random_formula};

/// Runs a plan to its end, with `turn` units of work at a time. Returns `None` if it gives up.
fn alone(mut plan: impl Plan, turn: u64) -> Option<OracleOutcome> {
    let budget = budget();
    while !plan.is_exhausted() {
        if let Some(outcome) = plan.advance(turn, &budget).unwrap() {
            return Some(outcome);
        }
    }
    None
}

/// What the whole oracle and a descent on its own make of one problem.
struct DescentTrial {
    question: OracleQuestion,
    /// The verdict of the whole oracle.
    is_theorem: bool,
    /// The descent's witness, or `None` if it gave up.
    witness: Option<Witness>,
}

/// Runs the whole oracle and a descent on its own, and asserts that the descent proves no
/// non-theorem.
fn descend(problem: &Problem) -> DescentTrial {
    let question =
        OracleQuestion::of(Compiled::of(problem, &budget()).unwrap(), &budget()).unwrap();
    let is_theorem = matches!(question.decide(&budget()).unwrap(), OracleEvidence::Witness(_));
    let witness = match alone(Descent::new(&question.machine, &question.graph, Aim::Proof), 100) {
        Some(OracleOutcome::Witness(witness)) => Some(witness),
        Some(OracleOutcome::Invariant(_)) => panic!("a descent never refutes"),
        None => None,
    };
    assert!(is_theorem || witness.is_none());
    DescentTrial { question, is_theorem, witness }
}

/// A descent limits how many unpaid assumptions of one counter a goal may have, so it misses the
/// theorems that need more.
#[test]
fn a_descent_proves_nearly_all_small_theorems_and_nothing_else() {
    let mut random = Rng::with_seed(1);
    let mut theorems = 0;
    let mut proved = 0;
    for round in 0..6_000 {
        let signature =
            [Signature::EVERYTHING, Signature::TEXTBOOK, Signature::MULTIPLICATIVE][round % 3];
        let text = random_formula(&mut random, 3 + round % 7, signature);
        let problem = problem(&text).in_logic(Logic::LR).unwrap();
        let DescentTrial { question, is_theorem, witness } = descend(&problem);
        if is_theorem {
            theorems += 1;
        }
        if let Some(witness) = witness {
            question
                .proof(&witness, &problem, &Judgement::of(problem.sequent()), &budget())
                .unwrap();
            proved += 1;
        }
    }
    assert!(proved > 300 && 100 * proved >= 97 * theorems, "{proved} of {theorems}");
}

#[test]
fn a_descent_keeps_to_the_zero_test_of_e() {
    let mut random = Rng::with_seed(2);
    let mut theorems = 0;
    let mut proved = 0;
    for round in 0..3_000 {
        let text = random_formula(&mut random, 3 + round % 6, Signature::IMPLICATION);
        let DescentTrial { is_theorem, witness, .. } =
            descend(&problem(&text).in_logic(Logic::E).unwrap());
        if is_theorem {
            theorems += 1;
        }
        if witness.is_some() {
            proved += 1;
        }
    }
    assert!(proved > 100 && 100 * proved >= 90 * theorems, "{proved} of {theorems}");
}

#[test]
fn failures_guide_to_a_checked_certificate_for_nearly_every_non_theorem() {
    let mut random = Rng::with_seed(4);
    let mut proved = 0;
    let mut refuted = 0;
    for round in 0..3_000 {
        let signature =
            [Signature::EVERYTHING, Signature::TEXTBOOK, Signature::IMPLICATION][round % 3];
        let text = random_formula(&mut random, 3 + round % 8, signature);
        let logic = if round % 6 == 2 { Logic::E } else { Logic::LR };
        let DescentTrial { question, is_theorem, .. } =
            descend(&problem(&text).in_logic(logic).unwrap());
        let Some(outcome) = alone(Guided::new(&question.machine, &question.graph), 100) else {
            continue;
        };
        let evidence = question.confirm(outcome, &budget()).unwrap();
        assert_eq!(matches!(evidence, OracleEvidence::Witness(_)), is_theorem, "{text}");
        if is_theorem {
            proved += 1;
        } else {
            refuted += 1;
        }
    }
    assert!(proved > 100 && proved + refuted > 2_900, "{proved} proved, {refuted} refuted");
}

/// Returns a net with five counters and six moves, each made of a rule that takes and one that
/// gives. A run starts with some random tokens, and the root asks for others.
fn random_net(random: &mut Rng) -> System {
    let mut vector = |sign: char, most: usize| {
        let entry =
            |random: &mut Rng| format!("c{}{sign}{}", random.usize(..5), random.usize(1..=2));
        (0..random.usize(1..=most)).map(|_| entry(random)).collect::<Vec<_>>().join(", ")
    };
    let mut text = "counters c0 c1 c2 c3 c4\nroot ask\nleaf done\n".to_owned();
    text += &format!("ask -> run : {}\nrun -> done : {}\n", vector('+', 4), vector('-', 3));
    for n in 0..6 {
        text +=
            &format!("run -> fire{n} : {}\nfire{n} -> run : {}\n", vector('-', 3), vector('+', 2));
    }
    System::read(&text).unwrap()
}

#[test]
fn the_plans_for_nets_agree_with_the_rounds_and_their_evidence_holds() {
    let mut random = Rng::with_seed(3);
    let mut with_run = 0;
    let mut without_run = 0;
    let mut bounded = 0;
    for _ in 0..500 {
        let system = random_net(&mut random);
        let machine = TaskMachine::new(&system, SystemTask::Cover, &budget()).unwrap().machine;
        let graph = FlowGraph::new(&machine, &budget()).unwrap();
        // This also checks the evidence for the answer.
        let has_run = |outcome: Option<OracleOutcome>| match outcome.unwrap() {
            OracleOutcome::Witness(witness) => {
                assert!(witness.holds(&machine), "{system}");
                true
            }
            OracleOutcome::Invariant(facts) => {
                Certificate::check(facts, &machine, &graph, &budget(), |_| String::new()).unwrap();
                false
            }
        };
        let expected = has_run(alone(Rounds::new(&machine, &graph, Strategy::Lazy), 10_000));
        for counting in [Counting::Lazy, Counting::Eager] {
            assert_eq!(
                has_run(alone(NetPlan::new(&machine, &graph, counting), 100)),
                expected,
                "{system}"
            );
        }
        // The bounded plan may give up, and it can only refute.
        if let Some(outcome) = alone(NetPlan::new(&machine, &graph, Counting::Bounded), 100) {
            assert!(!has_run(Some(outcome)) && !expected, "{system}");
            bounded += 1;
        }
        if expected {
            with_run += 1;
        } else {
            without_run += 1;
        }
    }
    assert!(bounded > 50, "{bounded}");
    assert!(with_run > 50 && without_run > 50, "{with_run} with a run, {without_run} without");
}
