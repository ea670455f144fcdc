//! The failed search as an outline.

use super::impasse;
use crate::kernel::{Calculus, Rule};
use crate::output::{Line, Notation, Stroke, Tone, narrate};
use crate::prover::explain::{Branch, FailedSearch, Impasse};
use crate::syntax::Charset;

/// One of the search's rows, wrapped under its guides.
pub fn row(
    search: &FailedSearch,
    (place, lasts): &(usize, Vec<bool>),
    width: usize,
    charset: Charset,
) -> Vec<Line> {
    let branch = &search.branches[*place];
    let notation = Notation::full(&search.problem, charset).within(2 * width);
    let guide = |&is_last: &bool| if is_last { Line::text("  ") } else { Stroke::Stem.line(1) };
    let guides =
        |lasts: &[bool]| lasts.iter().map(guide).fold(Line::default(), |all, next| all.then(&next));
    // Past a third of the room, the outer guides give way.
    let lasts = &lasts[lasts.len().saturating_sub(width / 6)..];
    let lead = match lasts {
        [] => Line::default(),
        [outer @ .., own] => {
            guides(outer).then(&if *own { Stroke::LastBranch } else { Stroke::Branch }.line(1))
        }
    };
    let has_more = branch.is_open && branch.impasse.is_none();
    let below = guides(lasts).then(&guide(&!has_more)).fit(charset);
    let mut lines =
        words(branch, &notation).fit(charset).wrapped(width.saturating_sub(below.width()));
    for (number, line) in lines.iter_mut().enumerate() {
        *line = if number == 0 { lead.fit(charset) } else { below.clone() }.then(line);
    }
    lines
}

fn words(branch: &Branch, notation: &Notation) -> Line {
    let mut line = choice(branch, notation);
    for run in branch.forced.chunk_by(|one, other| one == other) {
        let times = if run.len() > 1 { format!(" ×{}", run.len()) } else { String::new() };
        line.push(
            format!("{}{}{times}", if line.is_empty() { "" } else { ", then " }, run[0].label()),
            Tone::Rule,
        );
    }
    // A focus says all that its sequent would.
    let is_focus =
        branch.forced.is_empty() && branch.choices.first().is_some_and(|by| by.rule == Rule::Focus);
    if let Some(goal) = branch.goal.as_ref().filter(|_| !is_focus) {
        let joint = match branch.ways {
            _ if line.is_empty() => "",
            0 | 1 => ":  ",
            _ => ", as in  ",
        };
        line = line.and(joint, Tone::Faint).then(&notation.judgement(goal, Calculus::Focused));
    }
    let end = match &branch.impasse {
        Some(Impasse::WrongHead(_)) if branch.choices.len() > 1 => {
            Line::new("✗ ", Tone::Bad).and("wrong heads", Tone::Text)
        }
        Some(known) if branch.is_mixed => {
            impasse(known, notation).and("; the others fail likewise", Tone::Faint)
        }
        Some(known) => impasse(known, notation),
        None if !branch.is_open => Line::new("✗ ", Tone::Bad).and("⋯", Tone::Key),
        None if branch.is_cut_short => Line::faint("(only the first ways are listed)"),
        None => return line,
    };
    line.and("  ", Tone::Text).then(&end)
}

fn choice(branch: &Branch, notation: &Notation) -> Line {
    let [first, others @ ..] = &branch.choices[..] else { return Line::default() };
    if first.splits() {
        let ways =
            if branch.ways > 1 { format!(" in {} ways", branch.ways) } else { String::new() };
        return Line::new(first.rule.label(), Tone::Rule).and(ways, Tone::Text);
    }
    let title = narrate::title(*first, notation);
    let title = others
        .iter()
        .fold(title, |all, by| all.and(", or on ", Tone::Text).then(&notation.formula(by.formula)));
    title.and(if branch.keeps_copy { ", keeping a copy" } else { "" }, Tone::Text)
}
