//! The worlds and the triples of a branch, as far as it has come.

use std::collections::BTreeMap;

use super::TableauRows;
use crate::kernel::Claim;
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Formula, Relation, WorldName};

/// The worlds with what is known of the atoms there, the order, and each triple as an angle. Where not all fit the
/// height, the oldest triples give way.
pub fn worlds(
    rows: &TableauRows,
    row: usize,
    [width, height]: [usize; 2],
    notation: &Notation,
) -> Vec<Line> {
    let mut known: BTreeMap<WorldName, Line> = BTreeMap::new();
    let mut order = Vec::new();
    let mut angles = Vec::new();
    for above in rows.branch(row) {
        let Some(claim) = rows.rows[above].claim else { continue };
        let tone = |usual| if above == row { Tone::Cursor } else { usual };
        for &world in claim.worlds() {
            known.entry(world).or_default();
        }
        let note = match (claim, claim.signed()) {
            (Claim::Frame(Relation::Normal(_)), _) => Line::new("normal", tone(Tone::Text)),
            (Claim::Frame(Relation::Access(triple)), _) => {
                angles.push(angle(triple, tone(Tone::Rule)));
                continue;
            }
            (Claim::Frame(below), _) => {
                order.push(Line::new(below.to_string(), tone(Tone::Text)).fit(notation.charset));
                continue;
            }
            (_, Some((formula, holds, _)))
                if matches!(rows.problem.formulas()[formula], Formula::Atom(_)) =>
            {
                Line::new(
                    format!("{}{}", if holds { "+" } else { "−" }, notation.name(formula)),
                    tone(Tone::Formula),
                )
            }
            _ => continue,
        };
        let notes = known.entry(claim.worlds()[0]).or_default();
        *notes = std::mem::take(notes).and(" ", Tone::Text).then(&note);
    }
    let world = |(world, notes): (WorldName, Line)| {
        Line::new(format!("({world})"), Tone::Heading).then(&notes).fit(notation.charset)
    };
    let mut lines = flowed(
        known.into_iter().flat_map(|entry| world(entry).wrapped(width)).map(|line| [line]),
        width,
    );
    lines.extend(flowed(order.into_iter().map(|line| [line]), width));
    let mut triples = flowed(angles.into_iter(), width);
    let room = height.saturating_sub(lines.len() + 1).max(3) / 3 * 3;
    let hidden = triples.drain(..triples.len().saturating_sub(room)).len();
    lines.push(Line::faint(if hidden > 0 { "earlier triples are hidden" } else { "" }));
    [lines, triples].concat()
}

/// Rabc with a at the top, as Priest draws it.
fn angle(triple: [WorldName; 3], tone: Tone) -> [Line; 3] {
    let [a, b, c] = triple.map(|world| world.to_string());
    [format!("  {a}"), "┌─┴─┐".into(), format!("{b:<4}{c}")].map(|row| Line::new(row, tone))
}

/// Boxes of so many rows from left to right, and on below when the width is used up.
fn flowed<const ROWS: usize>(boxes: impl Iterator<Item = [Line; ROWS]>, width: usize) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut used = usize::MAX;
    for rows in boxes {
        let own = rows.iter().map(Line::width).max().unwrap_or(0);
        if used.saturating_add(own) > width {
            lines.resize(lines.len() + ROWS, Line::default());
            used = 0;
        }
        let first = lines.len() - ROWS;
        for (line, row) in lines[first..].iter_mut().zip(&rows) {
            *line = std::mem::take(line).padded(used).then(row);
        }
        used += own + 2;
    }
    lines
}
