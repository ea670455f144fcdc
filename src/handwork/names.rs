//! Recognises a Fitch rule by any name that a book or another checker gives it.
//!
//! A name is either a word, such as `MP` or `Modus Ponens`, or a connective with an ending, such as
//! `->E`, `→ Elim` or `and intro`. Words are looked up in a table. The other kind is rewritten to
//! the kernel's own label, here `→E` or `∧I`.

use crate::kernel::FitchRule::{self, *};
use crate::syntax::canonical_sign;

/// The words for each rule, with spaces between them. Each is written as `look_up` compares it: in
/// lower case, with no spaces, hyphens or dots.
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

/// The words that can stand for the sign of a connective, written as in `NAMES`.
const CONNECTIVES: [(&str, &str); 5] = [
    ("→", "imp impl implication cond conditional arrow"),
    ("∧", "and conj conjunction"),
    ("∨", "or disj disjunction"),
    ("¬", "not neg negation"),
    ("↔", "iff bicond biconditional"),
];

/// The rules whose label is a sign and a letter.
#[rustfmt::skip]
const SIGNED: [FitchRule; 18] = [
    ImpliesIntro, ImpliesElim, AndIntro, AndElim, OrIntro, OrElim, IffIntro, IffElim,
    NegationIntro, FusionIntro, FusionElim, TruthIntro, TruthElim, TopIntro, ZeroElim, BangIntro,
    BangElim, BangWeaken,
];

/// Finds a rule by any of its names, with any spelling of its connective.
pub fn rule_named(typed: &str) -> Option<FitchRule> {
    look_up(&NAMES, typed).or_else(|| rule_by_sign(typed))
}

/// Returns the meaning of the row that lists a name, ignoring case, spaces, hyphens and dots.
fn look_up<T: Copy>(table: &[(T, &str)], typed: &str) -> Option<T> {
    let name = typed.to_lowercase().replace([' ', '-', '.'], "");
    table
        .iter()
        .find(|(_, names)| names.split(' ').any(|known| known == name))
        .map(|&(meaning, _)| meaning)
}

/// Reads a name that consists of a connective and an ending.
fn rule_by_sign(typed: &str) -> Option<FitchRule> {
    const ENDINGS: [&str; 7] = ["Introduction", "Elimination", "Intro", "Elim", "I", "E", "W"];
    /// No spelling of a connective has this many bytes.
    const TOO_LONG: usize = 20;
    let name = typed.to_lowercase();
    let ending = ENDINGS.into_iter().find(|ending| name.ends_with(&ending.to_lowercase()))?;
    let spelling = typed.get(..typed.len().checked_sub(ending.len())?)?;
    if spelling.len() >= TOO_LONG {
        return None;
    }
    let spelling = spelling.trim();
    // A hyphen may join the two parts, as in `&-I`. It is dropped last, since it also spells ¬.
    let sign = look_up(&CONNECTIVES, spelling)
        .or_else(|| canonical_sign(spelling))
        .or_else(|| canonical_sign(spelling.strip_suffix('-')?))?;
    // A label has only the first letter of the ending.
    let label = format!("{sign}{ending:.1}");
    // ¬A is A → f, so to use a negation is to use an implication.
    if label == "¬E" {
        Some(ImpliesElim)
    } else {
        SIGNED.into_iter().find(|rule| rule.label() == label)
    }
}

/// Says why a name is refused. A rule that relevance logic rejects gets an answer of its own.
pub fn unknown_rule(rule: &str) -> String {
    const IRRELEVANT: [(&str, &str); 3] = [
        (
            "disjunctive syllogism is no rule of relevance logic: with it, a contradiction \
             would imply anything",
            "ds mtp disjunctivesyllogism",
        ),
        ("explosion is no rule of relevance logic", "efq x explosion exfalso ⊥e ⊥elim _|_e"),
        ("weakening is no rule of relevance logic", "k weakening weaken"),
    ];
    if let Some(reason) = look_up(&IRRELEVANT, rule) {
        return reason.into();
    }
    format!(
        "{rule:.30} is an unknown rule; the rules are premise, hyp, reit, →I, →E, ∧I, ∧E, ∨I, ∨E, \
         ↔I, ↔E, dist, ¬I, MT, DN and RAA, and those for ∘, t, ⊤, 0 and !"
    )
}
