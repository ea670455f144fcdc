//! Draws the frame that a branch of a tableau has built, as far as one of its rows.
//!
//! First come the worlds, each with what is known of the atoms there, then the order, and then each
//! triple of the relation R as an angle. Here 0 is normal, a is true at 2, b is not true at 3, and
//! the triple is R123:
//!
//! ```text
//! (0) normal  (1)  (2) +a  (3) −b
//!
//!   1
//! ┌─┴─┐
//! 2   3
//! ```

use std::collections::BTreeMap;

use super::TableauRows;
use crate::kernel::Claim;
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Formula, Relation, WorldName};

/// The rows of text that one triple takes.
const ANGLE_ROWS: usize = 3;

/// What the claims of a branch say about its frame, ready to be shown.
#[derive(Default)]
struct BranchFrame {
    /// Each world, with whether it is normal and which atoms are true or not true at it.
    notes: BTreeMap<WorldName, Line>,
    /// The claims that one world is below another.
    order: Vec<Line>,
    angles: Vec<[Line; ANGLE_ROWS]>,
}

impl BranchFrame {
    /// Reads the branch down to `row`. What that row itself adds is marked as the cursor.
    fn new(rows: &TableauRows, row: usize, notation: &Notation) -> Self {
        let mut frame = Self::default();
        for above in rows.branch(row) {
            let Some(claim) = rows.rows[above].claim else { continue };
            let tone = |usual| if above == row { Tone::Cursor } else { usual };
            for &world in claim.worlds() {
                frame.notes.entry(world).or_default();
            }
            match claim {
                Claim::Frame(Relation::Normal([world])) => {
                    frame.note(world, "normal", tone(Tone::Text))
                }
                Claim::Frame(Relation::Access(triple)) => {
                    frame.angles.push(angle(triple, tone(Tone::Rule)))
                }
                Claim::Frame(below) => {
                    let line = Line::new(below.to_string(), tone(Tone::Text));
                    frame.order.push(line.fit(notation.charset));
                }
                Claim::True(formula, world) | Claim::False(formula, world) => {
                    if let Formula::Atom(_) = rows.problem.formulas()[formula] {
                        let sign = if let Claim::True(..) = claim { "+" } else { "−" };
                        let note = format!("{sign}{}", notation.name(formula));
                        frame.note(world, &note, tone(Tone::Formula));
                    }
                }
            }
        }
        frame
    }

    fn note(&mut self, world: WorldName, note: &str, tone: Tone) {
        let notes = self.notes.entry(world).or_default();
        notes.push(" ", Tone::Text);
        notes.push(note, tone);
    }
}

/// Draws the frame of the branch down to `row`. Where not all fits the height, the oldest triples
/// are left out.
pub fn worlds(
    rows: &TableauRows,
    row: usize,
    [width, height]: [usize; 2],
    notation: &Notation,
) -> Vec<Line> {
    let BranchFrame { notes, order, angles } = BranchFrame::new(rows, row, notation);
    let mut worlds = Vec::new();
    for (world, notes) in notes {
        let line = Line::new(format!("({world})"), Tone::Heading).then(&notes);
        worlds.extend(line.fit(notation.charset).wrapped(width));
    }
    let mut lines = flowed(worlds.into_iter().map(|line| [line]), width);
    lines.extend(flowed(order.into_iter().map(|line| [line]), width));
    let mut triples = flowed(angles.into_iter(), width);
    // The triples get whole rows of angles, and at least one.
    let free_rows = height.saturating_sub(lines.len() + 1);
    let room = (free_rows / ANGLE_ROWS).max(1) * ANGLE_ROWS;
    let hidden = triples.len().saturating_sub(room);
    lines.push(Line::faint(if hidden > 0 { "earlier triples are hidden" } else { "" }));
    lines.extend(triples.drain(hidden..));
    lines
}

/// Draws Rabc with a at the top, as Graham Priest's textbook on non-classical logic does.
fn angle(triple: [WorldName; 3], tone: Tone) -> [Line; ANGLE_ROWS] {
    let [a, b, c] = triple.map(|world| world.to_string());
    [format!("  {a}"), "┌─┴─┐".into(), format!("{b:<4}{c}")].map(|row| Line::new(row, tone))
}

/// Sets boxes of `ROWS` rows from left to right, and goes on below when the width is used up.
fn flowed<const ROWS: usize>(boxes: impl Iterator<Item = [Line; ROWS]>, width: usize) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    // The row counts as full at first, so that the first box starts one.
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
