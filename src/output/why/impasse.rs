//! Says why a move in a search leads nowhere.
//!
//! An *impasse* is the reason why one move fails, as in "✗ no hypothesis gives b".

use crate::kernel::{Calculus, Rule};
use crate::output::{Line, Notation, Tone, narrate};
use crate::prover::explain::{Impasse, TriedMove};

/// Returns two cells: the move that was tried, and what came of it.
pub fn attempt(attempt: &TriedMove, notation: &Notation) -> [Line; 2] {
    let sequent = |judgement| notation.judgement(judgement, Calculus::Focused);
    let tried = match &attempt.premises[..] {
        // A move that shares out the hypotheses is best told by its two premises.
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
    let outcome = match &attempt.impasse {
        Some(known) => impasse(known, notation),
        None => Line::new("✓ leads to a proof", Tone::Good),
    };
    [tried, outcome]
}

/// Puts an impasse into words, after a cross, or after a question mark if a limit stopped the
/// search.
pub fn impasse(impasse: &Impasse, notation: &Notation) -> Line {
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
