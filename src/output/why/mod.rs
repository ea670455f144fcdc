//! The parts of an explanation, for the Why view and for export.

pub mod counting;
pub mod dead_ends;
pub mod frame;
pub mod logics;
pub mod matrix;
pub mod page;

use crate::kernel::{Calculus, Refutation, Rule};
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::explain::{Diagnosis, Impasse, Reason, TriedMove};
use crate::syntax::{ModelKind, Problem};

pub fn no_near_miss(problem: &Problem, diagnosis: &Diagnosis) -> &'static str {
    if problem.is_consequence() || problem.model_kind() == ModelKind::FourValues {
        return "A near miss leaves some assumption unused. This question is only about truth and not about use, so none is looked for.";
    }
    match diagnosis.reason {
        Some(Reason::Falsifiable | Reason::BeyondWeakening) if diagnosis.is_finished => {
            "A near miss is a proof in which some assumption goes unused. Here there is not even that."
        }
        None if diagnosis.is_finished => {
            "A near miss leaves some assumption unused, and that is not what goes wrong here."
        }
        _ => "The search for one did not finish.",
    }
}

pub fn certificate_summary(refutation: &Refutation) -> String {
    if let Refutation::Exhausted(search) = refutation {
        return format!(
            "Checked: the search for a proof ends with none, after {}.",
            counted(search.sequents(), "sequent")
        );
    }
    let Refutation::Certified(certified) = refutation else {
        return "There is none; the checked model settles the verdict.".into();
    };
    let facts = &certified.certificate().invariant().facts;
    let count = facts.iter().map(Vec::len).sum();
    let states = facts.len();
    if count == 0 {
        return "Checked: no state of the machine has a run that could be part of a proof.".into();
    }
    format!(
        "Checked: the machine has no run, by an invariant of {} over {}.",
        counted(count, "fact"),
        counted(states, "state")
    )
}

/// `1 fact`, `2 facts`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What was tried at a dead end, and what came of it.
pub fn attempt(attempt: &TriedMove, notation: &Notation) -> [Line; 2] {
    let sequent = |judgement| notation.judgement(judgement, Calculus::Focused);
    let tried = match &attempt.premises[..] {
        [left, right] if !attempt.by.rule.forks() => {
            sequent(left).and("  and  ", Tone::Faint).then(&sequent(right))
        }
        _ => {
            let copy = if attempt.keeps_copy && attempt.by.rule == Rule::Focus {
                ", keeping a copy"
            } else {
                ""
            };
            narrate::title(attempt.by, notation).and(copy, Tone::Text)
        }
    };
    let leads_on = || Line::new("✓ leads to a proof", Tone::Good);
    [tried, attempt.impasse.as_ref().map_or_else(leads_on, |known| impasse(known, notation))]
}

fn impasse(impasse: &Impasse, notation: &Notation) -> Line {
    let sequent = |judgement| notation.judgement(judgement, Calculus::Focused);
    let failed = Line::new("✗ ", Tone::Bad);
    match impasse {
        Impasse::Unknown(stop) => Line::new(format!("? not known: {stop}"), Tone::Unsure),
        Impasse::WrongHead(head) => failed.and(
            format!("wrong head: it ends in {}, not in the goal", notation.name(*head)),
            Tone::Text,
        ),
        Impasse::NoSource(goal) => {
            failed.and(format!("no hypothesis gives {}", notation.name(*goal)), Tone::Text)
        }
        Impasse::Blocked(obstacle) => {
            failed.and(narrate::obstacle(*obstacle, notation), Tone::Text)
        }
        Impasse::Repeat(earlier) => {
            failed.and("a repeat: it comes back to ", Tone::Text).then(&sequent(earlier))
        }
        Impasse::Premise(premise) => failed.and("no proof of ", Tone::Text).then(&sequent(premise)),
    }
}
