//! Steps and moves in plain words.

use super::{Line, Notation, Tone};
use crate::kernel::{Context, Derivation, Rule, StepId};
use crate::search::{Move, Obstacle};
use crate::syntax::Formula;

/// What a step does and why, read from the conclusion up.
pub fn step(proof: &Derivation, id: StepId, notation: &Notation) -> String {
    let formulas = &notation.problem.formulas;
    let (principal, conclusion) = (proof.principal(id), &proof[id].conclusion);
    let (it, goal) = (notation.name(principal), notation.name(conclusion.goal));
    let part =
        |place| formulas[principal].parts().nth(place).map_or(String::new(), |part| notation.name(part));
    let (a, b) = (part(0), part(1));
    let left_share =
        || proof.premises(id).next().map_or(String::new(), |left| share(&left.context, notation));
    match proof[id].rule {
        Rule::ImpRight if notation.is_negation(principal) => {
            format!("To prove {it}, assume {a} and derive f. The assumption must be used.")
        }
        Rule::ImpRight => {
            format!("To prove an implication, assume {a} and go on to {b}. The assumption must be used.")
        }
        Rule::Focus if principal == conclusion.goal => {
            format!("The goal {goal} is itself a hypothesis, so that is put in focus.")
        }
        Rule::Focus if formulas.head(principal) == conclusion.goal => {
            format!("{it} ends in the goal {goal}, so it is put in focus and used next.")
        }
        Rule::Focus => {
            format!("{it} is put in focus, to get at its head {}.", notation.name(formulas.head(principal)))
        }
        Rule::Contract => format!("{it} is needed more than once, so it is copied."),
        Rule::ImpLeft => {
            format!("To use {it}, prove {a} from {} on the left; the right goes on with {b}.", left_share())
        }
        Rule::Atomic => format!(
            "The focus has come down to the goal {goal} with nothing left over, so this branch is done."
        ),
        Rule::Identity => {
            format!("{goal} follows from itself with nothing left over, so this branch is done.")
        }
        Rule::Release => format!("The focus has come down to {it}, which becomes an ordinary hypothesis."),
        Rule::FusionLeft => format!("Having {it} is having both {a} and {b}, and both must be used."),
        Rule::FusionRight => {
            format!("To prove a fusion, prove {a} from {} and {b} from the rest.", left_share())
        }
        Rule::TruthLeft => "The hypothesis t says nothing, so it can be dropped.".into(),
        Rule::TruthRight => "t holds with no hypothesis at all, so this branch is done.".into(),
        Rule::Derelict => format!("{it} gives {a}, which is put in focus."),
        Rule::Weaken => format!("{it} is not needed here, and a ! hypothesis may go unused."),
        Rule::Promote => format!("Only ! hypotheses are left, so a proof of {a} is good for {it}."),
        Rule::Reductio => {
            format!("To prove {goal}, assume its negation and derive f. The assumption must be used.")
        }
        Rule::Cut => {
            format!("Prove the lemma {it} from {} on the left, and use it on the right.", left_share())
        }
        Rule::Open => "This goal is still open.".into(),
        Rule::Idle => {
            format!("{it} was assumed and nothing uses it. Relevance logic has no rule that drops it.")
        }
    }
}

/// What a move is for, to follow its name.
pub fn purpose(rule: Rule) -> &'static str {
    match rule {
        Rule::ImpRight => "proves an implication by assuming its antecedent, which must then be used.",
        Rule::Focus => "picks the hypothesis to use next. Its head, at its right end, has to give the goal.",
        Rule::Contract => "copies a hypothesis, so that it can be used once more.",
        Rule::ImpLeft => "uses an implication: the left branch proves its antecedent, and the right goes on.",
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
        Rule::Open | Rule::Idle => "is no move.",
    }
}

/// The hypotheses that one side of a split gets.
fn share(context: &Context, notation: &Notation) -> String {
    if context.is_empty() { "nothing".into() } else { notation.context(context).to_string() }
}

/// A move by its rule and formula.
pub fn title(Move { rule, formula }: Move, notation: &Notation) -> Line {
    let antecedent = match notation.problem.formulas[formula] {
        Formula::Implies(antecedent, _) => antecedent,
        _ => formula,
    };
    let (words, formula) = match rule {
        Rule::ImpRight => (": assume ", antecedent),
        Rule::Focus => (" on ", formula),
        Rule::Contract => (": copy ", formula),
        Rule::ImpLeft | Rule::Derelict => (": use ", formula),
        Rule::Atomic | Rule::Identity => (": close with ", formula),
        Rule::FusionLeft => (": open ", formula),
        Rule::TruthLeft | Rule::Weaken | Rule::Idle => (": drop ", formula),
        Rule::FusionRight | Rule::TruthRight | Rule::Promote => (": prove ", formula),
        Rule::Reductio => (": deny ", formula),
        Rule::Release | Rule::Cut | Rule::Open => (" ", formula),
    };
    Line::new(rule.label(), Tone::Rule).and(words, Tone::Text).then(&notation.formula(formula))
}

pub fn obstacle(obstacle: Obstacle, notation: &Notation) -> String {
    match obstacle {
        Obstacle::GoalFirst => "→R comes first: the goal is an implication".into(),
        Obstacle::NotTheGoal(focus) => format!("{} is not the goal", notation.name(focus)),
        Obstacle::Leftover(unused) => format!("{} is left over, unused", notation.name(unused)),
        Obstacle::NotReusable(held) => format!("{} is left over, and has no !", notation.name(held)),
        Obstacle::NoSuchHypothesis => "the goal is not a hypothesis".into(),
    }
}
