//! Sets the parts of a tableau side by side, and folds those for which there is no room.
//!
//! A *part* is a stretch of rows with no fork between them. A *folded* part is shown as a short
//! stub, and nothing below it is shown. At first only the parts on the way to the cursor are
//! unfolded. Then the others are tried, the nearest first, and each stays unfolded if the tree
//! still fits.
//!
//! ```text
//!         root
//!     ┌─────┴─────┐
//!    left         ⋮      a folded part
//!  ┌──┴──┐
//! one  other
//! ```
//!
//! To place the parts, each subtree gets a *contour*, which says how far each of its rows reaches
//! to either side. The two sides of a fork stand equally far from its middle, and as close together
//! as their contours allow.

use std::collections::{BTreeMap, VecDeque};

use super::TableauRows;
use crate::output::picture::grid::{Grid, GridDirection};
use crate::output::{Line, Notation, Tone};
use crate::syntax::Charset;

/// A part in its place, in character cells.
#[derive(Clone, Debug)]
pub struct PlacedStretch {
    /// Its index in `TableauRows::parts`.
    pub part: usize,
    pub is_folded: bool,
    /// The number, the claim and the reason of each row. A folded part has its stub as the claim.
    pub cells: Vec<[Line; 3]>,
    /// The column at which the line from its fork meets it.
    pub centre: usize,
    pub top: usize,
    /// The centre of the part that it forks from.
    pub from: Option<usize>,
    /// The width of each of the three columns of cells.
    widths: [usize; 3],
}

/// A tableau, or a subtree of one, laid out on character cells.
#[derive(Clone, Debug)]
pub struct TableauPicture {
    /// The parts that are shown, in reading order.
    pub parts: Vec<PlacedStretch>,
    charset: Charset,
}

/// How far one row of a subtree reaches, in columns from the centre of the subtree's root.
#[derive(Clone, Copy)]
struct RowReach {
    left: isize,
    right: isize,
}

/// The reach of each row of a subtree, from the top down.
type BranchContour = VecDeque<RowReach>;

impl PlacedStretch {
    fn new(part: usize, cells: Vec<[Line; 3]>) -> Self {
        let widths =
            [0, 1, 2].map(|column| cells.iter().map(|row| row[column].width()).max().unwrap_or(0));
        Self { part, is_folded: false, cells, centre: 0, top: 0, from: None, widths }
    }

    fn folded(part: usize, stub: &str) -> Self {
        Self {
            is_folded: true,
            ..Self::new(part, vec![[Line::default(), Line::faint(stub), Line::default()]])
        }
    }

    pub fn width(&self) -> usize {
        // One blank follows the number, and two the claim.
        let blanks = if self.is_folded { 0 } else { 3 };
        self.widths.iter().sum::<usize>() + blanks
    }

    pub fn left(&self) -> usize {
        self.centre - self.width() / 2
    }

    /// Sets each row, with its number aligned to the right and its reason in the last column.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        self.cells.iter().map(|[number, claim, reason]| {
            if self.is_folded {
                return claim.clone();
            }
            let number = Line::default().padded(self.widths[0] - number.width()).then(number);
            let start = number.and(" ", Tone::Text).then(claim);
            if reason.is_empty() {
                start
            } else {
                start.padded(self.width() - self.widths[2]).then(reason)
            }
        })
    }
}

impl TableauPicture {
    /// The least number of columns between two subtrees.
    const GAP: isize = 3;

    /// Lays out the tree from the part `root` down. The way to the row at the cursor is never
    /// folded, whatever room it takes.
    pub fn new(
        rows: &TableauRows,
        root: usize,
        cursor: Option<usize>,
        width: usize,
        notation: &Notation,
    ) -> Self {
        // An export has no cursor. Its stub keeps the room for a reference to a later tree.
        let stub = if cursor.is_some() { notation.charset.pick("⋮", ":") } else { "part 00" };
        let mut shown = BTreeMap::new();
        // To unfold a part shows its rows, and a stub for each part below it that is not shown yet.
        let unfold = |shown: &mut BTreeMap<usize, PlacedStretch>, part: usize| {
            let cells =
                rows.parts[part].rows.clone().map(|row| rows.cells(row, notation)).collect();
            shown.insert(part, PlacedStretch::new(part, cells));
            for &below in &rows.parts[part].below {
                shown.entry(below).or_insert_with(|| PlacedStretch::folded(below, stub));
            }
        };
        // Unfold the way from the cursor up to the root. The folded parts beside it join the queue
        // in that order, so the nearest get the room first.
        let mut waiting = VecDeque::new();
        let mut part = cursor.map_or(root, |row| rows.rows[row].part);
        loop {
            unfold(&mut shown, part);
            waiting.extend(rows.parts[part].below.iter().filter(|below| shown[below].is_folded));
            match rows.parts[part].above {
                Some(above) if part != root => part = above,
                _ => break,
            }
        }
        let mut columns = place(rows, &mut shown);
        // In an export, a root that is too wide lets the rest be just as wide.
        let width = if cursor.is_some() { width } else { width.max(columns) };
        // Try each waiting part on a copy. If the tree still fits, the copy is kept, and the parts
        // below that one wait in turn.
        while columns <= width
            && let Some(part) = waiting.pop_front()
        {
            let mut wider = shown.clone();
            unfold(&mut wider, part);
            let needed = place(rows, &mut wider);
            if needed <= width {
                shown = wider;
                columns = needed;
                waiting.extend(&rows.parts[part].below);
            }
        }
        Self { parts: shown.into_values().collect(), charset: notation.charset }
    }

    pub fn columns(&self) -> usize {
        self.parts.iter().map(|part| part.left() + part.width()).max().unwrap_or(0)
    }

    pub fn rows(&self) -> usize {
        self.parts.iter().map(|part| part.top + part.cells.len()).max().unwrap_or(0)
    }

    /// Cuts out `rows` rows from `top` on. A fork just above them is kept.
    pub fn window(&self, top: usize, rows: usize) -> Self {
        let starts_at_fork = self.parts.iter().any(|part| part.top == top && part.from.is_some());
        let fork_rows = if starts_at_fork { 1 } else { 0 };
        let mut parts = self.parts.clone();
        // Each part loses its rows below the window and above it. One that starts above the window
        // also loses the line from its fork.
        for part in &mut parts {
            part.cells.truncate((top + rows).saturating_sub(part.top));
            part.cells.drain(..top.saturating_sub(part.top).min(part.cells.len()));
            if part.top < top {
                part.from = None;
            }
            part.top = part.top.saturating_sub(top) + fork_rows;
        }
        parts.retain(|part| !part.cells.is_empty());
        Self { parts, charset: self.charset }
    }

    pub fn lines(&self) -> Vec<Line> {
        let mut grid = Grid::default();
        for part in &self.parts {
            if let Some(from) = part.from {
                // In the row above the part, a line runs from under its parent's centre to its own.
                let row = part.top - 1;
                grid.horizontal(row, from, part.centre);
                grid.half_line(row, from, GridDirection::Up);
                grid.half_line(row, part.centre, GridDirection::Down);
            }
            for (row, line) in part.lines().enumerate() {
                grid.write(part.top + row, part.left(), line);
            }
        }
        grid.lines(self.charset)
    }
}

/// Gives each shown part its place, and returns the columns that they take together.
fn place(rows: &TableauRows, shown: &mut BTreeMap<usize, PlacedStretch>) -> usize {
    // From the leaves up, find the contour of each subtree and the spread of each fork.
    let mut contours: BTreeMap<usize, BranchContour> = BTreeMap::new();
    // A fork's spread is how far each of its two sides stands from its middle.
    let mut spreads = BTreeMap::new();
    // Parts are numbered in reading order, so going backwards meets the sides of a fork before the
    // part above them.
    for (&part, placed) in shown.iter().rev() {
        let mut contour = BranchContour::new();
        if !placed.is_folded
            && let [left, right] = rows.parts[part].below[..]
        {
            let left = contours.remove(&left).unwrap_or_default();
            let right = contours.remove(&right).unwrap_or_default();
            let spread = spread(&left, &right);
            contour = fork_contour(&left, &right, spread);
            spreads.insert(part, spread.unsigned_abs());
        }
        // The part's own rows go on top of the contour, centred on the fork below them.
        let width = placed.width() as isize;
        for _ in &placed.cells {
            contour.push_front(RowReach { left: -(width / 2), right: width - width / 2 });
        }
        contours.insert(part, contour);
    }
    // Only the root's contour is left. It measures from the root's centre, so `left` is not
    // positive, and its size is the column of that centre.
    let Some((root, contour)) = contours.pop_first() else { return 0 };
    let left = contour.iter().map(|row| row.left).fold(0, isize::min);
    let right = contour.iter().map(|row| row.right).fold(0, isize::max);

    // From the root down, each part gives those below it their centre, their top and its own
    // centre.
    let mut places = BTreeMap::from([(root, (left.unsigned_abs(), 0, None))]);
    for (part, placed) in shown.iter_mut() {
        (placed.centre, placed.top, placed.from) = places[part];
        if let Some(spread) = spreads.get(part) {
            // One row is left free for the lines of the fork.
            let top = placed.top + placed.cells.len() + 1;
            let centres = [placed.centre - spread, placed.centre + spread];
            for (&below, centre) in rows.parts[*part].below.iter().zip(centres) {
                places.insert(below, (centre, top, Some(placed.centre)));
            }
        }
    }
    right.abs_diff(left)
}

/// How far each of two subtrees has to move from the middle of their fork, so that a gap remains in
/// every row.
fn spread(left: &BranchContour, right: &BranchContour) -> isize {
    let overlaps = left.iter().zip(right).map(|(left, right)| left.right - right.left);
    // Each side moves by half of the distance that is needed, rounded up.
    (overlaps.max().unwrap_or(0) + TableauPicture::GAP + 1) / 2
}

/// The contour of a fork's own row and of the two subtrees below it.
fn fork_contour(left: &BranchContour, right: &BranchContour, spread: isize) -> BranchContour {
    let mut contour = BranchContour::from([RowReach { left: -spread, right: spread + 1 }]);
    // The left subtree moves left by the spread, and the right one right. Where only one of them
    // has a row, that one gives both edges.
    for row in 0.. {
        contour.push_back(match (left.get(row), right.get(row)) {
            (Some(first), Some(last)) => {
                RowReach { left: first.left - spread, right: last.right + spread }
            }
            (Some(only), None) => RowReach { left: only.left - spread, right: only.right - spread },
            (None, Some(only)) => RowReach { left: only.left + spread, right: only.right + spread },
            (None, None) => break,
        });
    }
    contour
}
