//! The parts of an explanation, for the Why view and for export.

pub mod frame;
pub mod logics;
pub mod matrix;

use crate::explain::{Attempt, Change, Diagnosis, Impasse, Reason, Repair};
use crate::kernel::{Calculus, Refutation, Rule};
use crate::render::{Block, Line, Notation, Tone, narrate};
use crate::syntax::{Charset, Problem};

/// The sentence, and the formula with what it blames marked.
pub fn opening(problem: &Problem, diagnosis: &Diagnosis, limit: usize) -> Vec<Block> {
    let mut blocks = vec![Block::Paragraph(Line::text(&diagnosis.sentence))];
    let marked = Notation::full(problem, Charset::Unicode).within(limit).sequent(&diagnosis.blamed);
    if marked.spans().any(|(_, tone)| tone == Tone::Marked) {
        blocks.push(Block::Display(marked));
    }
    blocks
}

pub fn no_near_miss(diagnosis: &Diagnosis) -> &'static str {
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

/// What to change, and the sequent that results.
pub fn repair(repair: &Repair, limit: usize) -> [Line; 2] {
    let notation = Notation::full(&repair.problem, Charset::Unicode);
    let names: Vec<_> =
        repair.hypotheses.iter().map(|&hypothesis| notation.within(24).name(hypothesis)).collect();
    let verb = match repair.change {
        Change::Drop => "drop ",
        Change::Reuse => "put ! on ",
        Change::Conjoin => "conjoin ",
    };
    let change = Line::text(verb)
        .and(names.join(", "), Tone::Formula)
        .clipped(36, Charset::Unicode)
        .and(":", Tone::Text);
    [change, notation.within(limit).sequent(&[])]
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
pub fn attempt(attempt: &Attempt, notation: &Notation) -> [Line; 2] {
    let sequent = |judgement| notation.judgement(judgement, Calculus::Focused);
    let tried = match &attempt.premises[..] {
        [left, right] if !attempt.by.rule.forks() => {
            sequent(left).and("  and  ", Tone::Faint).then(&sequent(right))
        }
        _ => {
            let copy =
                if attempt.keeps_copy && attempt.by.rule == Rule::Focus { ", keeping a copy" } else { "" };
            narrate::title(attempt.by, notation).and(copy, Tone::Text)
        }
    };
    let failed = Line::new("✗ ", Tone::Bad);
    let outcome = match &attempt.impasse {
        None => Line::new("✓ leads to a proof", Tone::Good),
        Some(Impasse::Unknown(stop)) => Line::new(format!("? not known: {stop}"), Tone::Unsure),
        Some(Impasse::WrongHead(head)) => failed
            .and(format!("wrong head: it ends in {}, not in the goal", notation.name(*head)), Tone::Text),
        Some(Impasse::Blocked(obstacle)) => failed.and(narrate::obstacle(*obstacle, notation), Tone::Text),
        Some(Impasse::Repeat(earlier)) => {
            failed.and("a repeat: it comes back to ", Tone::Text).then(&sequent(earlier))
        }
        Some(Impasse::Premise(premise)) => failed.and("no proof of ", Tone::Text).then(&sequent(premise)),
    };
    [tried, outcome]
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::models::quick_truth_table;
    use crate::syntax::Logic;
    use crate::testing::{Signature, budget, problem, proof, random_formula};

    /// The sentence, and each marked stretch of the formula with the column that it starts in.
    fn opened(problem: &Problem) -> (String, Vec<(usize, String)>) {
        let diagnosis = Diagnosis::new(problem, &budget());
        let mut marks = Vec::new();
        if let [_, Block::Display(line)] = &opening(problem, &diagnosis, usize::MAX)[..] {
            let mut column = 0;
            for (text, tone) in line.spans() {
                if tone == Tone::Marked {
                    marks.push((column, text.to_owned()));
                }
                column += text.chars().count();
            }
        }
        (diagnosis.sentence, marks)
    }

    #[test]
    fn a_sentence_and_its_marks_name_the_same_thing() {
        let mut random = Rng::with_seed(24);
        let mut marked = 0;
        let mut forks = 0;
        while marked < 400 {
            let size = random.usize(3..8);
            let problem = problem(&random_formula(&mut random, size, Signature::EVERYTHING))
                .in_logic_if_possible(Logic::LR);
            if quick_truth_table(&problem).is_some() || proof(&problem).is_some() {
                continue;
            }
            let (sentence, marks) = opened(&problem);
            forks += usize::from(sentence.contains("The assumption"));
            marked += usize::from(!marks.is_empty());
            for (_, mark) in marks {
                let bare = mark.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&mark);
                let frames = [
                    "The assumption _ is used",
                    "the case _ reaches",
                    "_ is assumed",
                    "assume _ somewhere",
                    "both _ and",
                    "of _, ",
                    ", _, ",
                    ", _ and ",
                    " and _: one",
                ];
                let names =
                    |name: &str| frames.iter().any(|frame| sentence.contains(&frame.replace('_', name)));
                assert!(
                    names(&mark) || names(bare),
                    "{}: {mark} in {sentence}",
                    problem.text(Charset::Ascii)
                );
            }
        }
        assert!(forks > 10, "{forks}");
    }

    #[test]
    fn only_assumptions_are_marked() {
        let (sentence, marks) = opened(&problem("(p & q -> r) -> p -> q -> r"));
        let [(_, mark)] = &marks[..] else { panic!("{marks:?}") };
        assert!(sentence.starts_with(&format!("The assumption {mark} is used")), "{sentence}");
        // The q at the head of the first hypothesis is not assumed.
        assert_eq!(opened(&problem("q -> !(p -> q) -> r -> r")).1, [(0, "q".to_owned())]);
    }
}
