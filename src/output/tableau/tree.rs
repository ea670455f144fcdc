//! Sets the parts of a tableau side by side, and folds those for which there is no room.

use std::collections::{BTreeMap, VecDeque};

use super::TableauRows;
use crate::output::picture::grid::Grid;
use crate::output::{Line, Notation, Tone};
use crate::syntax::Charset;

/// A part in its place, in character cells.
#[derive(Clone, Debug)]
pub struct PlacedStretch {
    pub part: usize,
    pub is_folded: bool,
    pub cells: Vec<[Line; 3]>,
    pub centre: usize,
    pub top: usize,
    /// The centre of the part that it forks from.
    pub from: Option<usize>,
    widths: [usize; 3],
}

#[derive(Clone, Debug)]
pub struct Branching {
    /// In reading order.
    pub parts: Vec<PlacedStretch>,
    charset: Charset,
}

/// For each row of a subtree, how far it reaches to the left and to the right of its root's centre.
type Contour = VecDeque<[isize; 2]>;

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
        self.widths.iter().sum::<usize>() + if self.is_folded { 0 } else { 3 }
    }

    pub fn left(&self) -> usize {
        self.centre - self.width() / 2
    }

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

impl Branching {
    const GAP: isize = 3;

    /// The tree from a part down. The way to the row at the cursor is never folded, whatever room it takes.
    pub fn new(
        rows: &TableauRows,
        root: usize,
        cursor: Option<usize>,
        width: usize,
        notation: &Notation,
    ) -> Self {
        let stub = if cursor.is_some() { notation.charset.pick("⋮", ":") } else { "part 00" };
        let mut shown = BTreeMap::new();
        let unfold = |shown: &mut BTreeMap<usize, PlacedStretch>, part: usize| {
            let cells =
                rows.parts[part].rows.clone().map(|row| rows.cells(row, notation)).collect();
            shown.insert(part, PlacedStretch::new(part, cells));
            for &below in &rows.parts[part].below {
                shown.entry(below).or_insert_with(|| PlacedStretch::folded(below, stub));
            }
        };
        // Those nearest to the cursor get the room first.
        let mut waiting = VecDeque::new();
        let mut way = Some(cursor.map_or(root, |row| rows.rows[row].part));
        while let Some(part) = way {
            unfold(&mut shown, part);
            waiting.extend(rows.parts[part].below.iter().filter(|below| shown[below].is_folded));
            way = rows.parts[part].above.filter(|_| part != root);
        }
        let mut columns = place(rows, &mut shown);
        let width = if cursor.is_some() { width } else { width.max(columns) };
        while let Some(part) = waiting.pop_front().filter(|_| columns <= width) {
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

    /// So many of its rows from this one on. A fork just above them is kept.
    pub fn window(&self, top: usize, rows: usize) -> Self {
        let lead =
            usize::from(self.parts.iter().any(|part| part.top == top && part.from.is_some()));
        let mut parts = self.parts.clone();
        for part in &mut parts {
            part.cells.truncate((top + rows).saturating_sub(part.top));
            part.cells.drain(..top.saturating_sub(part.top).min(part.cells.len()));
            part.from = part.from.filter(|_| part.top >= top);
            part.top = part.top.saturating_sub(top) + lead;
        }
        parts.retain(|part| !part.cells.is_empty());
        Self { parts, charset: self.charset }
    }

    pub fn lines(&self) -> Vec<Line> {
        let mut grid = Grid::default();
        for part in &self.parts {
            if let Some(from) = part.from {
                let row = part.top - 1;
                grid.horizontal(row, from, part.centre);
                grid.stub(row, from, true);
                grid.stub(row, part.centre, false);
            }
            for (row, line) in part.lines().enumerate() {
                grid.write(part.top + row, part.left(), line);
            }
        }
        grid.lines(self.charset)
    }
}

/// Gives each part its place, and returns the columns that all take. Two subtrees move as close as their rows allow.
fn place(rows: &TableauRows, shown: &mut BTreeMap<usize, PlacedStretch>) -> usize {
    let mut contours: BTreeMap<usize, Contour> = BTreeMap::new();
    let mut spreads = BTreeMap::new();
    for (&part, placed) in shown.iter().rev() {
        let mut contour = Contour::new();
        if let (&[one, other], false) = (&rows.parts[part].below[..], placed.is_folded) {
            let [left, right] = [one, other].map(|side| contours.remove(&side).unwrap_or_default());
            let overlap =
                left.iter().zip(&right).map(|(left, right)| left[1] - right[0]).max().unwrap_or(0);
            let spread = (overlap + Branching::GAP + 1) / 2;
            contour.push_back([-spread, spread + 1]);
            for row in 0..left.len().max(right.len()) {
                let one = left.get(row).map(|ends| ends.map(|end| end - spread));
                let other = right.get(row).map(|ends| ends.map(|end| end + spread));
                contour.extend(
                    one.or(other).zip(other.or(one)).map(|(first, last)| [first[0], last[1]]),
                );
            }
            spreads.insert(part, spread.unsigned_abs());
        }
        let width = placed.width() as isize;
        for _ in &placed.cells {
            contour.push_front([-(width / 2), width - width / 2]);
        }
        contours.insert(part, contour);
    }
    let Some((root, contour)) = contours.pop_first() else { return 0 };
    let [left, right] =
        contour.iter().fold([0, 0], |all, row| [all[0].min(row[0]), all[1].max(row[1])]);
    let mut spots = BTreeMap::from([(root, (left.unsigned_abs(), 0, None))]);
    for (part, placed) in shown.iter_mut() {
        (placed.centre, placed.top, placed.from) = spots[part];
        if let Some(spread) = spreads.get(part) {
            let top = placed.top + placed.cells.len() + 1;
            for (&below, centre) in
                rows.parts[*part].below.iter().zip([placed.centre - spread, placed.centre + spread])
            {
                spots.insert(below, (centre, top, Some(placed.centre)));
            }
        }
    }
    right.abs_diff(left)
}
