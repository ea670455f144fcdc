//! Tests of certificates, and of proofs as runs of the paper's machines.

use fastrand::Rng;

use crate::kernel::{
    Certificate, Certified, Compiled, Invariant, Scopes, StateId, System, SystemTask,
};
use crate::output::Skeleton;
use crate::prover::derivations::{OracleEvidence, OracleQuestion, SystemSolution, solve};
use crate::prover::paper::{Motion, PaperMachine};
use crate::syntax::Charset;
use crate::testing::{Signature, budget, problem, proof, random_formula};

/// The machine of a sequent, ready for the oracle. Its `graph` has the scopes of the states.
fn question(text: &str) -> OracleQuestion {
    let problem = problem(text);
    OracleQuestion::of(Compiled::of(&problem, &budget()).unwrap(), &budget()).unwrap()
}

/// Whether the kernel takes the invariant as a certificate for the question's machine. The closure
/// would name the states in a message, which is not read here.
fn accepts(question: &OracleQuestion, invariant: Invariant) -> bool {
    Certificate::check(invariant, &question.machine, &question.graph, &budget(), |_| String::new())
        .is_ok()
}

#[test]
fn a_certificate_with_any_fact_removed_is_rejected() {
    for text in [
        "a -> a -> a",
        "((a -> b) -> a) -> a",
        "(a -> a -> b) -> a -> a -> a -> b",
        "(a -> b) -> (b -> c) -> (a -> c) -> a -> c",
    ] {
        let question = question(text);
        let Ok(OracleEvidence::Certificate(certificate)) = question.decide(&budget()) else {
            panic!("{text}")
        };
        let whole = certificate.invariant();
        assert!(accepts(&question, whole.clone()));
        for (state, facts) in whole.facts.iter().enumerate() {
            for place in 0..facts.len() {
                let mut holed = whole.clone();
                holed.facts[state].remove(place);
                assert!(!accepts(&question, holed), "{text}");
            }
        }
    }
}

#[test]
fn no_certificate_passes_for_a_provable_sequent() {
    let mut random = Rng::with_seed(1);
    let mut offered = 0;
    let questions: Vec<_> = (0..1_500)
        .map(|round| question(&random_formula(&mut random, 3 + round % 3, Signature::EVERYTHING)))
        .collect();
    let evidence: Vec<_> =
        questions.iter().map(|question| question.decide(&budget()).unwrap()).collect();
    // Offer each theorem's machine every other machine's certificate that has the right shape.
    for (theorem, own) in questions.iter().zip(&evidence) {
        let OracleEvidence::Witness(_) = own else { continue };
        let machine = &theorem.machine;
        for other in &evidence {
            let OracleEvidence::Certificate(certificate) = other else { continue };
            let Invariant { counted, facts } = certificate.invariant();
            // The shape is the number of states and of counters. A machine has one duty for each
            // counter.
            if (facts.len(), counted.len()) == (machine.states, machine.duties.len()) {
                assert!(!accepts(theorem, certificate.invariant().clone()));
                offered += 1;
            }
        }
    }
    // The test means little unless many certificates had the right shape.
    assert!(offered > 1_000, "{offered}");
}

#[test]
fn false_scopes_do_not_get_an_empty_invariant_through() {
    let question = question("(a -> a -> b) -> (b -> c) -> a -> c");
    let machine = &question.machine;
    let empty = Invariant {
        counted: vec![true; machine.duties.len()],
        facts: vec![Vec::new(); machine.states],
    };
    // The sequent is provable, and the empty invariant says that no state has a run. Each lie
    // falsifies one of a state's scopes. It says that the state is never reached, that no counter
    // can be in scope there, that all always are, that none can be paid for, or that all must be.
    // The sets are words of bits, so 0 is the empty set and `!0` the full one.
    let lies: [fn(&mut Scopes, StateId); 5] = [
        |scopes, state| scopes.reached[state] = false,
        |scopes, state| scopes.possible.at_mut(state).fill(0),
        |scopes, state| scopes.always.at_mut(state).fill(!0),
        |scopes, state| scopes.payable.at_mut(state).fill(0),
        |scopes, state| scopes.demanded.at_mut(state).fill(!0),
    ];
    for lie in lies {
        // The first state is the root, which is left alone.
        for state in machine.state_ids().skip(1) {
            let mut scopes = Scopes::clone(&question.graph);
            lie(&mut scopes, state);
            let rejection =
                Certificate::check(empty.clone(), machine, &scopes, &budget(), |_| String::new());
            assert!(rejection.unwrap_err().to_string().contains("scopes"));
        }
    }
}

#[test]
fn a_certificate_refutes_only_the_machine_that_it_was_checked_for() {
    let asked = question("a -> a -> a");
    let certificate = |question: &OracleQuestion| match question.decide(&budget()).unwrap() {
        OracleEvidence::Certificate(certificate) => certificate,
        OracleEvidence::Witness(_) => panic!("mingle has no proof"),
    };
    assert!(Certified::new(asked.compiled.clone(), certificate(&asked)).is_ok());
    // The closure keeps every counter owed. That excuses nothing, so it is an equal machine, but
    // not the one that was compiled.
    let altered = asked.excusing(|_| true, &budget()).unwrap();
    assert!(Certified::new(asked.compiled.clone(), certificate(&altered)).is_err());
}

#[test]
fn every_proof_replays_as_a_run_of_both_machines() {
    let mut random = Rng::with_seed(2);
    let mut replayed = 0;
    for round in 0..6_000 {
        let problem =
            problem(&random_formula(&mut random, 3 + round % 6, Signature::MULTIPLICATIVE));
        let Some(proof) = proof(&problem) else { continue };
        let paper = PaperMachine::new(&problem);
        let hidden_rules = [];
        let skeleton = Skeleton::of(&proof, &hidden_rules);
        // This has the counters of B‡ at each step.
        let covers = paper.covering_run(&proof, &budget()).unwrap();
        // At each step of the tree, B_F can follow the proof and is not `Stuck`. What it has on its
        // counters is in scope, and B‡ has at least as much.
        let mut path = skeleton.root();
        loop {
            let step = path.step();
            let scope = paper.scope(&proof, &path.steps().collect::<Vec<_>>());
            assert!(
                !matches!(paper.motion(&proof, step), Motion::Stuck),
                "{}",
                problem.text(Charset::Ascii)
            );
            for (formula, count) in paper.configuration(&proof[step].conclusion).counters.counts() {
                assert!(scope.contains(formula));
                assert!(
                    covers[step]
                        .iter()
                        .any(|&(held, covered)| held == formula && covered >= count as u64)
                );
            }
            // The closure says that no step is folded, so the walk visits them all.
            if !skeleton.advance(&mut path, |_| false) {
                break;
            }
        }
        replayed += 1;
    }
    assert!(replayed > 200, "{replayed}");
}

#[test]
fn a_formula_is_provable_iff_its_written_out_machines_have_a_run() {
    let mut random = Rng::with_seed(3);
    let signature = Signature { bang: false, ..Signature::MULTIPLICATIVE };
    let landmarks = [
        "(a -> t) -> t",
        "a -> a * a",
        "a -> t -> a",
        "a, a -> b |- b",
        "~~a -> a",
        "(a -> a -> b) -> a -> b",
        "t",
        "a * a -> a",
    ];
    let texts = (0..60)
        .map(|round| random_formula(&mut random, 1 + round % 3, signature))
        .chain(landmarks.map(String::from));
    for text in texts {
        let problem = problem(&text);
        // This is B_F as a system. `padded` makes B† of it, and `covering` B‡. Each is printed and
        // read back before it is solved.
        let expansive = System::expansive(&problem).unwrap();
        let has_run = |system: &System, task| {
            matches!(
                solve(&System::read(&system.to_string()).unwrap(), task, &budget()).unwrap(),
                SystemSolution::Yes(_)
            )
        };
        let provable = proof(&problem).is_some();
        assert_eq!(has_run(&expansive, SystemTask::Reach), provable, "B_F of {text}");
        assert_eq!(
            has_run(&expansive.padded().unwrap(), SystemTask::Reach),
            provable,
            "B† of {text}"
        );
        // B‡ has a set of counters in each state, so it is built only where there are few.
        if expansive.counters.len() <= 5 {
            assert_eq!(
                has_run(&expansive.covering().unwrap(), SystemTask::Cover),
                provable,
                "B‡ of {text}"
            );
        }
    }
}

#[test]
fn a_proof_with_additives_is_a_run_of_the_alternating_machine() {
    let mut random = Rng::with_seed(4);
    let mut forks = 0;
    for round in 0..4_500 {
        let problem = problem(&random_formula(&mut random, 2 + round % 6, Signature::EVERYTHING));
        let proof = proof(&problem);
        let text = problem.text(Charset::Ascii);
        if let Some(proof) = &proof {
            // The machine, which is *alternating* in that it has forks, can follow every step of
            // the proof.
            let paper = PaperMachine::of(proof);
            assert!(
                proof.ids().all(|step| !matches!(paper.motion(proof, step), Motion::Stuck)),
                "{text}"
            );
            if proof.steps.iter().any(|step| step.rule.forks()) {
                forks += 1;
            }
        }
        // Only the machines of the smallest formulas are written out and solved.
        if round % 6 < 2 && !problem.features().bang {
            let written = System::read(&System::expansive(&problem).unwrap().to_string()).unwrap();
            let has_run = matches!(
                solve(&written, SystemTask::Reach, &budget()).unwrap(),
                SystemSolution::Yes(_)
            );
            assert_eq!(has_run, proof.is_some(), "{text}");
        }
    }
    // The sample has to include enough proofs with a fork.
    assert!(forks > 50, "{forks}");
}
