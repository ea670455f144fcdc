//! The views of a proof that are no trees: Fitch, lambda and Hilbert. Steps go by their place in reading order.

use ratatui::layout::Rect;

use super::{Canvas, ListCursor, split_top};
use crate::app::action::{Action, Click};
use crate::kernel::{FitchProof, Proof};
use crate::output::{Lambda, Line, Listing, Notation, Refused, Tone, View, table};
use crate::prover::translate::Terms;
use crate::support::budget::Budget;
use crate::syntax::{Charset, Problem};

pub struct LinearView {
    text: Text,
    /// For each step, the step whose line or subterm stands for it.
    anchors: Vec<usize>,
    origin: usize,
}

enum Text {
    Listing(Box<Listing>, ListCursor),
    Lambda(Box<Lambda>),
}

impl LinearView {
    pub fn new(
        problem: &Problem,
        proof: &Proof,
        view: View,
        charset: Charset,
        budget: &Budget,
    ) -> Result<Self, Refused> {
        let terms = Terms::new(problem, proof)?;
        let text = match view {
            View::Fitch => Text::Listing(
                Listing::fitch(&terms, proof.standing(), budget)?.into(),
                ListCursor::default(),
            ),
            View::Hilbert => Text::Listing(
                Listing::hilbert(&terms, proof.standing())?.into(),
                ListCursor::default(),
            ),
            _ => Text::Lambda(Lambda::new(&terms, charset).into()),
        };
        Ok(Self { text, anchors: terms.anchors, origin: 0 })
    }

    /// A proof that has no steps but its lines.
    pub fn of_fitch(proof: &FitchProof) -> Self {
        Self {
            text: Text::Listing(Listing::of_proof(proof).into(), ListCursor::default()),
            anchors: Vec::new(),
            origin: 0,
        }
    }

    pub fn go_to(&mut self, step: usize) {
        self.origin = self.anchors.get(step).copied().unwrap_or(0);
        if let Text::Listing(listing, line) = &mut self.text {
            // Bracket abstraction can swallow a step whole; the line of the step before it then stands in.
            let origins = listing
                .entries
                .iter()
                .map(|entry| Some(entry.origin).filter(|&origin| origin <= self.origin));
            line.selected =
                origins.enumerate().max_by_key(|&(_, origin)| origin).map_or(0, |(place, _)| place);
        }
    }

    /// Goes to the wrong line that is nearest to the cursor, if there is one.
    pub fn go_to_flaw(&mut self) {
        let Text::Listing(listing, line) = &mut self.text else { return };
        let flawed =
            (0..listing.entries.len()).filter(|&place| listing.entries[place].flaw.is_some());
        line.selected =
            flawed.min_by_key(|place| place.abs_diff(line.selected)).unwrap_or(line.selected);
    }

    /// Moves by lines, and returns the step of the new line. A term has none, and follows the steps.
    pub fn act(&mut self, action: Action) -> Option<usize> {
        let Text::Listing(listing, line) = &mut self.text else { return None };
        let action = match action {
            Action::Previous => Action::Up,
            Action::Next => Action::Down,
            other => other,
        };
        line.act(action, listing.entries.len());
        Some(listing.entries.get(line.selected)?.origin)
    }

    /// What the line at the cursor does, in the terms of its own view.
    pub fn sentence(&self) -> Line {
        match &self.text {
            Text::Listing(listing, line) => {
                listing.entries.get(line.selected).map_or(Line::default(), |entry| {
                    let words = entry
                        .flaw
                        .as_ref()
                        .map_or(entry.justification.meaning().into(), |flaw| format!("{flaw}."));
                    entry.reason_line().and(format!(": {words}"), Tone::Text)
                })
            }
            Text::Lambda(_) => Line::text(
                "A formula is a type, and its proof a term: abstraction assumes, and application uses. In a λI-term every variable is used.",
            ),
        }
    }

    /// The line at the cursor, uncut. A term has no lines.
    pub fn line_in_full(&self, notation: &Notation) -> Option<Vec<Line>> {
        let Text::Listing(listing, line) = &self.text else { return None };
        let entry = listing.entries.get(line.selected)?;
        let formula = Notation { problem: &listing.problem, ..*notation }.formula(entry.formula);
        Some(vec![
            Line::new(format!("Line {}", line.selected + 1), Tone::Heading),
            formula.and(format!("  {}", entry.indices_text()), Tone::Text),
            self.sentence(),
        ])
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str, notation: &Notation) {
        match &mut self.text {
            Text::Listing(listing, line) => {
                draw_listing(canvas, area, title, listing, Some(line), &[], notation)
            }
            Text::Lambda(lambda) => {
                draw_lambda(canvas, area, title, lambda, self.origin, notation);
                canvas.on_click(area, Click::Act(Action::Next));
            }
        }
    }
}

/// `picked` are numbers of lines to mark.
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
    let selected = line.as_ref().map_or(0, |line| line.selected);
    let near = selected.saturating_sub(height)..selected + height;
    let mut cells = listing.cells(near.clone(), &notation.within(width.saturating_sub(16)));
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
    let lines = table(&cells, 2, canvas.charset);
    let row = |index: usize, _| {
        let line = lines.get(index.wrapping_sub(near.start)).cloned().unwrap_or_default();
        if picked.contains(&(index + 1)) { line.toned(Tone::Focus) } else { line }
    };
    let Some(line) = line else {
        return ListCursor::draw_unselected(canvas, area, title, length, row);
    };
    line.draw_rows(canvas, area, title, length, row);
    canvas.corner(area, &format!("line {} of {length}", line.selected + 1));
}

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
    let room = (height / 2).max(1);
    let first = at_cursor.saturating_sub(room / 2).min(term.len().saturating_sub(room));
    let [top, rest] = split_top(inside, term.len().min(room));
    canvas.lines(top, &term[first..]);
    let notation = notation.within(width / 2);
    let mut lines = vec![
        Line::default(),
        Line::faint("its type:  ").then(
            &notation.within(width.saturating_sub(11)).formula(notation.problem.sequent().goal),
        ),
        Line::faint("this step: ").then(&lambda.typing(origin, &notation)),
    ];
    let declarations = lambda
        .declarations(&notation)
        .take(4 * height)
        .reduce(|line, next| line.and(";   ", Tone::Faint).then(&next));
    lines.extend(
        declarations.iter().flat_map(|line| line.hanging(&Line::faint("variables: "), width)),
    );
    canvas.lines(rest, &lines);
    canvas.beyond(area, &[("↑", first.min(1))]);
}
