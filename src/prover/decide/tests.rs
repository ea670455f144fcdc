//! Tests of verdicts in the *sums*, which are logics with added postulates, such as `T+mingle`.

use fastrand::Rng;

use super::{Effort, Verdict, answer};
use crate::support::budget::MILLISECOND;
use crate::syntax::Logic;
use crate::testing::{budget, problem, random_theorem};

/// The verdict after a fixed amount of work, so that it is the same on every machine.
fn verdict(text: &str, logic: Logic) -> Verdict {
    let problem = problem(text).in_logic(logic).unwrap();
    answer(&problem, Effort::Verdict, &budget().turn(30 * MILLISECOND)).verdict()
}

#[test]
fn negation_proves_formulas_without_negation_once_there_is_mingle() {
    for (text, logic, expected) in [
        ("((a -> a) -> b) -> b", "T+mingle", Verdict::Provable),
        ("a | (a -> b -> b)", "DW+permutation+excluded-middle+mingle", Verdict::Provable),
        ("a -> b -> a", "T+mingle", Verdict::Unprovable),
        ("((a -> a) -> b) -> b", "B+prefixing+suffixing+contraction+mingle", Verdict::Unprovable),
    ] {
        let problem = problem(text).in_logic(Logic::named(logic).unwrap()).unwrap();
        assert_eq!(
            answer(&problem, Effort::Evidence, &budget()).verdict(),
            expected,
            "{text} in {logic}"
        );
    }
}

#[test]
fn in_no_sum_does_a_double_negation_turn_the_verdict_round() {
    // Each of these is provable or not according to the postulates of the sum.
    let delicate = [
        "((a -> a) -> b) -> b",
        "a | (a -> b -> b)",
        "(a -> b) | (b -> a)",
        "(a -> b) -> (c -> a) -> c -> b",
        "(a -> b) -> (b -> c) -> a -> c",
        "a & (a -> b) -> b",
    ];
    let mut random = Rng::with_seed(36);
    let mut provable = 0;
    let mut unprovable = 0;
    for logic in Logic::sums() {
        let mut texts = vec![random_theorem(&mut random, 3, 2)];
        texts.extend(random.choose_multiple(delicate, 3).into_iter().map(String::from));
        for text in texts {
            // Put ¬¬ in front of one occurrence of an atom.
            let atoms: Vec<_> =
                text.match_indices(|sign: char| sign.is_ascii_lowercase()).collect();
            let (place, _) = random.choice(atoms).unwrap();
            let doubled = format!("{}~~{}", &text[..place], &text[place..]);
            let verdicts = [verdict(&text, logic), verdict(&doubled, logic)];
            if !verdicts.contains(&Verdict::Unknown) {
                assert_eq!(verdicts[0], verdicts[1], "{doubled} in {logic}");
                if verdicts[0] == Verdict::Provable {
                    provable += 1;
                } else {
                    unprovable += 1;
                }
            }
        }
    }
    assert!(provable > 200 && unprovable > 200, "{provable} {unprovable}");
}
