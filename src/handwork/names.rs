//! What the books and other checkers call the Fitch rules.

use crate::kernel::FitchRule::{self, *};
use crate::syntax::canonical_sign;

/// In lower case, with no spaces, hyphens or dots.
const NAMES: [(FitchRule, &str); 15] = [
    (Premise, "premise premiss prem pr p given"),
    (Hypothesis, "hyp hypothesis ass assumption assume as a asm sup supp supposition acp aip"),
    (Reiteration, "reit reiteration r"),
    (Repetition, "rep repetition repeat copy"),
    (ImpliesIntro, "cp cd conditionalproof"),
    (ImpliesElim, "mp mpp modusponens ⊥i ⊥intro _|_i"),
    (AndIntro, "conj conjunction adj adjunction"),
    (AndElim, "simp simpl simplification"),
    (OrIntro, "add addition"),
    (OrElim, "cases"),
    (Distribution, "dist distr distrib distribution"),
    (ModusTollens, "mt mtt modustollens contrap contraposition"),
    (DoubleNegation, "dn dne dni doublenegation ~~e ~~i ¬¬e ¬¬i"),
    (Reductio, "raa reductio ip id pbc indirectproof"),
    (Open, "open"),
];

const CONNECTIVES: [(&str, &str); 5] = [
    ("→", "imp impl implication cond conditional arrow"),
    ("∧", "and conj conjunction"),
    ("∨", "or disj disjunction"),
    ("¬", "not neg negation"),
    ("↔", "iff bicond biconditional"),
];

#[rustfmt::skip]
const SIGNED: [FitchRule; 18] = [
    ImpliesIntro, ImpliesElim, AndIntro, AndElim, OrIntro, OrElim, IffIntro, IffElim, NegationIntro, FusionIntro,
    FusionElim, TruthIntro, TruthElim, TopIntro, ZeroElim, BangIntro, BangElim, BangWeaken,
];

/// A rule by any of its names, with any spelling of its connective.
pub fn rule_named(typed: &str) -> Option<FitchRule> {
    among(&NAMES, typed).or_else(|| by_sign(typed))
}

fn among<T: Copy>(table: &[(T, &str)], typed: &str) -> Option<T> {
    let name = typed.to_lowercase().replace([' ', '-', '.'], "");
    table
        .iter()
        .find(|(_, names)| names.split(' ').any(|known| known == name))
        .map(|&(meaning, _)| meaning)
}

fn by_sign(typed: &str) -> Option<FitchRule> {
    const ENDINGS: [&str; 7] = ["Introduction", "Elimination", "Intro", "Elim", "I", "E", "W"];
    let name = typed.to_lowercase();
    let ending = ENDINGS.into_iter().find(|ending| name.ends_with(&ending.to_lowercase()))?;
    let spelling = typed
        .get(..typed.len().checked_sub(ending.len())?)
        .filter(|spelling| spelling.len() < 20)?
        .trim();
    let sign = among(&CONNECTIVES, spelling)
        .or_else(|| canonical_sign(spelling))
        .or_else(|| canonical_sign(spelling.strip_suffix('-')?))?;
    let label = format!("{sign}{ending:.1}");
    // ¬A is A → f, so to use a negation is to use an implication.
    if label == "¬E" {
        Some(ImpliesElim)
    } else {
        SIGNED.into_iter().find(|rule| rule.label() == label)
    }
}

pub fn unknown_rule(rule: &str) -> String {
    const IRRELEVANT: [(&str, &str); 3] = [
        (
            "disjunctive syllogism is no rule of relevance logic: with it, a contradiction would imply anything",
            "ds mtp disjunctivesyllogism",
        ),
        ("explosion is no rule of relevance logic", "efq x explosion exfalso ⊥e ⊥elim _|_e"),
        ("weakening is no rule of relevance logic", "k weakening weaken"),
    ];
    among(&IRRELEVANT, rule).map(String::from).unwrap_or_else(|| {
        format!("{rule:.30} is an unknown rule; the rules are premise, hyp, reit, →I, →E, ∧I, ∧E, ∨I, ∨E, ↔I, ↔E, dist, ¬I, MT, DN and RAA, and those for ∘, t, ⊤, 0 and !")
    })
}
