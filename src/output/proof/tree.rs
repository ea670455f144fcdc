//! Proof trees with inference bars, laid out on a grid of character cells.

use std::ops::Range;

use crate::output::{Line, Stroke, Tone};
use crate::syntax::Charset;

/// One step of a tree that is small enough to draw. Premises come after their conclusion.
#[derive(Clone, Debug, Default)]
pub struct InferenceFigure {
    pub conclusion: Line,
    /// The label beside the bar. With `None` there is no bar.
    pub rule: Option<Line>,
    /// What stands above the step in place of premises that are not drawn.
    pub stand_in: Option<Line>,
    pub premises: Vec<usize>,
}

/// Where one step was put.
#[derive(Clone, Debug, Default)]
pub struct PlacedInference {
    /// The row of the conclusion, counted from the top. The bar is the row above.
    pub row: usize,
    pub columns: Range<usize>,
    pub bar: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct TreePicture {
    pub inferences: Vec<InferenceFigure>,
    pub placed: Vec<PlacedInference>,
    pub width: usize,
    pub height: usize,
}

/// The columns that a subtree takes in each of its rows, from the bottom up, relative to its conclusion.
type Contour = Vec<Range<isize>>;

impl TreePicture {
    const GAP: isize = 3;

    pub fn new(inferences: Vec<InferenceFigure>) -> Self {
        let count = inferences.len();
        let width = |step: usize| inferences[step].conclusion.width() as isize;
        let mut contours = vec![Contour::new(); count];
        let mut offsets = vec![0; count];
        let mut bars = vec![0..0; count];
        for (step, inference) in inferences.iter().enumerate().rev() {
            let mut above = Contour::new();
            for &premise in &inference.premises {
                let contour = std::mem::take(&mut contours[premise]);
                let clearances = above
                    .iter()
                    .zip(&contour)
                    .map(|(left, right)| left.end + Self::GAP - right.start);
                offsets[premise] = clearances.max().unwrap_or(0);
                for (row, span) in
                    contour.into_iter().map(|span| shift(span, offsets[premise])).enumerate()
                {
                    match above.get_mut(row) {
                        Some(left) => left.end = span.end,
                        None => above.push(span),
                    }
                }
            }
            above.extend(inference.stand_in.iter().map(|stand_in| 0..stand_in.width() as isize));
            let span = above.first().map_or(0, |premises| premises.end);
            let centring = (width(step) - span) / 2;
            for &premise in &inference.premises {
                offsets[premise] += centring;
            }
            bars[step] = centring.min(0)..width(step).max(centring + span);
            let label = inference
                .rule
                .iter()
                .map(|rule| bars[step].start..bars[step].end + 1 + rule.width() as isize);
            let above = above.into_iter().map(|span| shift(span, centring));
            contours[step] = std::iter::once(0..width(step)).chain(label).chain(above).collect();
        }

        let outline = contours.into_iter().next().unwrap_or_default();
        let left = outline.iter().map(|span| span.start).min().unwrap_or(0);
        let right = outline.iter().map(|span| span.end).max().unwrap_or(0);
        let mut placed = vec![PlacedInference::default(); count];
        let mut origins = vec![(-left, outline.len().saturating_sub(1)); count];
        for (step, inference) in inferences.iter().enumerate() {
            let (column, row) = origins[step];
            let absolute =
                |span: Range<isize>| (column + span.start) as usize..(column + span.end) as usize;
            placed[step] = PlacedInference {
                row,
                columns: absolute(0..width(step)),
                bar: absolute(bars[step].clone()),
            };
            for &premise in &inference.premises {
                origins[premise] = (column + offsets[premise], row - 2);
            }
        }
        Self { inferences, placed, width: (right - left) as usize, height: outline.len() }
    }

    /// The given rows. The step under the cursor gets a heavy bar, so that it shows without colour.
    pub fn lines(&self, rows: Range<usize>, cursor: Option<usize>, charset: Charset) -> Vec<Line> {
        let mut cells: Vec<Vec<(usize, Line)>> = vec![Vec::new(); rows.len()];
        let mut put = |row: usize, column, line: &dyn Fn() -> Line| {
            if rows.contains(&row) {
                cells[row - rows.start].push((column, line()));
            }
        };
        for (step, (inference, placed)) in self.inferences.iter().zip(&self.placed).enumerate() {
            let PlacedInference { row, columns, bar } = placed;
            let current = cursor == Some(step);
            put(*row, columns.start, &|| {
                if current {
                    inference.conclusion.toned(Tone::Cursor)
                } else {
                    inference.conclusion.clone()
                }
            });
            if let Some(rule) = &inference.rule {
                let (stroke, tone) = if current {
                    (charset.pick("━", "="), Tone::Rule)
                } else {
                    (charset.pick("─", "-"), Tone::Stroke(Stroke::Bar))
                };
                put(row - 1, bar.start, &|| {
                    Line::new(stroke.repeat(bar.len()), tone).and(" ", Tone::Text).then(rule)
                });
            }
            if let Some(stand_in) = &inference.stand_in {
                let column = columns.start.saturating_add_signed(
                    (columns.len() as isize - stand_in.width() as isize) / 2,
                );
                put(row - 1 - usize::from(inference.rule.is_some()), column, &|| stand_in.clone());
            }
        }
        let join = |mut row: Vec<(usize, Line)>| {
            row.sort_by_key(|&(column, _)| column);
            row.into_iter()
                .fold(Line::default(), |line, (column, cell)| line.padded(column).then(&cell))
        };
        cells.into_iter().map(join).collect()
    }
}

fn shift(span: Range<isize>, by: isize) -> Range<isize> {
    span.start + by..span.end + by
}

/// The margin of an outline row, from the branches taken to reach it and whether it starts the last one.
pub fn guides(forks: &[u8], starts_branch: bool, charset: Charset) -> Line {
    let mut line = Line::default();
    for (depth, &fork) in forks.iter().enumerate() {
        let starts_here = starts_branch && depth + 1 == forks.len();
        line = line.then(&match fork {
            0 if starts_here => Stroke::Branch.line(1),
            _ if starts_here => Stroke::LastBranch.line(1),
            0 => Stroke::Stem.line(1),
            _ => Line::new("  ", Tone::Border),
        });
    }
    line.fit(charset)
}
