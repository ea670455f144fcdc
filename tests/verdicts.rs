//! The verdicts, against an independent procedure and against what is known.

mod support;

use std::time::Duration;

use fastrand::Rng;
use germane::{Format, Logic, Negation, Options, Stop, Verdict, View};
use support::formula::Formula;
use support::kripke;
use support::random::{Signature, random_formula, random_theorem};

fn options(negation: Negation) -> Options {
    let mut options = Options::default();
    options.logic = Logic::LR;
    options.negation = negation;
    options.timeout = Duration::from_secs(300);
    options
}

/// The verdict, once its saved evidence has been checked again.
fn verdict(text: &str, negation: Negation) -> Verdict {
    let options = options(negation);
    let outcome = germane::prove(text, &options).unwrap();
    germane::check(&outcome.json().unwrap(), &options)
        .unwrap_or_else(|fault| panic!("{text}: {fault}"));
    assert_eq!(germane::decide(text, &options), Ok(outcome.verdict()), "{text}");
    outcome.verdict()
}

/// The verdict of Kripke's procedure, or `None` if that has looked at 4,000 sequents without one.
fn kripke(text: &str, negation: Negation) -> Option<Verdict> {
    let mut steps = 0..4_000;
    let provable = kripke::provable(&Formula::read(text), negation == Negation::Classical, || {
        steps.next().is_none()
    })?;
    Some(if provable { Verdict::Provable } else { Verdict::Unprovable })
}

/// Compares the verdicts on random formulas until 120 were theorems. The saved evidence is checked
/// too for each theorem, and for every eighth of the others.
fn agrees_with_kripke(seed: u64, signature: Signature, negation: Negation) {
    let mut random = Rng::with_seed(seed);
    let mut theorems = 0;
    let mut others = 0;
    let mut skipped = 0;
    while theorems < 120 {
        let size = random.usize(1..=8);
        let text = random_formula(&mut random, size, signature);
        let Some(expected) = kripke(&text, negation) else {
            skipped += 1;
            continue;
        };
        assert_eq!(germane::decide(&text, &options(negation)), Ok(expected), "{text}");
        if expected == Verdict::Provable || others % 8 == 0 {
            assert_eq!(verdict(&text, negation), expected, "{text}");
        }
        if expected == Verdict::Provable {
            theorems += 1;
        } else {
            others += 1;
        }
    }
    assert!(others > 120 && skipped < others / 8, "{others} non-theorems, {skipped} skipped");
}

#[test]
fn implication_agrees_with_kripke() {
    agrees_with_kripke(1, Signature::IMPLICATION, Negation::Intuitionistic);
}

#[test]
fn fusion_and_truth_agree_with_kripke() {
    agrees_with_kripke(
        2,
        Signature { fusion: true, ..Signature::IMPLICATION },
        Negation::Intuitionistic,
    );
}

#[test]
fn bang_and_intuitionistic_negation_agree_with_kripke() {
    agrees_with_kripke(3, Signature::MULTIPLICATIVE, Negation::Intuitionistic);
}

#[test]
fn classical_negation_agrees_with_two_sided_kripke() {
    agrees_with_kripke(
        4,
        Signature { bang: false, ..Signature::MULTIPLICATIVE },
        Negation::Classical,
    );
    agrees_with_kripke(5, Signature::MULTIPLICATIVE, Negation::Classical);
}

#[test]
fn the_additives_agree_with_kripke_under_both_negations() {
    for (seed, negation) in [(12, Negation::Classical), (13, Negation::Intuitionistic)] {
        agrees_with_kripke(seed, Signature::TEXTBOOK, negation);
        agrees_with_kripke(seed, Signature::EVERYTHING, negation);
        agrees_with_kripke(seed, Signature { falsity: false, ..Signature::EVERYTHING }, negation);
    }
}

#[test]
fn r_proves_by_distribution_what_lr_cannot_and_every_view_shows_it() {
    for text in [
        "p & (q | r) -> p & q | r",
        "(q | r) & p -> r | p & q",
        "s & (p & (q | r)) & u -> u & q | r & s & p",
        "(p | q) & (p | r) -> p | q & r",
        "(s -> p | q) & (s -> p | r) -> s -> u | (q & r | p)",
        "(a -> b -> c) & (b -> a | c) -> b -> c",
        "~(p & q) & p -> ~q | p & ~p",
        "~(q -> r) | (q & q -> q & r)",
    ] {
        assert_eq!(verdict(text, Negation::Classical), Verdict::Unprovable, "{text}");
        let outcome = germane::prove(text, &Options::default()).unwrap();
        germane::check(&outcome.json().unwrap(), &Options::default()).unwrap();
        for view in [View::Focused, View::Sequent, View::Fitch, View::Lambda, View::Hilbert] {
            assert!(
                outcome.export(view, Format::Text).unwrap().matches("dist").count() > 1,
                "{text}"
            );
        }
    }
}

/// Germane leaves `reductio` out for these, and the two-sided calculus does not.
#[test]
fn classical_negation_changes_no_verdict_without_falsity() {
    let signature = Signature { falsity: false, ..Signature::MULTIPLICATIVE };
    agrees_with_kripke(6, signature, Negation::Classical);
    let mut random = Rng::with_seed(7);
    for _ in 0..300 {
        let text = random_formula(&mut random, 6, signature);
        let expected = germane::decide(&text, &options(Negation::Intuitionistic));
        // An idle `!f` switches the rule on, and is otherwise of no use.
        assert_eq!(
            germane::decide(&format!("!(f -> f) -> {text}"), &options(Negation::Classical)),
            expected,
            "{text}"
        );
    }
}

#[test]
fn the_type_of_every_relevant_term_is_provable() {
    let mut random = Rng::with_seed(8);
    for round in 0..200 {
        let text = random_theorem(&mut random, 2 + round / 10, 2 + round % 7);
        assert_eq!(verdict(&text, Negation::Classical), Verdict::Provable, "{text}");
    }
}

#[test]
fn landmarks() {
    use Verdict::{Provable, Unprovable};
    for (text, classical, intuitionistic) in [
        ("(a -> t) -> t", Unprovable, Unprovable),
        ("~~a -> a", Provable, Unprovable),
        ("~a -> a -> b", Unprovable, Unprovable),
        ("a -> !b -> a", Provable, Provable),
        ("a -> !a", Unprovable, Unprovable),
        ("(a -> !b) -> a -> !b * !b", Provable, Provable),
        ("a, a |- a", Unprovable, Unprovable),
        ("a |- a * a", Provable, Provable),
        ("a -> a * (a & t)", Unprovable, Unprovable),
        ("(\\top -> t) -> b | (b -> a)", Provable, Unprovable),
        ("p, q |- p & q", Unprovable, Unprovable),
        ("p | ~p", Provable, Unprovable),
    ] {
        assert_eq!(
            [verdict(text, Negation::Classical), verdict(text, Negation::Intuitionistic)],
            [classical, intuitionistic],
            "{text}"
        );
    }
}

fn doubling(levels: usize, copies: usize) -> String {
    let rules: String = (0..levels).map(|n| format!("(p{n} -> p{n} -> p{}) -> ", n + 1)).collect();
    format!("{rules}{}p{levels}", "p0 -> ".repeat(copies))
}

#[test]
fn counting_has_no_fixed_cap() {
    assert_eq!(verdict(&doubling(8, 256), Negation::Classical), Verdict::Provable);
    assert_eq!(
        germane::decide(&doubling(8, 257), &options(Negation::Classical)),
        Ok(Verdict::Unprovable)
    );
}

#[test]
fn a_proof_with_more_leaves_than_any_word_can_count_is_shared() {
    let outcome = germane::prove(&doubling(140, 1), &options(Negation::Classical)).unwrap();
    germane::check(&outcome.json().unwrap(), &options(Negation::Classical)).unwrap();
    let text = germane::prove(&doubling(40, 1), &options(Negation::Classical)).unwrap();
    assert!(text.export(View::Focused, Format::Text).unwrap().contains("Lemma 30"));
    assert!(text.export(View::Fitch, Format::Text).unwrap_err().to_string().contains("limit"));
}

#[test]
fn a_small_proof_is_a_shortest_one_and_always_the_same() {
    let term = |text| {
        germane::prove(text, &Options::default())
            .unwrap()
            .export(View::Lambda, Format::Text)
            .unwrap()
    };
    assert!(term("(a -> a) -> a -> a").contains("λx. λy. x y :"));
    assert!(term("(a -> a -> a) -> a -> a").contains("λx. λy. x y y :"));
    let large = random_theorem(&mut Rng::with_seed(9), 35, 6);
    let json = || germane::prove(&large, &options(Negation::Classical)).unwrap().json();
    assert_eq!(json(), json());
}

/// A type made from a term with n applications has a proof with no more, so a shortest one has at
/// most n.
#[test]
fn at_classroom_size_no_proof_is_longer_than_the_term_it_came_from() {
    let mut random = Rng::with_seed(10);
    for round in 0..60 {
        let text = random_theorem(&mut random, 12, 2 + round % 4);
        let term = germane::prove(&text, &options(Negation::Classical))
            .unwrap()
            .export(View::Fitch, Format::Text)
            .unwrap();
        assert!(term.matches("→E").count() <= 12, "{term}");
    }
}

#[test]
fn running_out_is_unknown_and_never_unprovable() {
    let mut hurried = Options::default();
    let mut cramped = Options::default();
    hurried.timeout = Duration::ZERO;
    cramped.memory_mib = 1;
    for (options, stop) in [(hurried, Stop::Time), (cramped, Stop::Memory)] {
        let outcome = germane::prove(&doubling(300, 1), &options).unwrap();
        assert_eq!((outcome.verdict(), outcome.stop()), (Verdict::Unknown, Some(stop)));
    }
}

#[test]
fn the_deepest_inputs_overflow_no_stack() {
    let nested = format!("{}a{} -> a", "(".repeat(999), " -> a)".repeat(999));
    let mut options = Options::default();
    options.timeout = Duration::from_secs(2);
    for text in [
        nested,
        "~".repeat(20_000) + "a -> a",
        "a * ".repeat(20_000) + "a -> a",
        "a & ".repeat(20_000) + "a -> " + &"a & ".repeat(20_000) + "a",
        "a | ".repeat(20_000) + "a -> " + &"a | ".repeat(20_000) + "b",
        "!".repeat(20_000) + "a -> b -> a",
    ] {
        let outcome = germane::prove(&text, &options).unwrap();
        assert_eq!(outcome.sentence().is_some(), outcome.verdict() == Verdict::Unprovable);
    }
}
