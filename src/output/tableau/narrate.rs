//! What each row of a tableau says, and why.

use super::TableauRows;
use crate::kernel::{Claim, TableauRule, TableauStep, postulates_of};
use crate::output::{Line, Notation, Tone};
use crate::prover::explain::joined;
use crate::syntax::{Logic, Postulate, Problem, Relation};

/// For a closed tableau.
pub fn postulates_used(rows: &TableauRows) -> String {
    let used = postulates_of(&rows.steps).without(Postulate::BASIC);
    match rows.problem.logic() {
        logic if logic == Logic::FDE => {
            "Every branch closes, so no row of the four values refutes it.".into()
        }
        logic if used.is_empty() && logic == Logic::B => "It uses no postulate.".into(),
        _ if used.is_empty() => {
            "It uses no postulate, so it holds in the frames of B already.".into()
        }
        _ => format!(
            "It uses {}, and else only the rules of B.",
            joined(used.iter().map(|postulate| postulate.to_string()).collect())
        ),
    }
}

pub fn sentence(rows: &TableauRows, row: usize, notation: &Notation) -> Line {
    let TableauStep { rule, worlds, .. } = &rows.steps[rows.rows[row].step];
    let cited = rows.cited(row);
    let Some(outcome) = rule.apply(&cited, worlds, &rows.problem) else { return Line::default() };
    let all = |claims: &[Claim]| {
        let said = claims.iter().map(|&claim| said(claim, notation));
        said.reduce(|line, next| line.and(" and ", Tone::Text).then(&next)).unwrap_or_default()
    };
    let gives = match &outcome.branches[..] {
        [] => return all(&cited).and(". That cannot be, so this branch closes.", Tone::Text),
        [lines] => all(lines),
        ways => {
            let side = ["left", "right"][rows.rows[row].side];
            let either = all(&ways[0]).and(", or ", Tone::Text).then(&all(&ways[1]));
            either.and(format!("; this is the {side} case"), Tone::Text)
        }
    };
    let new = match worlds[worlds.len() - outcome.new_worlds..] {
        [one] => format!("for some world {one}, "),
        [one, other] => format!("for some worlds {one} and {other}, "),
        _ => String::new(),
    };
    let lead = match rule {
        TableauRule::Root => return root(&rows.problem).then(&gives).and(".", Tone::Text),
        TableauRule::Premise(premise) if cited.is_empty() => Line::text("The premise ")
            .then(&notation.formula(*premise))
            .and(" holds of every world: ", Tone::Text),
        TableauRule::Premise(_) => Line::text("A premise is true at every normal world: "),
        TableauRule::Postulate(postulate) if cited.is_empty() => {
            Line::text(format!("By {postulate}, "))
        }
        TableauRule::Postulate(Postulate::Order) => {
            all(&cited).and(". That is what it means that ", Tone::Text)
        }
        TableauRule::Postulate(postulate) => {
            all(&cited).and(format!(". So by {postulate}, "), Tone::Text)
        }
        TableauRule::Heredity => {
            all(&cited).and(". What is true stays true up the order, so ", Tone::Text)
        }
        TableauRule::Connective | TableauRule::Clash | TableauRule::Open => {
            all(&cited).and(". So ", Tone::Text)
        }
    };
    lead.and(new, Tone::Text).then(&gives).and(".", Tone::Text)
}

fn root(problem: &Problem) -> Line {
    Line::text(if problem.premises().is_empty() {
        "Suppose that it fails, and look for a clash: "
    } else {
        "Suppose that the premises hold and the conclusion fails: "
    })
}

fn said(claim: Claim, notation: &Notation) -> Line {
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
