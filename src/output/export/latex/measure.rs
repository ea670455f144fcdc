//! Estimates in points how much room TeX will give to a line or a tree.
//!
//! Columns are no guide, since a letter that TeX lacks is shown by its code point, as `[U+05D0]`,
//! and takes the room of eight. There are two estimates. `generous_width` is on the large side, and
//! keeps a document within what TeX can measure. `points` is closer, and is for slides, where to
//! overestimate would waste room.
//!
//! A tree is measured as `bussproofs` sets it. Unlike in the text view, each subtree is a
//! rectangle, and two premises never reach over each other:
//!
//! ```text
//! ┌─────────┐   ┌───┐
//! │ subtree │   │   │
//! └─────────┘   └───┘
//!   ───────────────── label
//!      conclusion
//! ```

use crate::output::export::tex_escape::has_glyph;
use crate::output::{InferenceFigure, Line, Tone};

/// TeX measures nothing past 16,383 points. The rest is a margin for larger type.
const MOST_POINTS: usize = 13_000;
/// The height of a row of text.
const ROW: usize = 12;

/// An upper bound on the width of a character, in points.
fn generous_width(sign: char) -> usize {
    match sign {
        'm' | 'w' => 11,
        'a'..='z' | '0'..='9' | ' ' | '(' | ')' | ',' | '.' => 6,
        _ if has_glyph(sign) => 11,
        _ => 48,
    }
}

/// A close estimate of the width of a line.
pub fn points(line: &Line) -> usize {
    // These are the rough widths of characters in 10-point type, in tenths of a point.
    let tenths = |sign: char, tone: Tone| match sign {
        ' ' if tone.is_mathematics() => 26,
        ' ' | ',' | '.' | '[' | ']' | '!' | '\'' | 'i' | 'l' => 33,
        '(' | ')' => 39,
        '→' | 'm' | 'w' => 102,
        'a'..='z' | '0'..='9' => 53,
        _ if has_glyph(sign) => 80,
        _ => 480,
    };
    let mut total = 0;
    for (text, tone) in line.spans() {
        total += text.chars().map(|sign| tenths(sign, tone)).sum::<usize>();
    }
    total / 10
}

/// The width and the height of a tree on a slide.
pub fn tree_points(inferences: &[InferenceFigure]) -> [usize; 2] {
    let whole = tree_extent(inferences, |line| TreeExtent::new(points(line), 1));
    [whole.left + whole.right, whole.height]
}

/// Breaks a line into rows of at most `room` points: at spaces, and inside a word only if it must.
pub fn fold(line: &Line, room: usize) -> Vec<Line> {
    let mut signs: Vec<(char, Tone)> = Vec::new();
    for (text, tone) in line.spans() {
        signs.extend(text.chars().map(|sign| (sign, tone)));
    }
    let mut rows = Vec::new();
    let mut rest = &signs[..];
    loop {
        let (first, later) = rest.split_at(first_break(rest, room));
        let mut row = Line::default();
        for &(sign, tone) in first {
            row.push(sign.encode_utf8(&mut [0; 4]), tone);
        }
        rows.push(row);
        if later.is_empty() {
            return rows;
        }
        rest = later;
    }
}

/// How many of the signs go into the first row. A row keeps the space at which it breaks.
fn first_break(signs: &[(char, Tone)], room: usize) -> usize {
    let mut used = 0;
    let mut after_space = None;
    for (place, &(sign, _)) in signs.iter().enumerate() {
        used += generous_width(sign);
        if used > room && place > 0 {
            return after_space.unwrap_or(place);
        }
        if sign == ' ' {
            after_space = Some(place + 1);
        }
    }
    signs.len()
}

/// The room that a subtree takes. `left` and `right` count from the middle of its conclusion.
#[derive(Clone, Copy, Default)]
struct TreeExtent {
    left: usize,
    right: usize,
    /// Half the width of the conclusion.
    half: usize,
    height: usize,
}

impl TreeExtent {
    /// The extent of a line that is folded to `room`.
    fn of_line(line: &Line, room: usize) -> Self {
        let rows = fold(line, room);
        let widest =
            rows.iter().map(|row| row.to_string().chars().map(generous_width).sum::<usize>()).max();
        Self::new(widest.unwrap_or(0), rows.len())
    }

    fn new(width: usize, rows: usize) -> Self {
        let half = width.div_ceil(2);
        Self { left: half, right: half, half, height: rows * ROW }
    }

    /// The extent of two premises side by side, with their conclusions taken as one.
    fn beside(self, other: Self) -> Self {
        const GAP: usize = 20;
        // The joint conclusion reaches from the left end of the first conclusion to the right end
        // of the second. What each subtree sticks out beyond that stays the same.
        let half = (self.half + self.right + GAP + other.left + other.half).div_ceil(2);
        Self {
            left: self.left - self.half + half,
            right: other.right - other.half + half,
            half,
            height: self.height.max(other.height),
        }
    }
}

/// How many rows high the tree is with its lines folded to `room`, or `None` if it is too large for
/// TeX.
pub fn tree_rows(inferences: &[InferenceFigure], room: usize) -> Option<usize> {
    let whole = tree_extent(inferences, |line| TreeExtent::of_line(line, room));
    let fits = whole.left + whole.right <= MOST_POINTS && whole.height <= MOST_POINTS;
    fits.then_some(whole.height.div_ceil(ROW))
}

/// Measures a tree from its leaves down. `of_line` measures one sequent or label.
fn tree_extent(
    inferences: &[InferenceFigure],
    of_line: impl Fn(&Line) -> TreeExtent,
) -> TreeExtent {
    const BAR: usize = 5;
    let mut extents = vec![TreeExtent::default(); inferences.len()];
    let of_optional = |line: &Option<Line>| line.as_ref().map(&of_line).unwrap_or_default();
    for (step, inference) in inferences.iter().enumerate().rev() {
        let premises = inference.premises.iter().map(|&premise| extents[premise]);
        let above =
            premises.reduce(TreeExtent::beside).unwrap_or_else(|| of_optional(&inference.stand_in));
        let own = of_line(&inference.conclusion);
        let label = 2 * of_optional(&inference.rule).half;
        extents[step] = TreeExtent {
            left: above.left.max(own.half),
            right: above.right.max(above.half.max(own.half) + label),
            half: own.half,
            height: above.height + BAR + own.height,
        };
    }
    extents.first().copied().unwrap_or_default()
}
