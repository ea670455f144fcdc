//! Deduction trees and invariants of a user's system.

use crate::kernel::{Certificate, Counter, Counts, Firing, Posed, Run, RunStep, StateId, System};
use crate::render::{Block, set};
use crate::render::{Inference, Line, Skeleton, Tone, machine};
use crate::render::{Room, pieces};
use crate::syntax::Charset;

/// `q (x=1, y=2)`, and `q (0)` for the zero vector.
pub fn configuration(system: &System, state: StateId, vector: &Counts) -> Line {
    let entries: Vec<_> =
        vector.iter().map(|&(counter, count)| format!("{}={count}", system.counters[counter])).collect();
    let vector = if entries.is_empty() { "0".into() } else { entries.join(", ") };
    Line::new(&system.states[state], Tone::Focus).and(format!(" ({vector})"), Tone::Formula)
}

pub fn label(system: &System, by: &Firing) -> Line {
    let rules: Vec<_> = by.rules().iter().map(|&rule| system.rule_text(&system.rules[rule])).collect();
    let text = match by {
        Firing::Leaf => "leaf".into(),
        Firing::Fire(_) => rules.concat(),
        Firing::Repeat { times, .. } => format!("{times} times: {}", rules.join("; ")),
        Firing::Expand { counter, times: 1 } => format!("expand {}", system.counters[*counter]),
        Firing::Expand { counter, times } => format!("{times} times: expand {}", system.counters[*counter]),
    };
    Line::new(text, Tone::Rule)
}

pub fn inference(system: &System, step: &RunStep) -> Inference {
    let conclusion = configuration(system, step.state, &step.vector);
    Inference { conclusion, rule: Some(label(system, &step.by)), ..Inference::default() }
}

pub fn skeleton(run: &Run) -> Skeleton {
    Skeleton::new(run.steps().iter().map(|step| (&step.premises, false)), run.root())
}

/// The tree as an outline from the root, with shared subtrees named.
pub fn run_lines(system: &System, run: &Run, charset: Charset) -> Vec<Line> {
    const MOST_STEPS: usize = 50_000;
    if run.steps().len() > MOST_STEPS {
        return vec![Line::text(format!(
            "The tree has {} steps, past the limit of 50,000 for text; JSON has it all.",
            run.steps().len()
        ))];
    }
    let room = Room { steps: usize::MAX, columns: usize::MAX };
    let parts = pieces(&skeleton(run), room, "Subtree", |step| inference(system, &run.steps()[step]));
    let several = parts.len() > 1;
    let blocks = parts.into_iter().flat_map(|(name, tree)| {
        let heading = several.then(|| Block::Heading(Line::text(name.unwrap_or("Tree".into()))));
        heading.into_iter().chain([Block::Tree(tree)])
    });
    // With no room for a picture, each tree is an outline; only the headings need a width.
    let set_alone = |block: Block| {
        set(std::slice::from_ref(&block), if let Block::Tree(_) = block { 0 } else { 80 }, charset)
    };
    blocks.flat_map(set_alone).collect()
}

pub fn invariant_lines(posed: &Posed, certificate: &Certificate, charset: Charset) -> Vec<Line> {
    let (invariant, name) = (certificate.invariant(), |counter: Counter| posed.counters[counter].clone());
    let mut lines = vec![
        Line::text(
            "Invariant: each fact bounds what a tree from its state can use up (pay). The start has none.",
        ),
        Line::text(machine::invariant_key(invariant, charset, name)),
    ];
    for ((id, state), facts) in posed.machine.state_ids().zip(&posed.states).zip(&invariant.facts) {
        lines.push(
            Line::new(state, Tone::Focus).and(if facts.is_empty() { ": no facts" } else { ":" }, Tone::Text),
        );
        let listed = facts.iter().map(|fact| machine::fact(fact, charset, name));
        lines.extend(
            listed.chain(machine::demands(certificate, id, name)).map(|line| Line::text("  ").then(&line)),
        );
    }
    lines
}
