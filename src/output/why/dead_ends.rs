//! Shows the failed search for a proof as an outline, one row at a time.
//!
//! A row stands for one branch of the search. It names the choice that was made, the moves that
//! then followed with no choice, the goal that they led to, and what went wrong if the branch ends
//! there. The lines in the margin that show the tree are its *guides*.
//!
//! Moves that fail alike share a branch, whose *ways* are those moves, each once for every way to
//! share out the hypotheses. An *impasse* is the reason why a branch ends. A branch is *open* if
//! the rows below it are shown, and otherwise *folded*.

use super::impasse::impasse;
use crate::kernel::{Calculus, Rule};
use crate::output::{Line, Notation, Stroke, Tone, narrate};
use crate::prover::explain::{Branch, FailedSearch, Impasse};
use crate::syntax::Charset;

/// Sets one of the search's rows, wrapped to `width` behind its guides. The row is given as the
/// index of its branch, and for each branch on the way to it whether that is the last among its
/// siblings.
pub fn row(
    search: &FailedSearch,
    (place, lasts): &(usize, Vec<bool>),
    width: usize,
    charset: Charset,
) -> Vec<Line> {
    let branch = &search.branches[*place];
    let notation = Notation::full(&search.problem, charset).within(2 * width);
    // A guide takes two columns. Past a third of the room, the outer guides are left out.
    let lasts = &lasts[lasts.len().saturating_sub(width / 6)..];
    let first_margin = match lasts {
        [] => Line::default(),
        [outer @ .., true] => passing_guides(outer).then(&Stroke::LastBranch.line(1)),
        [outer @ .., false] => passing_guides(outer).then(&Stroke::Branch.line(1)),
    };
    // Where the row wraps, a guide runs on to the rows below it, if it has any.
    let has_rows_below = branch.is_open && branch.impasse.is_none();
    let later_margin = passing_guides(lasts).then(&passing_guides(&[!has_rows_below])).fit(charset);
    let room = width.saturating_sub(later_margin.width());
    let mut lines = words(branch, &notation).fit(charset).wrapped(room);
    for (number, line) in lines.iter_mut().enumerate() {
        let margin = if number == 0 { first_margin.fit(charset) } else { later_margin.clone() };
        *line = margin.then(line);
    }
    lines
}

/// The guides that pass a row: an upright line for each branch that has a sibling still to come.
fn passing_guides(lasts: &[bool]) -> Line {
    let mut guides = Line::default();
    for &is_last in lasts {
        let guide = if is_last { Line::text("  ") } else { Stroke::Stem.line(1) };
        guides = guides.then(&guide);
    }
    guides
}

/// The text of a row.
fn words(branch: &Branch, notation: &Notation) -> Line {
    let mut line = choice(branch, notation);
    // A rule that is forced several times in a row is named once, as in `→R ×3`.
    for run in branch.forced.chunk_by(|one, other| one == other) {
        if !line.is_empty() {
            line.push(", then ", Tone::Rule);
        }
        line.push(run[0].label(), Tone::Rule);
        if run.len() > 1 {
            line.push(format!(" ×{}", run.len()), Tone::Rule);
        }
    }
    // After a mere focus the goal is left out, since it differs from the one above only by that
    // focus.
    let is_focus =
        branch.forced.is_empty() && branch.choices.first().is_some_and(|by| by.rule == Rule::Focus);
    if !is_focus && let Some(goal) = &branch.goal {
        // A branch with several ways has the goal of only the first, so that is an example.
        let joint = if line.is_empty() {
            ""
        } else if branch.ways > 1 {
            ", as in  "
        } else {
            ":  "
        };
        line = line.and(joint, Tone::Faint).then(&notation.judgement(goal, Calculus::Focused));
    }
    // The row ends with the impasse, or with a sign that not all below it is shown. The impasse is
    // that of the first way, and `is_mixed` says that another way's differs in its details.
    let end = match &branch.impasse {
        Some(Impasse::WrongHead(_)) if branch.choices.len() > 1 => {
            Line::new("✗ ", Tone::Bad).and("wrong heads", Tone::Text)
        }
        Some(known) if branch.is_mixed => {
            impasse(known, notation).and("; the others fail likewise", Tone::Faint)
        }
        Some(known) => impasse(known, notation),
        // The branch is folded.
        None if !branch.is_open => Line::new("✗ ", Tone::Bad).and("⋯", Tone::Key),
        None if branch.is_cut_short => Line::faint("(only the first ways are listed)"),
        None => return line,
    };
    line.and("  ", Tone::Text).then(&end)
}

/// Names the moves that a branch stands for. The root has none.
fn choice(branch: &Branch, notation: &Notation) -> Line {
    let [first, others @ ..] = &branch.choices[..] else { return Line::default() };
    if first.splits() {
        let ways =
            if branch.ways > 1 { format!(" in {} ways", branch.ways) } else { String::new() };
        return Line::new(first.rule.label(), Tone::Rule).and(ways, Tone::Text);
    }
    let mut title = narrate::title(*first, notation);
    for other in others {
        title = title.and(", or on ", Tone::Text).then(&notation.formula(other.formula));
    }
    if branch.keeps_copy {
        title.push(", keeping a copy", Tone::Text);
    }
    title
}
