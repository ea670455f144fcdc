//! The library's values: formulas and sequents, logics, and the evidence that can be read.

mod support;

use std::collections::HashSet;
use std::time::Duration;

use fastrand::Rng;
use germane::{Fault, Formula, Logic, Options, Postulate, Sequent, Shape, Turnstile, Verdict};
use support::random::{Signature, random_formula};

/// Generous, so that no test depends on the speed of the machine.
fn options(logic: &str) -> Options {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(300);
    options.set_logic(logic).unwrap();
    options
}

/// Takes a formula apart, and builds it again from nothing.
fn rebuilt(formula: &Formula) -> Formula {
    match formula.shape() {
        Shape::Atom(name) => Formula::atom(name).unwrap(),
        Shape::Truth => Formula::truth(),
        Shape::Falsity => Formula::falsity(),
        Shape::Top => Formula::top(),
        Shape::Zero => Formula::zero(),
        Shape::Not(body) => rebuilt(&body).negated(),
        Shape::Bang(body) => rebuilt(&body).bang(),
        Shape::Implies(a, b) => rebuilt(&a).implies(rebuilt(&b)),
        Shape::And(a, b) => rebuilt(&a).and(rebuilt(&b)),
        Shape::Or(a, b) => rebuilt(&a).or(rebuilt(&b)),
        Shape::Fusion(a, b) => rebuilt(&a).fused(rebuilt(&b)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_built_formula_is_the_parsed_one_and_gets_its_verdict() {
    let mut random = Rng::with_seed(37);
    let mut formulas = HashSet::new();
    let mut texts = HashSet::new();
    for round in 0..300 {
        let text = random_formula(&mut random, round % 6, Signature::EVERYTHING);
        let parsed: Formula = text.parse().unwrap();
        let built = rebuilt(&parsed);
        assert_eq!(built, parsed);
        assert_eq!(format!("{built:#}").parse(), Ok(parsed.clone()));
        let verdict = germane::decide(&text, &options("LR"));
        assert_eq!(Sequent::from(built.clone()).decide(&options("LR")), verdict, "{text}");
        texts.insert(built.to_string());
        formulas.extend([built, parsed]);
    }
    assert_eq!(formulas.len(), texts.len());
}

#[test]
fn what_is_no_atom_no_formula_or_not_in_the_logic_is_refused() {
    for name in ["", "t", "p & q", "p) -> (q", "(p)", " p", "1"] {
        assert!(Formula::atom(name).is_err(), "{name}");
    }
    assert_eq!(Formula::atom("Cpq").unwrap().shape(), Shape::Atom("Cpq"));
    assert!("p |- p".parse::<Formula>().is_err());
    let fusion: Sequent = "a * b -> a".parse().unwrap();
    assert!(fusion.decide(&options("E")).unwrap_err().message().contains("this has ∘"));
    let mut with_mingle = options("LR");
    with_mingle.postulates.push(Postulate::Mingle);
    assert!(germane::decide("a", &with_mingle).unwrap_err().message().contains("no postulates"));
    let unknown = Options::default().set_logic("FDE+mingle").unwrap_err();
    assert!(unknown.to_string().contains("All but FDE and LR"), "{unknown}");
}

#[test]
fn a_very_deep_or_very_large_formula_overflows_nothing() {
    let atom = Formula::atom("a").unwrap();
    let mut deep = atom.clone();
    for _ in 0..50_000 {
        deep = atom.clone().implies(deep);
    }
    assert_eq!(deep.to_string().parse(), Ok(deep));
    let mut doubled = atom;
    for _ in 0..100 {
        doubled = doubled.clone().and(doubled);
    }
    let refusal = Sequent::from(doubled).decide(&options("R")).unwrap_err();
    assert!(refusal.message().contains("100,000 connectives"), "{refusal}");
}

#[test]
fn an_atom_called_t_stays_an_atom_beside_the_constant() {
    let mut without_constants = options("R");
    without_constants.constants = false;
    let atom = Sequent::parse("t", &without_constants).unwrap().conclusion().clone();
    let sequent = Sequent::new([Formula::truth()], Turnstile::Fusing, atom.clone());
    assert_eq!(
        (sequent.to_string(), Formula::truth().or(atom).to_string()),
        ("1 |- t".into(), "1 | t".into())
    );
    let json = sequent.prove(&options("R")).unwrap().json().unwrap();
    let checked = germane::verify(&json, &options("R")).unwrap();
    assert_eq!((checked.verdict(), checked.question()), (Verdict::Unprovable, sequent));
}

#[test]
fn every_postulate_can_be_named_and_a_result_keeps_its_logic() {
    let names = "contraposition excluded-middle syllogism prefixing suffixing idempotence contraction \
        reductio necessity permutation mingle";
    for name in names.split(' ') {
        let logic = format!("B+{name}");
        let json = germane::prove("a -> a", &options(&logic)).unwrap().json().unwrap();
        assert_eq!(germane::verify(&json, &options("R")).unwrap().logic(), logic);
    }
    let mut reset = options("B+mingle");
    reset.set_logic("e").unwrap();
    assert_eq!((reset.logic, reset.postulates), (Logic::E, Vec::new()));
}

#[test]
fn saved_evidence_can_be_read_and_a_system_has_no_outcome() {
    let verify = |json| germane::verify(json, &options("R"));
    let proved = verify(include_str!("formats/proof.json")).unwrap();
    let derivation = proved.derivation().unwrap();
    assert_eq!(derivation.root().goal(), *proved.question().conclusion());
    for (place, step) in derivation.steps().enumerate() {
        assert!(step.index() == place && step.premises().all(|premise| premise.index() < place));
    }
    assert!(proved.frame().is_none() && proved.matrix().is_none());
    let system = include_str!("formats/system-yes.json");
    assert!(matches!(verify(system), Err(Fault::Unreadable(_))));
    assert!(matches!(verify(include_str!("formats/unfinished.json")), Err(Fault::Rejected(_))));
}

#[test]
fn the_tables_and_the_star_give_the_values_that_a_model_reports() {
    let outcome = germane::prove("(p | q) & ~p -> q * q", &options("R")).unwrap();
    let formula = |text: &str| text.parse::<Formula>().unwrap();

    let matrix = outcome.matrix().unwrap();
    let value = |text| matrix.value(&formula(text)).unwrap();
    assert_eq!(matrix.negation().unwrap()[value("p")], value("~p"));
    assert_eq!(matrix.disjunction().unwrap()[value("p")][value("q")], value("p | q"));
    assert_eq!(matrix.conjunction().unwrap()[value("p | q")][value("~p")], value("(p | q) & ~p"));
    assert_eq!(matrix.fusion().unwrap()[value("q")][value("q")], value("q * q"));
    assert!(!matrix.designated().contains(&value("(p | q) & ~p -> q * q")));
    assert_eq!((matrix.value(&formula("~q")), matrix.bang()), (None, None));

    let frame = outcome.frame().unwrap();
    let [with_p, with_not_p] = ["p", "~p"].map(|text| frame.true_at(&formula(text)).unwrap());
    for (world, star) in frame.star().unwrap().iter().enumerate() {
        assert_eq!(with_not_p.contains(&world), !with_p.contains(star));
    }
    assert_eq!(frame.true_at(&formula("r")), None);
}
