//! Tests the search for tableaux on random problems: against the search for frames, and for lines
//! that are never cited.

use fastrand::Rng;

use super::find_tableau;
use super::finder::TableauFinder;
use crate::kernel::{Tableau, TableauStep};
use crate::prover::derivations::Effort;
use crate::prover::models::{find_frame, quick_truth_table};
use crate::support::budget::MILLISECOND;
use crate::syntax::{Charset, Logic, Postulate, Problem};
use crate::testing::{Signature, budget, problem, random_formula};

/// Returns classical tautologies without end, each in B with some random postulates added.
fn problems(seed: u64) -> impl Iterator<Item = Problem> {
    let mut random = Rng::with_seed(seed);
    let problems = (0..).map(move |round| {
        // The constant `f` is replaced by an atom, since the logics below R do not take it.
        let mut formula =
            |size| random_formula(&mut random, size, Signature::TEXTBOOK).replace('f', "a");
        let left = formula(1 + round % 3);
        let right = formula(1 + round % 4);
        let link = ["->", "->", "|="][round % 3];
        let mut logic = Logic::B;
        for postulate in Postulate::ALL {
            if !Postulate::BASIC.has(postulate) && random.usize(..4) == 0 {
                logic = logic.with(postulate).unwrap();
            }
        }
        problem(&format!("{left} {link} {right}")).in_logic(logic).unwrap()
    });
    problems.filter(|problem| quick_truth_table(problem).is_none())
}

/// Returns a tableau if a few milliseconds of work find one.
fn quick_tableau(problem: &Problem) -> Option<Tableau> {
    TableauFinder::new(problem, Effort::Verdict)
        .advance(&budget().turn(3 * MILLISECOND), &budget())
        .ok()?
}

#[test]
fn nothing_has_both_a_tableau_and_a_frame_and_nearly_all_have_one() {
    let mut frames = 0;
    let mut tableaux = 0;
    let mut undecided = 0;
    for problem in problems(1).take(400) {
        let frame = find_frame(&problem, 3, &budget()).found;
        let tableau = quick_tableau(&problem);
        assert!(
            frame.is_none() || tableau.is_none(),
            "{} in {}",
            problem.text(Charset::default()),
            problem.logic()
        );
        if frame.is_some() {
            frames += 1;
        } else if tableau.is_some() {
            tableaux += 1;
        } else {
            undecided += 1;
        }
    }
    assert!(
        undecided < 12 && frames > 80 && tableaux > 80,
        "{undecided} undecided, {frames} frames, {tableaux} tableaux"
    );
}

#[test]
fn every_line_is_cited_below_it() {
    for problem in problems(2).filter(|problem| quick_tableau(problem).is_some()).take(100) {
        let tableau = find_tableau(&problem, &budget()).unwrap().unwrap();
        let mut uncited = Vec::new();
        walk(&mut tableau.steps().iter(), 0, &mut uncited);
        // The root says that its world is normal, whether or not that is needed.
        assert!(
            uncited.iter().all(|&line| line == 1),
            "{}: {uncited:?}",
            problem.text(Charset::default())
        );
    }
}

/// Walks the subtree of the next step, which has `above` lines above it. Returns those of them that
/// it cites, and adds to `uncited` its own lines that nothing cites.
fn walk<'a>(
    steps: &mut impl Iterator<Item = &'a TableauStep>,
    above: usize,
    uncited: &mut Vec<usize>,
) -> Vec<usize> {
    let step = steps.next().unwrap();
    let mut cited = step.cites.clone();
    for lines in &step.branches {
        let below = walk(steps, above + lines.len(), uncited);
        uncited.extend((above + 1..=above + lines.len()).filter(|line| !below.contains(line)));
        cited.extend(below.into_iter().filter(|&line| line <= above));
    }
    cited
}

#[test]
fn a_star_that_a_positive_theorem_does_not_need_is_not_in_its_way() {
    for name in [
        "B+contraposition+prefixing+suffixing+reductio+mingle",
        "B+contraposition+excluded-middle+syllogism+prefixing+mingle",
    ] {
        let logic = Logic::named(name).unwrap();
        let problem = problem("(a -> b) -> a -> a -> b").in_logic(logic).unwrap();
        assert!(problem.has_star());
        let turn = budget().turn(300 * MILLISECOND);
        let found = TableauFinder::new(&problem, Effort::Verdict).advance(&turn, &budget());
        assert!(matches!(found, Ok(Some(_))), "{name}");
    }
}
