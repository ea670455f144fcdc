use std::sync::Arc;

use super::*;
use crate::syntax::{Negation, read_formula};
use crate::testing::{budget, problem};

/// Whether the checker accepts one step, with its premises left open. A sequent is `context ; focus ; goal`.
fn accepts(calculus: Calculus, negation: Negation, rule: Rule, premises: &[&str], conclusion: &str) -> bool {
    let mut problem = problem("~a").with_negation(negation);
    let mut judgement = |text: &str| {
        let mut formula = |text: &str| read_formula(text, Arc::make_mut(&mut problem.formulas)).ok();
        let parts: Vec<_> = text.split(';').collect();
        let context = parts[0].split(',').filter_map(&mut formula).collect();
        Judgement { context, focus: formula(parts[1]), goal: formula(parts[2]).unwrap() }
    };
    let mut derivation = Derivation::new(calculus);
    let premises: Vec<_> =
        premises.iter().map(|premise| derivation.push(Rule::Open, judgement(premise), &[])).collect();
    let conclusion = judgement(conclusion);
    derivation.root = derivation.push(rule, conclusion.clone(), &premises);
    Proof::check(derivation, &conclusion, &problem, &budget()).is_ok()
}

/// Each test has a correct step first, and then steps that differ from a correct one in one way.
macro_rules! steps {
    ($($name:ident, $calculus:ident $rule:ident: $good:expr, $($bad:expr),+;)+) => {$(
        #[test]
        fn $name() {
            let accepted = |step: &str| {
                let mut sequents: Vec<_> = step.split('/').collect();
                let conclusion = sequents.pop().unwrap();
                accepts(Calculus::$calculus, Negation::Classical, Rule::$rule, &sequents, conclusion)
            };
            assert!(accepted($good));
            $(assert!(!accepted($bad), "{}", $bad);)+
        }
    )+};
}

steps! {
    atomic_rejects_leftovers_and_compounds, Focused Atomic: ";a;a", "b;a;a", ";a;b", "a;;a", ";t;t", ";a*b;a*b", ";;a / ;a;a";
    focus_rejects_a_stranger_and_an_implication_goal, Focused Focus:
        "b;a;c / a,b;;c", "b;a;c / b;;c", ";a;c / a,b;;c", "b;a;d / a,b;;c", ";a;c->d / a;;c->d", "a,b;a;c / a,b;;c";
    contract_rejects_weakening_and_a_focus, Focused Contract:
        "a,a;;c / a;;c", "a;;c / a,a;;c", "a,b;;c / a;;c", "a,a;b;c / a;b;c", "a,a;;c->d / a;;c->d", "a,a,a;;c / a;;c";
    imp_left_rejects_a_lost_or_shared_hypothesis, Focused ImpLeft:
        "x;;a / y;b;c / x,y;a->b;c", "x;;a / ;b;c / x,y;a->b;c", "x;;a / x;b;c / x;a->b;c", "y;b;c / x;;a / x,y;a->b;c",
        ";;a / b;;c / ;a->b;c", ";;a / ;b;d / ;a->b;c", ";;d / ;b;c / ;a->b;c";
    imp_right_rejects_a_dropped_antecedent, Focused ImpRight: "x,a;;b / x;;a->b", "x;;b / x;;a->b", "a;;c / ;;a->b", "a;x;b / ;x;a->b";
    release_rejects_what_is_not_positive, Focused Release: "a*b;;c / ;a*b;c", "a;;c / ;a;c", "a->b;;c / ;a->b;c", ";;c / ;t;c";
    fusion_left_rejects_half_a_fusion, Focused FusionLeft: "a,b;;c / a*b;;c", "a;;c / a*b;;c", "a,b;;c / a->b;;c";
    fusion_right_rejects_a_shared_context, Focused FusionRight: "x;;a / y;;b / x,y;;a*b", "x;;a / x;;b / x;;a*b", ";;b / ;;a / ;;a*b";
    truth_left_rejects_other_formulas, Focused TruthLeft: "a;;c / a,t;;c", "t;;c / a,t;;c", ";;c / !a;;c";
    truth_right_rejects_a_hypothesis, Focused TruthRight: ";;t", "a;;t", ";;a", ";t;t";
    derelict_rejects_a_plain_hypothesis, Focused Derelict: ";a;c / !a;;c", ";a;c / a;;c", ";b;c / !a;;c";
    weaken_rejects_a_plain_hypothesis, Focused Weaken: "b;;c / b,!a;;c", "!a;;c / b,!a;;c", ";;c / !a,!b;;c";
    promote_rejects_a_plain_hypothesis, Focused Promote: "!b;;a / !b;;!a", "b;;a / b;;!a", ";;a / !b;;!a";
    reductio_rejects_the_wrong_assumption, Focused Reductio: "x,~a;;f / x;;a", "x;;f / x;;a", "~b;;f / ;;a", "~a;;a / ;;a";
    identity_rejects_leftovers, Gentzen Identity: "a->b;;a->b", "a,b;;a", "a,a;;a", ";a;a";
    cut_rejects_an_unused_lemma, Gentzen Cut: "x;;a / y,a;;c / x,y;;c", "x;;a / y;;c / x,y;;c", "x;;a / y,a;;c / y;;c";
    unfocused_imp_left_rejects_an_unused_consequent, Gentzen ImpLeft:
        "x;;a / y,b;;c / x,y,a->b;;c", "x;;a / y;;c / x,y,a->b;;c", "x;;a / b;;c / x,y,a->b;;c";
}

#[test]
fn a_rule_is_rejected_outside_its_calculus_and_its_logic() {
    assert!(!accepts(Calculus::Focused, Negation::Intuitionistic, Rule::Reductio, &["~a;;f"], ";;a"));
    assert!(!accepts(Calculus::Focused, Negation::Classical, Rule::Identity, &[], "a;;a"));
    assert!(!accepts(Calculus::Focused, Negation::Classical, Rule::Cut, &[";;a", "a;;c"], ";;c"));
    assert!(!accepts(Calculus::Gentzen, Negation::Classical, Rule::Idle, &[";;c"], "a;;c"));
}

fn rm3() -> Tables {
    Tables {
        designated: vec![1, 2],
        implication: vec![vec![2, 2, 2], vec![0, 1, 2], vec![0, 0, 2]],
        ..Tables::default()
    }
}

#[test]
fn a_table_that_breaks_a_law_is_rejected() {
    assert!(Algebra::check(Tables { bang: Some(vec![0, 1, 1]), ..rm3() }).is_ok());
    let lukasiewicz = vec![vec![2, 2, 2], vec![1, 2, 2], vec![0, 1, 2]];
    for (tables, cause) in [
        (Tables { designated: vec![2], implication: lukasiewicz, ..rm3() }, "x ≤ x ∘ x"),
        (Tables { truth: Some(2), ..rm3() }, "designated iff"),
        (Tables { fusion: Some(vec![vec![0, 0, 0], vec![0, 1, 2], vec![0, 2, 1]]), ..rm3() }, "law"),
        (Tables { bang: Some(vec![0, 1, 2]), ..rm3() }, "!x ≤ t"),
        (Tables { falsity: Some(3), ..rm3() }, "out of range"),
        (Tables::default(), "no designated value"),
    ] {
        assert!(Algebra::check(tables).is_err_and(|error| error.contains(cause)), "{cause}");
    }
    for (x, y, wrong) in
        (0..27).map(|n| (n % 3, n / 3 % 3, n / 9)).filter(|&(x, y, z)| rm3().implication[x][y] != z)
    {
        let mut tables = Algebra::check(rm3()).unwrap().tables();
        tables.implication[x][y] = wrong;
        assert!(Algebra::check(tables).is_err());
    }
}

#[test]
fn a_countermodel_needs_the_right_negation_and_an_undesignated_value() {
    let algebra = Arc::new(Algebra::check(Tables { falsity: Some(2), ..rm3() }).unwrap());
    let refutes = |negation, value| {
        Countermodel::check(algebra.clone(), |_| value, &problem("~~a -> a").with_negation(negation)).is_ok()
    };
    assert!(refutes(Negation::Intuitionistic, Some(0)));
    assert!(!refutes(Negation::Classical, Some(0)));
    assert!([Some(2), Some(3), None].into_iter().all(|value| !refutes(Negation::Intuitionistic, value)));
}
