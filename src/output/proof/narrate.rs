//! Says in plain words what a step of a sequent proof does, and what a move in a proof by hand is
//! for.
//!
//! A step's *principal* formula is the one that its rule works on. In the sentences `it` is that
//! formula, `a` and `b` are its two parts, and `picked` is the part that a rule with a choice
//! takes.

use crate::kernel::{Context, Derivation, Rule, StepId};
use crate::output::{Line, Notation, Tone, View};
use crate::prover::derivations::{Move, Obstacle};
use crate::syntax::{Formula, FormulaId, Formulas};

/// What a step does and why, read from the conclusion up.
pub fn step(proof: &Derivation, id: StepId, view: View, notation: &Notation) -> String {
    let formulas = notation.problem.formulas();
    let principal = proof.principal(id, formulas);
    let conclusion = &proof[id].conclusion;
    let it = notation.name(principal);
    let goal = notation.name(conclusion.goal);
    let part = |place| {
        formulas[principal].parts().nth(place).map_or(String::new(), |part| notation.name(part))
    };
    let a = part(0);
    let b = part(1);
    let picked =
        Move::of(proof, id, formulas).part.map_or(String::new(), |part| notation.name(part));
    // The hypotheses that go to the first premise, where a rule shares them out.
    let left_share = || {
        proof
            .premises(id)
            .next()
            .map_or(String::new(), |left| hypotheses_in_words(&left.context, notation))
    };
    match proof[id].rule {
        // `¬A` is stored as `A → f`, so it is proved by the rule for an implication.
        Rule::ImpRight if notation.is_negation(principal) => {
            format!("To prove {it}, assume {a} and derive f. The assumption must be used.")
        }
        Rule::ImpRight => {
            format!(
                "To prove an implication, assume {a} and go on to {b}. The assumption must be used."
            )
        }
        // Of the four sentences for a focus, the first that fits is used.
        Rule::Focus if principal == conclusion.goal => {
            format!("The goal {goal} is itself a hypothesis, so that is put in focus.")
        }
        Rule::Focus if formulas.head(principal) == conclusion.goal => {
            format!("{it} ends in the goal {goal}, so it is put in focus and used next.")
        }
        Rule::Focus if matches!(formulas[formulas.head(principal)], Formula::And(..)) => {
            format!("{it} is put in focus, to get at one side of a conjunction.")
        }
        Rule::Focus => {
            format!(
                "{it} is put in focus, to get at its head {}.",
                notation.name(formulas.head(principal))
            )
        }
        Rule::Contract => format!("{it} is needed more than once, so it is copied."),
        Rule::ImpLeft => {
            format!(
                "To use {it}, prove {a} from {} on the left; the right goes on with {b}.",
                left_share()
            )
        }
        // `View::Sequent` shows no focus, so there the next arm's words are used.
        Rule::Atomic if view != View::Sequent => format!(
            "The focus has come down to the goal {goal} with nothing left over, so this branch is \
             done."
        ),
        Rule::Atomic | Rule::Identity => {
            format!("{goal} follows from itself with nothing left over, so this branch is done.")
        }
        Rule::Release => {
            format!("The focus has come down to {it}, which becomes an ordinary hypothesis.")
        }
        Rule::FusionLeft => {
            format!("Having {it} is having both {a} and {b}, and both must be used.")
        }
        Rule::FusionRight => {
            format!("To prove a fusion, prove {a} from {} and {b} from the rest.", left_share())
        }
        Rule::TruthLeft => "The hypothesis t says nothing, so it can be dropped.".into(),
        Rule::TruthRight => "t holds with no hypothesis at all, so this branch is done.".into(),
        // The next three are the rules for `!A`: to use it, to drop it and to prove it.
        Rule::Derelict => format!("{it} gives {a}, which is put in focus."),
        Rule::Weaken => format!("{it} is not needed here, and a ! hypothesis may go unused."),
        Rule::Promote => format!("Only ! hypotheses are left, so a proof of {a} is good for {it}."),
        Rule::Reductio => {
            format!(
                "To prove {goal}, assume its negation and derive f. The assumption must be used."
            )
        }
        Rule::Cut => {
            format!(
                "Prove the lemma {it} from {} on the left, and use it on the right.",
                left_share()
            )
        }
        Rule::AndRight => {
            format!(
                "To prove a conjunction, prove {a} and prove {b}, each from all the same \
                 hypotheses."
            )
        }
        Rule::AndLeft => {
            format!("To use {it}, one side is enough: the focus goes on with {picked}.")
        }
        Rule::OrRight => format!("To prove a disjunction, one side is enough: go on to {picked}."),
        Rule::OrLeft => format!(
            "To use {it}, argue by cases, one for {a} and one for {b}. Each gets all the other \
             hypotheses."
        ),
        Rule::TopRight => {
            "⊤ follows from anything, and counts as using all of it, so this branch is done.".into()
        }
        Rule::ZeroLeft => {
            "0 implies anything, whatever else is assumed, so this branch is done.".into()
        }
        // In distribution, `picked` is the disjunction inside an assumed conjunction, or the
        // conjunction inside a disjunctive goal.
        Rule::DistLeft => format!(
            "Distribution, which LR lacks: argue by the cases of {picked}, and keep the rest of \
             the conjunction in each."
        ),
        Rule::DistRight => {
            format!(
                "Distribution, which LR lacks: prove the disjunction once with each half of \
                 {picked}."
            )
        }
        Rule::Open => "This goal is still open.".into(),
        Rule::Idle if is_used(proof, principal, formulas) => format!(
            "{it} is used elsewhere, but this copy is left over. Relevance logic has no rule that \
             drops it."
        ),
        Rule::Idle => {
            format!(
                "{it} was assumed and nothing uses it. Relevance logic has no rule that drops it."
            )
        }
    }
}

/// Whether some step of the derivation uses this formula as a hypothesis.
fn is_used(proof: &Derivation, hypothesis: FormulaId, formulas: &Formulas) -> bool {
    use Rule::{Derelict, DistLeft, Focus, FusionLeft, Identity, ImpLeft, OrLeft, ZeroLeft};
    let using = [Focus, Derelict, Identity, ImpLeft, FusionLeft, OrLeft, DistLeft, ZeroLeft];
    proof
        .ids()
        .any(|id| using.contains(&proof[id].rule) && proof.principal(id, formulas) == hypothesis)
}

/// What a rule is for, as the rest of a sentence that starts with the rule's name.
pub fn purpose(rule: Rule) -> &'static str {
    match rule {
        Rule::ImpRight => {
            "proves an implication by assuming its antecedent, which must then be used."
        }
        Rule::Focus => {
            "picks the hypothesis to use next. Its head, at its right end, has to give the goal."
        }
        Rule::Contract => "copies a hypothesis, so that it can be used once more.",
        Rule::ImpLeft => {
            "uses an implication: the left branch proves its antecedent, and the right goes on."
        }
        Rule::Atomic | Rule::Identity => "ends a branch whose one hypothesis is its goal.",
        Rule::Release => "turns the formula in focus into an ordinary hypothesis.",
        Rule::FusionLeft => "opens a fusion into its two halves.",
        Rule::FusionRight => "proves a fusion in two branches, which share out the hypotheses.",
        Rule::TruthLeft => "drops the hypothesis t.",
        Rule::TruthRight => "proves t, when no hypothesis is left.",
        Rule::Derelict => "uses a ! hypothesis, by putting what follows the ! in focus.",
        Rule::Weaken => "drops a ! hypothesis, unused.",
        Rule::Promote => "proves a ! formula, when every hypothesis has a !.",
        Rule::Reductio => "assumes the negation of the goal, which must then be used to derive f.",
        Rule::Cut => "proves a lemma on the left, and uses it on the right.",
        Rule::AndRight => {
            "proves a conjunction in two branches, which both get all the hypotheses."
        }
        Rule::AndLeft => {
            "uses one side of the conjunction in focus. For both sides, copy it before the focus."
        }
        Rule::OrRight => "proves a disjunction by proving one side of it.",
        Rule::OrLeft => "argues by cases, in two branches that both get all the other hypotheses.",
        Rule::TopRight => "proves ⊤, whatever the hypotheses are.",
        Rule::ZeroLeft => "ends a branch that has the hypothesis 0.",
        Rule::DistLeft => {
            "argues by the cases of a disjunction that stands inside a conjunction. LR lacks it."
        }
        Rule::DistRight => {
            "takes apart a conjunction that stands inside a disjunctive goal. LR lacks it."
        }
        Rule::Open | Rule::Idle => "is no move.",
    }
}

/// Lists the hypotheses that one premise gets, or says "nothing".
fn hypotheses_in_words(context: &Context, notation: &Notation) -> String {
    if context.is_empty() { "nothing".into() } else { notation.context(context).to_string() }
}

/// Names a move by its rule and the formula that it works on, such as `→R: assume a`.
pub fn title(Move { rule, formula, part }: Move, notation: &Notation) -> Line {
    let antecedent = match notation.problem.formulas()[formula] {
        Formula::Implies(antecedent, _) => antecedent,
        _ => formula,
    };
    // The title names the antecedent for →R, the picked part if the move has one, and otherwise the
    // move's own formula.
    let (words, named) = match rule {
        Rule::ImpRight => (": assume ", antecedent),
        Rule::Focus => (" on ", formula),
        Rule::Contract => (": copy ", formula),
        Rule::ImpLeft | Rule::Derelict => (": use ", formula),
        Rule::Atomic | Rule::Identity => (": close with ", formula),
        Rule::FusionLeft => (": open ", formula),
        Rule::TruthLeft | Rule::Weaken | Rule::Idle => (": drop ", formula),
        Rule::FusionRight | Rule::TruthRight | Rule::Promote | Rule::TopRight => {
            (": prove ", formula)
        }
        Rule::AndRight => (": prove both of ", formula),
        Rule::OrRight => (": prove ", part.unwrap_or(formula)),
        Rule::AndLeft => (": take ", part.unwrap_or(formula)),
        Rule::OrLeft | Rule::DistLeft => (": cases of ", part.unwrap_or(formula)),
        Rule::DistRight => (": each of ", part.unwrap_or(formula)),
        Rule::ZeroLeft => (": close with ", formula),
        Rule::Reductio => (": deny ", formula),
        Rule::Release | Rule::Cut | Rule::Open => (" ", formula),
    };
    Line::new(rule.label(), Tone::Rule).and(words, Tone::Text).then(&notation.formula(named))
}

/// Says why a move cannot be made.
pub fn obstacle(obstacle: Obstacle, notation: &Notation) -> String {
    match obstacle {
        Obstacle::GoalFirst(rule) => {
            let kind = match rule {
                Rule::AndRight => "a conjunction",
                Rule::TopRight => "⊤",
                _ => "an implication",
            };
            format!("{} comes first: the goal is {kind}", rule.label())
        }
        Obstacle::NotTheGoal(focus) => format!("{} is not the goal", notation.name(focus)),
        Obstacle::Leftover(unused) => format!("{} is left over, unused", notation.name(unused)),
        Obstacle::NotReusable(held) => {
            format!("{} is left over, and has no !", notation.name(held))
        }
        Obstacle::NoSuchHypothesis => "the goal is not a hypothesis".into(),
    }
}

/// Says whether a proof in R uses distribution.
pub fn distribution(proof: &Derivation) -> &'static str {
    if proof.uses_distribution() {
        "This proof uses distribution, the law that LR lacks."
    } else {
        "This proof needs no distribution."
    }
}
