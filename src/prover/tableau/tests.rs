use fastrand::Rng;

use super::find_tableau;
use super::finder::TableauFinder;
use crate::kernel::{Tableau, TableauStep};
use crate::prover::derivations::Effort;
use crate::prover::models::{find_frame, quick_truth_table};
use crate::support::budget::MILLISECOND;
use crate::syntax::{Logic, Postulate, Problem};
use crate::testing::{Signature, budget, problem, random_formula};

/// Tautologies, each in a random sum of postulates.
fn problems(seed: u64) -> impl Iterator<Item = Problem> {
    let mut random = Rng::with_seed(seed);
    let problems = (0..).map(move |round| {
        let mut formula =
            |size| random_formula(&mut random, size, Signature::TEXTBOOK).replace('f', "a");
        let text = format!(
            "{} {} {}",
            formula(1 + round % 3),
            ["->", "->", "|="][round % 3],
            formula(1 + round % 4)
        );
        let added = Postulate::ALL
            .into_iter()
            .filter(|&postulate| !Postulate::BASIC.has(postulate) && random.usize(..4) == 0);
        problem(&text)
            .in_logic(added.fold(Logic::B, |logic, postulate| logic.with(postulate).unwrap()))
            .unwrap()
    });
    problems.filter(|problem| quick_truth_table(problem).is_none())
}

fn quick_tableau(problem: &Problem) -> Option<Tableau> {
    TableauFinder::new(problem, Effort::Verdict)
        .advance(&budget().turn(3 * MILLISECOND), &budget())
        .ok()?
}

#[test]
fn nothing_has_both_a_tableau_and_a_frame_and_nearly_all_have_one() {
    let mut counts = [0; 3];
    for problem in problems(1).take(400) {
        let frame = find_frame(&problem, 3, &budget()).found;
        let tableau = quick_tableau(&problem);
        assert!(
            frame.is_none() || tableau.is_none(),
            "{} in {}",
            problem.text(<_>::default()),
            problem.logic()
        );
        counts[usize::from(frame.is_some()) + 2 * usize::from(tableau.is_some())] += 1;
    }
    assert!(counts[0] < 12 && counts[1] > 80 && counts[2] > 80, "{counts:?}");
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
            problem.text(<_>::default())
        );
    }
}

/// Returns the lines that the subtree of the next step cites.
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
