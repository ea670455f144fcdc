//! Tests of users' systems and of the paper's constructions, against brute force.
//!
//! A system has three *tasks*. `Cover` asks for a deduction tree with any vector at the root.
//! `Reach` asks for a tree with zero at the root, which may *expand* by adding one to a counter
//! that is not zero. `Comprehensive` asks for such a tree that uses every rule.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::kernel::{
    Certificate, Counter, Firing, Run, RunStep, StateId, StepId, System, SystemRule, SystemTask,
};
use crate::prover::derivations::{SystemSolution, read_back, solve};
use crate::prover::oracle::FlowGraph;
use crate::prover::paper::{Bvas, Encoding, StagedSystem};
use crate::support::budget::Stop;
use crate::testing::{budget, random_system};

/// A judgement that brute force has derived.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DerivedNode {
    state: StateId,
    vector: [i64; 2],
    /// One bit for each rule in its tree, if the task is to use every rule. Otherwise zero.
    used: u32,
}

/// Answers a task by deriving every judgement whose two counters stay below 8, straight from the
/// paper's rules.
fn brute_force(system: &System, task: SystemTask) -> bool {
    let leaf = DerivedNode { state: system.leaf, vector: [0, 0], used: 0 };
    let mut known = BTreeSet::from([leaf]);
    let mut fresh = vec![leaf];
    while let Some(premise) = fresh.pop() {
        for node in conclusions(system, task, premise, &known) {
            let is_small = node.vector.iter().all(|count| (0..8).contains(count));
            if is_small && known.insert(node) {
                fresh.push(node);
            }
        }
    }
    // This is what `used` has to be at the root.
    let wanted_rules =
        if task == SystemTask::Comprehensive { (1 << system.rules.len()) - 1 } else { 0 };
    known.iter().any(|&DerivedNode { state, vector, used }| {
        state == system.root
            && used == wanted_rules
            && (task == SystemTask::Cover || vector == [0, 0])
    })
}

/// All that follows in one step from a premise, with a `known` one as the other where two are
/// needed.
fn conclusions(
    system: &System,
    task: SystemTask,
    premise: DerivedNode,
    known: &BTreeSet<DerivedNode>,
) -> Vec<DerivedNode> {
    let DerivedNode { state, vector, used } = premise;
    let mut found = Vec::new();
    for (index, rule) in system.rules.iter().enumerate() {
        let used = if task == SystemTask::Comprehensive { used | (1 << index) } else { used };
        match *rule {
            SystemRule::Unary { from, vector: ref change, to } if to == state => {
                let mut before = vector;
                for &(counter, amount) in change.iter() {
                    before[counter.index()] -= amount;
                }
                found.push(DerivedNode { state: from, vector: before, used });
            }
            SystemRule::Split { from, left, right } => {
                for other in known {
                    if [(state, other.state), (other.state, state)].contains(&(left, right)) {
                        let sum = [vector[0] + other.vector[0], vector[1] + other.vector[1]];
                        found.push(DerivedNode {
                            state: from,
                            vector: sum,
                            used: used | other.used,
                        });
                    }
                }
            }
            // Both premises have the same vector. Forks are never asked with `Comprehensive`, so no
            // rules are recorded.
            SystemRule::Fork { from, left, right } => {
                let at = |state| DerivedNode { state, vector, used: 0 };
                if known.contains(&at(left)) && known.contains(&at(right)) {
                    found.push(at(from));
                }
            }
            SystemRule::Unary { .. } => {}
        }
    }
    // Read from the leaves, an expansion lowers a counter, but never to zero.
    for (counter, count) in vector.into_iter().enumerate() {
        if task.is_expansive() && count > 1 {
            let mut before_expansion = premise;
            before_expansion.vector[counter] -= 1;
            found.push(before_expansion);
        }
    }
    found
}

/// Solves the system as it reads back from its own text.
fn has_run(system: &System, task: SystemTask) -> bool {
    matches!(
        solve(&System::read(&system.to_string()).unwrap(), task, &budget()).unwrap(),
        SystemSolution::Yes(_)
    )
}

/// Random systems, with their answers to `Cover`, `Reach` and `Comprehensive`, in that order. For
/// each number of yeses from none to three, there are `each` systems.
fn systems(seed: u64, each: usize) -> Vec<(System, [bool; 3])> {
    let mut random = Rng::with_seed(seed);
    let mut kinds = [const { Vec::new() }; 4];
    while kinds.iter().any(|kind| kind.len() < each) {
        let system = System::read(&random_system(&mut random)).unwrap();
        let answers = SystemTask::ALL.map(|task| brute_force(&system, task));
        let kind = &mut kinds[answers.iter().filter(|&&yes| yes).count()];
        if kind.len() < each {
            kind.push((system, answers));
        }
    }
    kinds.concat()
}

#[test]
fn the_three_problems_agree_with_brute_force_and_making_a_system_ordinary_keeps_them() {
    for (system, answers) in systems(1, 60) {
        // In an *ordinary* system, each rule is a split or moves one counter by one.
        let ordinary = StagedSystem::ordinary(&system).unwrap().system;
        assert!(ordinary.rules.iter().all(|rule| matches!(rule, SystemRule::Split { .. })
            || matches!(rule.vector(), [(_, 1 | -1)])));
        assert_eq!(SystemTask::ALL.map(|task| has_run(&system, task)), answers, "{system}");
        assert_eq!(SystemTask::ALL.map(|task| has_run(&ordinary, task)), answers, "{ordinary}");
    }
}

#[test]
fn each_construction_keeps_the_answer() {
    for (system, [coverable, reachable, _]) in systems(2, 15) {
        // The padded system is B†, and the covering one B‡.
        assert_eq!(has_run(&system.padded().unwrap(), SystemTask::Reach), reachable, "{system}");
        assert_eq!(has_run(&system.covering().unwrap(), SystemTask::Cover), reachable, "{system}");
        // In the increasing system every state may raise every counter. The comprehensive one adds
        // a way to fire each rule to no effect.
        let increasing = StagedSystem::ordinary(&system).unwrap().increasing().unwrap();
        assert_eq!(has_run(&increasing.system, SystemTask::Reach), coverable, "{system}");
        assert_eq!(
            has_run(&increasing.comprehensive().unwrap().system, SystemTask::Comprehensive),
            coverable,
            "{system}"
        );
        // A BVAS has no states, and keeps the state in three more pairs of counters.
        let bvas = Bvas::read(&Bvas::of(&system).unwrap().to_string()).unwrap();
        assert_eq!(bvas.counters.len(), system.counters.len() + 6);
        assert_eq!(has_run(&bvas.to_system(), SystemTask::Cover), coverable, "{system}");
    }
}

#[test]
fn a_system_has_a_tree_iff_its_encoding_has_a_proof_and_the_tree_reads_back() {
    for (system, [coverable, _, comprehensive]) in systems(3, 12) {
        // An encoding is a formula that is provable just if the system solves a task. `read_back`
        // gives a checked tree if the formula has a proof.
        for (encoding, expected) in [
            (Encoding::of_coverability(&system), coverable),
            (Encoding::as_is(&system), comprehensive),
        ] {
            assert_eq!(
                read_back(&encoding.unwrap(), &system, &budget()).unwrap().is_some(),
                expected,
                "{system}"
            );
        }
    }
}

#[test]
fn a_tree_with_any_step_changed_is_rejected() {
    let system =
        System::read("counters x\nroot q\nleaf l\nq -> r : x+1\nr -> s + s\ns -> l : x-1\nq -> q")
            .unwrap();
    let Ok(SystemSolution::Yes(run)) = solve(&system, SystemTask::Reach, &budget()) else {
        panic!()
    };
    let accepts = |steps, task| Run::check(steps, &system, task, &budget()).is_ok();
    assert!(!accepts(run.steps().clone(), SystemTask::Cover), "it expands");
    assert!(!accepts(run.steps().clone(), SystemTask::Comprehensive), "it misses a rule");
    for place in 0..run.steps().len() {
        // One copy gets a wrong vector at this step, and the other claims that the step fires the
        // first rule twice.
        let mut heavier = run.steps().clone();
        let mut repeated = run.steps().clone();
        heavier[place].vector = vec![(system.counter_ids().next().unwrap(), 7)];
        repeated[place].by = Firing::Repeat { cycle: vec![0], times: 2 };
        assert!(!accepts(heavier, SystemTask::Reach) && !accepts(repeated, SystemTask::Reach));
    }
}

#[test]
fn a_large_entry_is_paid_off_by_a_cycle_in_a_few_steps() {
    // The loop through r, s and u takes 3 from x, and has to borrow a unit of `lock`. The way out
    // takes the last x and one `lock`.
    let system = |lock| {
        let rules = "r -> s : x-3, lock-1\ns -> u : lock+1\nu -> r\nr -> l : x-1, lock-1";
        System::read(&format!(
            "counters x lock\nroot q\nleaf l\nq -> r : x+1000000000, lock+{lock}\n{rules}"
        ))
        .unwrap()
    };
    for task in SystemTask::ALL {
        let Ok(SystemSolution::Yes(run)) = solve(&system(1), task, &budget()) else {
            panic!("{task:?}")
        };
        assert!(run.steps().len() < 200);
    }
    // With no `lock` neither can be taken, and with two, one is left over at the leaf.
    assert!(!has_run(&system(0), SystemTask::Reach));
    assert!(!has_run(&system(2), SystemTask::Cover));
}

#[test]
fn a_repeat_is_rejected_if_any_round_would_go_below_zero() {
    let system = System::read(
        "counters x\nroot q\nleaf l\nq -> r : x-3\nr -> q : x+2\nq -> l : x-2\nq -> l : x-1",
    )
    .unwrap();
    // The tree starts at `x = start`, goes round the first two rules so many times, and ends by
    // `last_rule`. Each round takes 3 and gives 2 back.
    let accepts = |start: u64, times, last_rule| {
        let at = |state, count, by, premises: &[usize]| {
            let vector = if count > 0 { vec![(Counter::new(0), count)] } else { Vec::new() };
            RunStep {
                state,
                vector,
                by,
                premises: premises.iter().copied().map(StepId::new).collect(),
            }
        };
        let steps = vec![
            at(system.leaf, 0, Firing::Leaf, &[]),
            at(system.root, start - times, Firing::Fire(last_rule), &[0]),
            at(system.root, start, Firing::Repeat { cycle: vec![0, 1], times }, &[1]),
        ];
        Run::check(steps, &system, SystemTask::Cover, &budget()).is_ok()
    };
    // Eight rounds leave 2, which the rule with index 2 takes. Nine would leave 1 for the rule with
    // index 3, but the ninth starts at 2 and cannot take 3.
    assert!(accepts(10, 8, 2) && !accepts(10, 9, 3));
}

#[test]
fn a_count_past_64_bits_is_unknown_and_not_wrapped() {
    // Each level doubles the count that the root needs.
    let levels: String = (0..70).map(|n| format!("q{} -> q{n} + q{n}\n", n + 1)).collect();
    let system =
        System::read(&format!("counters x\nroot q70\nleaf l\nq0 -> l : x-1\n{levels}")).unwrap();
    assert_eq!(solve(&system, SystemTask::Cover, &budget()).err(), Some(Stop::Overflow));
}

#[test]
fn errors_in_a_system_give_line_column_and_cause() {
    for (line, expected) in [
        ("q -> r : y+1", "line 4, column 10: y is not on a counters line"),
        ("q -> r : x", "line 4, column 11: + or - and a number"),
        ("q -> r : x+1.5", "line 4, column 13: entries are whole numbers"),
        ("q -> r : x+99999999999999999999", "line 4, column 10: the entry is beyond the limit"),
        ("q -> r + s : x+1", "line 4, column 12: a split has no vector"),
        ("q => r", "line 4, column 3: -> belongs here"),
        ("q ->", "line 4, column 5: a name belongs here"),
        ("root r", "line 4, column 1: there is one root"),
        ("counters x", "line 4, column 10: the counter x is declared twice"),
    ] {
        let error =
            System::read(&format!("counters x\nroot q\nleaf r\n{line}")).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{line}: {error}");
    }
    assert!(
        System::read("My net\nroot q\nleaf q").unwrap_err().to_string().contains("start it with #")
    );
    assert!(System::read("root q").unwrap_err().to_string().contains("leaf"));
    // The keywords may be names of states, and a rule that is written twice counts once.
    assert_eq!(
        System::read("root root\nleaf leaf\nroot -> leaf\nroot -> leaf").unwrap().rules.len(),
        1
    );
}

#[test]
fn reachability_with_forks_agrees_with_brute_force_and_the_other_problems_refuse() {
    let mut random = Rng::with_seed(13);
    let mut reachable = 0;
    let mut unreachable = 0;
    while reachable < 60 || unreachable < 60 {
        // In a system's text, `&` writes a fork. One of these is added to a random system.
        let forks = ["t -> x & e1\n", "x -> f & e1\n", "e1 -> x & x\n"][random.usize(..3)];
        let text = random_system(&mut random) + "t -> x : x+1\ne1 -> f : x-1\n" + forks;
        let system = System::read(&text).unwrap();
        let expected = brute_force(&system, SystemTask::Reach);
        assert_eq!(has_run(&system, SystemTask::Reach), expected, "{text}");
        assert!(
            SystemTask::Cover.refusal(&system).is_some()
                && Bvas::of(&system).is_err()
                && system.padded().is_err()
        );
        if expected {
            reachable += 1;
        } else {
            unreachable += 1;
        }
    }
}

/// A system whose root puts `asked` tokens on the last of a row of counters. Tokens pass down the
/// row, and the rule to the leaf takes just one from the first counter. So it is coverable if
/// `asked` is 1, and not if it is 2.
fn row(length: usize, asked: usize) -> System {
    let counters: String = (0..length).map(|n| format!(" s{n}")).collect();
    let passes: String =
        (1..length).map(|n| format!("run -> run : s{}+1, s{n}-1\n", n - 1)).collect();
    let ends = format!("ask -> run : s{}+{asked}\nrun -> done : s0-1", length - 1);
    System::read(&format!("counters{counters}\nroot ask\nleaf done\n{passes}{ends}")).unwrap()
}

#[test]
fn a_system_with_too_many_counters_for_scopes_is_decided() {
    // For `Cover`, a machine with more than 10,000 counters goes without scopes.
    assert!(
        has_run(&row(10_001, 1), SystemTask::Cover) && !has_run(&row(10_001, 2), SystemTask::Cover)
    );
}

#[test]
fn a_certificate_large_enough_for_an_index_is_rejected_with_any_fact_removed() {
    let Ok(SystemSolution::No(posed, certificate)) =
        solve(&row(30, 2), SystemTask::Cover, &budget())
    else {
        panic!()
    };
    let graph = FlowGraph::new(&posed.machine, &budget()).unwrap();
    let whole = certificate.invariant();
    // The checker builds an index only for a state with many facts, so there has to be one.
    assert!(whole.facts.iter().any(|facts| facts.len() >= 30));
    for (state, facts) in whole.facts.iter().enumerate() {
        for place in 0..facts.len() {
            let mut holed = whole.clone();
            holed.facts[state].remove(place);
            assert!(
                Certificate::check(holed, &posed.machine, &graph, &budget(), |_| String::new())
                    .is_err()
            );
        }
    }
}
