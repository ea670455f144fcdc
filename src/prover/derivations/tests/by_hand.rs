//! Tests of drafts, of hints, and of the focusing of LR→ proofs.
//!
//! A *draft* is a derivation that a person grows from the root, one *move* at a time. A move
//! applies a rule to an open goal. A *route* leads from the root to a step by choosing a premise
//! each time, so `[]` is the root and `[0, 1]` the second premise of its first premise. A move that
//! splits comes with a `Side` for each hypothesis. A *forced* move is one that cannot spoil a
//! proof.

use std::sync::Arc;

use fastrand::Rng;

use crate::kernel::{Calculus, Context, Derivation, Judgement, Proof, Rule, Standing, StepId};
use crate::prover::derivations::{
    Advice, Draft, Effort, Move, Side, focused, moves, prove, unfocused,
};
use crate::support::budget::Limits;
use crate::syntax::{Formulas, Negation, Problem, read_formula};
use crate::testing::{Signature, budget, problem, proof, random_formula, random_theorem};

/// The sequent at the end of a route.
fn goal_at(draft: &Draft, route: &[usize]) -> Judgement {
    let step = draft.steps(route).pop().unwrap();
    draft.proof()[step].conclusion.clone()
}

/// Applies random rules forwards, from random identities.
fn random_gentzen_proof(random: &mut Rng) -> (Problem, Proof) {
    let mut formulas = Formulas::default();
    let mut out = Derivation::new(Calculus::Gentzen);
    for size in [0, 0, 0, 1, 1, 2] {
        let formula = read_formula(
            &random_formula(random, size, Signature::IMPLICATION),
            &mut formulas.grow(),
        )
        .unwrap();
        out.push(Rule::Identity, Judgement::new([formula].into_iter().collect(), formula), &[]);
    }
    for _ in 0..150 {
        let [one, other] = [(); 2].map(|()| StepId::new(random.usize(..out.steps.len())));
        let left = out[one].conclusion.clone();
        let right = out[other].conclusion.clone();
        let Some(held) = random.choice(right.context.iter().collect::<Vec<_>>()) else { continue };
        let joined = |lost| -> Context { left.context.plus(&right.context.without(lost)) };
        let prefers_right_rule = random.usize(..3) == 0;
        // Contraction and cut seldom fit, so they are taken whenever they do.
        let (rule, conclusion, premises) = if right.context.count(held) > 1 {
            (Rule::Contract, right.under(right.context.without(held)), vec![other])
        } else if right.context.contains(left.goal) {
            (Rule::Cut, right.under(joined(left.goal)), vec![one, other])
        } else if prefers_right_rule {
            let implication = formulas.implies(held, right.goal);
            (Rule::ImpRight, Judgement::new(right.context.without(held), implication), vec![other])
        } else {
            let context = joined(held).with(formulas.implies(left.goal, held));
            (Rule::ImpLeft, right.under(context), vec![one, other])
        };
        let size: u32 = conclusion
            .sequent()
            .formulas()
            .map(|formula| formulas.size(formula).connectives + 1)
            .sum();
        if size < 14 {
            out.root = out.push(rule, conclusion, &premises);
        }
    }
    let conclusion = out.conclusion().clone();
    let problem = Problem::new(formulas, conclusion.sequent(), Negation::Classical);
    let proof = Proof::check(out, &conclusion, &problem, &budget()).unwrap();
    (problem, proof)
}

#[test]
fn every_proof_with_cuts_can_be_focused() {
    let mut random = Rng::with_seed(1);
    let mut with_cut = 0;
    let mut with_both = 0;
    for _ in 0..1_000 {
        let (problem, proof) = random_gentzen_proof(&mut random);
        let result = focused(&proof, &problem, &budget()).unwrap();
        assert_eq!(
            (result.calculus, result.standing(), result.conclusion()),
            (Calculus::Focused, Standing::Complete, proof.conclusion())
        );
        if proof.uses(Rule::Cut) {
            with_cut += 1;
            if proof.uses(Rule::Contract) {
                with_both += 1;
            }
        }
    }
    assert!(with_cut > 300 && with_both > 50, "{with_cut} {with_both}");
}

#[test]
fn focusing_keeps_the_users_detour_where_a_search_would_not() {
    let twice = problem("a -> a, a |- a");
    let mut draft = Draft::new(twice.clone(), Calculus::Gentzen, Limits::default()).unwrap();
    let mut play = |rule, sides: &[Side]| {
        let route = draft.open_goals(1).remove(0);
        let chosen = moves(&twice, Calculus::Gentzen, &goal_at(&draft, &route))
            .into_iter()
            .find(|candidate| candidate.rule == rule)
            .unwrap();
        let then_forced_moves = true;
        draft.play(&route, chosen, sides, then_forced_moves).unwrap();
    };
    // Copy `a → a` and apply it twice, though once would do.
    play(Rule::Contract, &[]);
    play(Rule::ImpLeft, &[Side::Left, Side::Right]);
    play(Rule::ImpLeft, &[Side::Left]);
    let applications =
        |proof: &Proof| proof.steps.iter().filter(|step| step.rule == Rule::ImpLeft).count();
    assert_eq!(applications(&focused(draft.proof(), &twice, &budget()).unwrap()), 2);
    assert_eq!(applications(&proof(&twice).unwrap()), 1);
}

#[test]
fn forgetting_the_focus_and_focusing_again_gives_a_proof_of_the_same_sequent() {
    let mut random = Rng::with_seed(2);
    for _ in 0..100 {
        let problem = problem(&random_theorem(&mut random, 8, 3));
        let plain = unfocused(&proof(&problem).unwrap());
        let plain =
            Proof::check(plain, &Judgement::of(problem.sequent()), &problem, &budget()).unwrap();
        assert_eq!(focused(&plain, &problem, &budget()).unwrap().standing(), Standing::Complete);
    }
}

/// The kernel accepts every random move that has no obstacle. Where the oracle proves the goals
/// that are left, its proofs and hints finish the draft, which never happens for a non-theorem.
#[test]
fn random_moves_are_legal_and_goals_marked_provable_can_be_finished() {
    let mut random = Rng::with_seed(3);
    let mut finished = 0;
    for round in 0..6_000 {
        let problem =
            problem(&random_formula(&mut random, 3 + round % 5, Signature::MULTIPLICATIVE));
        let is_theorem = proof(&problem).is_some();
        let mut draft = Draft::new(problem.clone(), Calculus::Focused, Limits::default()).unwrap();
        // Make a few random moves, with random sharings, each at one of the first nine open goals.
        for _ in 0..random.usize(..if is_theorem { 9 } else { 3 }) {
            let Some(route) = random.choice(draft.open_goals(9)) else { break };
            let goal = goal_at(&draft, &route);
            let mut possible = moves(&problem, Calculus::Focused, &goal);
            possible.retain(|candidate| {
                candidate.obstacle(&problem, Calculus::Focused, &goal).is_none()
            });
            let Some(chosen) = random.choice(possible) else { break };
            let sides: Vec<_> = goal
                .context
                .iter()
                .map(|_| [Side::Left, Side::Right, Side::Both][random.usize(..3)])
                .collect();
            let then_forced_moves = random.bool();
            draft.play(&route, chosen, &sides, then_forced_moves).unwrap();
        }
        // Let the prover finish the draft, by whole proofs or by one hint at a time.
        let before = Arc::clone(draft.proof());
        while let Some(route) = draft.open_goals(1).pop() {
            let Some(solution) =
                prove(&problem, &goal_at(&draft, &route), Effort::Evidence, &budget()).unwrap()
            else {
                break;
            };
            // A hint gives the proof only up to its first real step, and leaves the rest open.
            let one_step = Advice::new(&solution, problem.formulas()).opening;
            draft.adopt(&route, if random.bool() { &solution } else { &one_step }).unwrap();
        }
        let is_complete = draft.proof().standing() == Standing::Complete;
        assert!(is_theorem || !is_complete);
        if is_complete && before.steps.len() > 3 {
            finished += 1;
        }
    }
    assert!(finished > 80, "{finished}");
}

#[test]
fn sending_a_hypothesis_both_ways_contracts_before_the_focus() {
    let problem = problem("a -> a -> b, a |- b");
    let mut draft = Draft::new(problem.clone(), Calculus::Focused, Limits::default()).unwrap();
    // Focus on the implication at the root, and then apply it with `a` sent both ways.
    let focusing: (&[usize], &[Side]) = (&[], &[]);
    let applying: (&[usize], &[Side]) = (&[0], &[Side::Both]);
    for (route, sides) in [focusing, applying] {
        let on_implication = |chosen: &Move| problem.formulas()[chosen.formula].is_implication();
        let possible = moves(&problem, Calculus::Focused, &goal_at(&draft, route));
        let chosen = possible.into_iter().find(on_implication).unwrap();
        let then_forced_moves = false;
        draft.play(route, chosen, sides, then_forced_moves).unwrap();
    }
    let rules: Vec<_> =
        draft.steps(&[0, 0]).into_iter().map(|step| draft.proof()[step].rule).collect();
    assert_eq!(rules, [Rule::Contract, Rule::Focus, Rule::ImpLeft]);
    // The contraction is part of the second move, so there are just two moves to undo.
    assert!(
        draft.history.undo()
            && draft.history.undo()
            && !draft.history.undo()
            && draft.history.redo()
    );
}
