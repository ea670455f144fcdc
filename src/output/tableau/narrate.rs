//! Says in a sentence what a row of a tableau claims, and why.
//!
//! A sentence has up to three pieces: the reason, which repeats the rows that are cited, the new
//! worlds if the rule makes any, and what follows. For example: "a ∧ b is true at 1. So a is true
//! at 1 and b is true at 1."
//!
//! A *row* is one claim, or the end of a branch. One step of the tableau may make several rows.

use super::TableauRows;
use crate::kernel::{Claim, TableauRule, TableauStep, postulates_of};
use crate::output::{Line, Notation, Tone};
use crate::prover::explain::joined;
use crate::syntax::{Logic, Postulate, Problem, Relation};

/// Says which postulates a closed tableau uses beyond the rules of B.
pub fn postulates_used(rows: &TableauRows) -> String {
    let used = postulates_of(&rows.steps).without(Postulate::BASIC);
    let logic = rows.problem.logic();
    if logic == Logic::FDE {
        "Every branch closes, so no row of the four values refutes it.".into()
    } else if !used.is_empty() {
        let names = used.iter().map(|postulate| postulate.to_string()).collect();
        format!("It uses {}, and else only the rules of B.", joined(names))
    } else if logic == Logic::B {
        "It uses no postulate.".into()
    } else {
        "It uses no postulate, so it holds in the frames of B already.".into()
    }
}

/// The sentence for the step that made a row. It is empty if the step's rule does not apply.
pub fn sentence(rows: &TableauRows, row: usize, notation: &Notation) -> Line {
    let TableauStep { rule, worlds, .. } = &rows.steps[rows.rows[row].step];
    let cited = rows.cited(row);
    let Some(outcome) = rule.apply(&cited, worlds, &rows.problem) else { return Line::default() };
    let in_words = |claims: &[Claim]| {
        let said = claims.iter().map(|&claim| claim_in_words(claim, notation));
        said.reduce(|line, next| line.and(" and ", Tone::Text).then(&next)).unwrap_or_default()
    };
    // Word what follows. A rule gives no branch if it closes this one, and two if it forks.
    let gives = match &outcome.branches[..] {
        [] => return in_words(&cited).and(". That cannot be, so this branch closes.", Tone::Text),
        [lines] => in_words(lines),
        ways => {
            let side = ["left", "right"][rows.rows[row].side];
            let either = in_words(&ways[0]).and(", or ", Tone::Text).then(&in_words(&ways[1]));
            either.and(format!("; this is the {side} case"), Tone::Text)
        }
    };
    // A step lists the worlds that its rule makes last.
    let new_worlds = match worlds[worlds.len() - outcome.new_worlds..] {
        [one] => format!("for some world {one}, "),
        [one, other] => format!("for some worlds {one} and {other}, "),
        _ => String::new(),
    };
    // Word the reason, which opens the sentence. A rule that cites no row has only itself to name.
    let lead = match rule {
        TableauRule::Root => return supposition(&rows.problem).then(&gives).and(".", Tone::Text),
        TableauRule::Premise(premise) if cited.is_empty() => Line::text("The premise ")
            .then(&notation.formula(*premise))
            .and(" holds of every world: ", Tone::Text),
        TableauRule::Premise(_) => Line::text("A premise is true at every normal world: "),
        TableauRule::Postulate(postulate) if cited.is_empty() => {
            Line::text(format!("By {postulate}, "))
        }
        TableauRule::Postulate(Postulate::Order) => {
            in_words(&cited).and(". That is what it means that ", Tone::Text)
        }
        TableauRule::Postulate(postulate) => {
            in_words(&cited).and(format!(". So by {postulate}, "), Tone::Text)
        }
        TableauRule::Heredity => {
            in_words(&cited).and(". What is true stays true up the order, so ", Tone::Text)
        }
        TableauRule::Connective | TableauRule::Clash | TableauRule::Open => {
            in_words(&cited).and(". So ", Tone::Text)
        }
    };
    lead.and(new_worlds, Tone::Text).then(&gives).and(".", Tone::Text)
}

/// The words with which the sentence for the root starts.
fn supposition(problem: &Problem) -> Line {
    Line::text(if problem.premises().is_empty() {
        "Suppose that it fails, and look for a clash: "
    } else {
        "Suppose that the premises hold and the conclusion fails: "
    })
}

fn claim_in_words(claim: Claim, notation: &Notation) -> Line {
    match claim {
        Claim::True(formula, world) => {
            notation.formula(formula).and(format!(" is true at {world}"), Tone::Text)
        }
        Claim::False(formula, world) => {
            // With a star, as in FDE, what is not true need not be false.
            notation.formula(formula).and(format!(" is not true at {world}"), Tone::Text)
        }
        Claim::Frame(Relation::Normal([world])) => Line::text(format!("{world} is normal")),
        Claim::Frame(relation) => Line::text(relation.to_string()),
    }
}
