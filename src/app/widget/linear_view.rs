//! The views of a proof that are no trees: Fitch, lambda and Hilbert.
//!
//! Each is translated from a sequent proof, whose steps are numbered here in reading order. Every
//! line or subterm has an *origin*, the step that it comes from. So the cursor can stay at the same
//! step when the view changes.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{Canvas, ListCursor, split_top};
use crate::app::action::{Action, Click};
use crate::kernel::{FitchProof, Proof};
use crate::output::{Lambda, Line, Listing, Notation, Refused, Tone, View, table};
use crate::prover::translate::Terms;
use crate::support::budget::Budget;
use crate::syntax::{Charset, Problem};

pub struct LinearView {
    text: LinearText,
    /// For each step, the step whose line or subterm stands for it, since not every step has one of
    /// its own.
    anchors: Vec<usize>,
    /// The step whose subterm is highlighted in a term.
    origin: usize,
}

enum LinearText {
    /// The numbered lines of a Fitch or Hilbert proof, with the cursor among them.
    Listing(Box<Listing>, ListCursor),
    Lambda(Box<Lambda>),
}

impl LinearView {
    /// Translates a sequent proof into a view. It is refused if the view cannot show it, or it
    /// would be too long.
    pub fn new(
        problem: &Problem,
        proof: &Proof,
        view: View,
        charset: Charset,
        budget: &Budget,
    ) -> Result<Self, Refused> {
        // All three views are made from the proof's λ-term. Its *standing* says whether the proof
        // is complete.
        let terms = Terms::new(problem, proof)?;
        let text = match view {
            View::Fitch => LinearText::Listing(
                Listing::fitch(&terms, proof.standing(), budget)?.into(),
                ListCursor::default(),
            ),
            View::Hilbert => LinearText::Listing(
                Listing::hilbert(&terms, proof.standing())?.into(),
                ListCursor::default(),
            ),
            _ => LinearText::Lambda(Lambda::new(&terms, charset).into()),
        };
        Ok(Self { text, anchors: terms.anchors, origin: 0 })
    }

    /// The view of a Fitch proof that comes from no sequent proof.
    pub fn of_fitch(proof: &FitchProof) -> Self {
        Self {
            text: LinearText::Listing(Listing::of_proof(proof).into(), ListCursor::default()),
            anchors: Vec::new(),
            origin: 0,
        }
    }

    /// Moves the cursor to the last line, or to the subterm, that stands for a step.
    pub fn go_to(&mut self, step: usize) {
        self.origin = self.anchors.get(step).copied().unwrap_or(0);
        if let LinearText::Listing(listing, cursor) = &mut self.text {
            // The translation into a Hilbert proof can leave a step with no line of its own. The
            // line of the nearest step before it then stands in.
            let entries = listing.entries.iter().enumerate();
            let nearest = entries.max_by_key(|(_, entry)| {
                // `None` ranks lowest, so a line from a later step is taken only if all are.
                (entry.origin <= self.origin).then_some(entry.origin)
            });
            cursor.selected = nearest.map_or(0, |(place, _)| place);
        }
    }

    /// Goes to the wrong line that is nearest to the cursor, if there is one.
    pub fn go_to_flaw(&mut self) {
        let LinearText::Listing(listing, cursor) = &mut self.text else { return };
        let flawed =
            (0..listing.entries.len()).filter(|&place| listing.entries[place].flaw.is_some());
        cursor.selected =
            flawed.min_by_key(|place| place.abs_diff(cursor.selected)).unwrap_or(cursor.selected);
    }

    /// Moves by lines, and returns the origin of the new line. A term has no lines, so it returns
    /// `None`, and the caller moves by steps.
    pub fn act(&mut self, action: Action) -> Option<usize> {
        let LinearText::Listing(listing, cursor) = &mut self.text else { return None };
        let action = match action {
            Action::Previous => Action::Up,
            Action::Next => Action::Down,
            other => other,
        };
        cursor.act(action, listing.entries.len());
        Some(listing.entries.get(cursor.selected)?.origin)
    }

    /// What the line at the cursor does, in the terms of its own view.
    pub fn sentence(&self) -> Line {
        match &self.text {
            LinearText::Listing(listing, cursor) => {
                let Some(entry) = listing.entries.get(cursor.selected) else {
                    return Line::default();
                };
                let words = match &entry.flaw {
                    Some(flaw) => format!("{flaw}."),
                    None => entry.justification.meaning().into(),
                };
                entry.reason_line().and(format!(": {words}"), Tone::Text)
            }
            LinearText::Lambda(_) => Line::text(
                "A formula is a type, and its proof a term: abstraction assumes, and \
                 application uses. In a λI-term every variable is used.",
            ),
        }
    }

    /// The line at the cursor, uncut, or `None` for a term.
    pub fn line_in_full(&self, notation: &Notation) -> Option<Vec<Line>> {
        let LinearText::Listing(listing, cursor) = &self.text else { return None };
        let entry = listing.entries.get(cursor.selected)?;
        let formula = Notation { problem: &listing.problem, ..*notation }.formula(entry.formula);
        Some(vec![
            Line::new(format!("Line {}", cursor.selected + 1), Tone::Heading),
            formula.and(format!("  {}", entry.indices_text()), Tone::Text),
            self.sentence(),
        ])
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str, notation: &Notation) {
        match &mut self.text {
            LinearText::Listing(listing, cursor) => {
                draw_listing(canvas, area, title, listing, Some(cursor), &[], notation)
            }
            LinearText::Lambda(lambda) => {
                draw_lambda(canvas, area, title, lambda, self.origin, notation);
                canvas.on_click(area, Click::Act(Action::Next));
            }
        }
    }
}

/// Draws a Fitch or Hilbert proof in a pane, with a cursor if `line` is given. `picked` has the
/// numbers, from 1, of lines to set off.
pub fn draw_listing(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    listing: &Listing,
    line: Option<&mut ListCursor>,
    picked: &[usize],
    notation: &Notation,
) {
    let width = usize::from(area.width);
    let height = usize::from(area.height);
    let length = listing.entries.len();
    let selected = line.as_ref().map_or(0, |cursor| cursor.selected_among(length));
    // Only lines within a pane's height of the cursor can be in sight.
    let near = selected.saturating_sub(height)..selected + height;
    let lines = listing_rows(canvas, listing, near.clone(), width, notation);
    let row = |index: usize, _| {
        // An index before `near` wraps round to a huge one, and so gives a blank line too.
        let line = lines.get(index.wrapping_sub(near.start)).cloned().unwrap_or_default();
        if picked.contains(&(index + 1)) { line.toned(Tone::Focus) } else { line }
    };
    let Some(cursor) = line else {
        return ListCursor::draw_unselected(canvas, area, title, length, row);
    };
    cursor.draw_rows(canvas, area, title, length, row);
    canvas.corner(area, &format!("line {} of {length}", selected + 1));
}

/// Some lines of a listing, set as a table for a pane of this width. The columns are the number,
/// the formula, the indices if there are any, and the reason.
fn listing_rows(
    canvas: &Canvas,
    listing: &Listing,
    range: Range<usize>,
    width: usize,
    notation: &Notation,
) -> Vec<Line> {
    // This is a first, rough limit on a formula's width. It is cut to fit below.
    let mut cells = listing.cells(range, &notation.within(width.saturating_sub(16)));
    // Only a row of four cells has indices, in its third.
    for indices in cells.iter_mut().filter(|row| row.len() > 3).map(|row| &mut row[2]) {
        *indices = indices.clipped(width / 5, canvas.charset);
    }
    let widest = |column: usize| {
        cells
            .iter()
            .filter_map(|row| row.get(column))
            .map(|cell| canvas.width(cell))
            .max()
            .unwrap_or(0)
    };
    // The formula gets what the pane, the cursor, the gaps and the other columns leave.
    let taken = 12 + widest(0) + (widest(2) + widest(3)).min(width * 2 / 5);
    for row in &mut cells {
        row[1] = row[1].clipped(width.saturating_sub(taken), canvas.charset);
    }
    let column_gap = 2;
    table(&cells, column_gap, canvas.charset)
}

/// Draws a term with the subterm of step `origin` highlighted, and under it the types.
fn draw_lambda(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    lambda: &Lambda,
    origin: usize,
    notation: &Notation,
) {
    let inside = canvas.pane(area, title);
    let width = usize::from(inside.width);
    let height = usize::from(inside.height);
    let term = lambda.term(Some(origin)).wrapped(width);
    let at_cursor = term
        .iter()
        .position(|line| line.spans().any(|(_, tone)| tone == Tone::Cursor))
        .unwrap_or(0);
    // The term gets half the pane at most, and is scrolled so that the cursor is in its middle.
    let room = (height / 2).max(1);
    let first = at_cursor.saturating_sub(room / 2).min(term.len().saturating_sub(room));
    let [top, rest] = split_top(inside, term.len().min(room));
    canvas.lines(top, &term[first..]);
    // Below the term come the type of the whole, that of the subterm at the cursor, and those of
    // the variables. Each label takes 11 columns.
    let notation = notation.within(width / 2);
    let mut lines = vec![
        Line::default(),
        Line::faint("its type:  ").then(
            &notation.within(width.saturating_sub(11)).formula(notation.problem.sequent().goal),
        ),
        Line::faint("this step: ").then(&lambda.typing(origin, &notation)),
    ];
    // Hardly more than four declarations fit into a row, so the rest are not made.
    let declarations = lambda
        .declarations(&notation)
        .take(4 * height)
        .reduce(|line, next| line.and(";   ", Tone::Faint).then(&next));
    if let Some(declarations) = declarations {
        lines.extend(declarations.hanging(&Line::faint("variables: "), width));
    }
    canvas.lines(rest, &lines);
    // A count of 1 gives the arrow without a number.
    canvas.note_hidden(area, &[("↑", first.min(1))]);
}
